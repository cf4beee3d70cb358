// A picture from a file.
#include "scenarios/definition.h"
#include "scenarios/image/raster.h"

static const Setting settings_table[] = {
    {"image.file", SETTING_PATH, .help = "The picture to show."}, RASTER_SETTINGS("image"), {0}};

static void *read_picture(const void *path, GError **error) {
    return raster_frames_of(image_read(path, error));
}

static Scene *create(const Settings *settings, GError **error) {
    static const RasterFormat format = {
        "image", {read_picture, (GDestroyNotify)raster_frames_free}, image_probe};
    return raster_scene(&format, settings, error);
}

static bool list_files(const Settings *settings, GPtrArray *paths, G_GNUC_UNUSED GError **error) {
    g_ptr_array_add(paths, g_strdup(settings_text(settings, "image.file")));
    return true;
}

const Scenario image_scenario = {"image", settings_table, create, list_files, MAKES_RASTER};
