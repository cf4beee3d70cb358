// A picture from a file.
#include "scenarios/definition.h"
#include "scenarios/image/raster.h"
#include "scenarios/modifiers/view.h"

static const Setting settings_table[] = {
    {"image.file", SETTING_PATH, .help = "The picture to show."},
    {"image.right_file", SETTING_PATH,
     .help = "With stereo, the right eye's picture; image.file is then the left eye's."},
    RASTER_SETTINGS("image"),
    {0}};

static void *read_picture(const void *path, GError **error) {
    return raster_frames_of(image_read(path, error));
}

static Scene *create(const Settings *settings, GError **error) {
    static const RasterFormat format = {
        "image", {read_picture, (GDestroyNotify)raster_frames_free}, image_probe};
    g_autoptr(Scene) scene = raster_scene(&format, settings, error);
    if (!scene || !*settings_text(settings, "image.right_file"))
        return g_steal_pointer(&scene);
    g_autoptr(Settings) other = settings_copy(settings);
    Location where = settings_location(settings, "image.right_file");
    if (!settings_set(other, "image.file", settings_text(settings, "image.right_file"), where,
                      error))
        return NULL;
    Scene *right = raster_scene(&format, other, error);
    if (!right)
        return NULL;
    scene_attach(scene, "right picture", right, (GDestroyNotify)scene_free);
    const Raster *first = scene_raster(scene), *second = scene_raster(right);
    if (first->width != second->width || first->height != second->height) {
        fail_input(error, where,
                   "image.right_file has %d x %d pixels, and image.file %d x %d. Give both eyes "
                   "the same size.",
                   second->width, second->height, first->width, first->height);
        return NULL;
    }
    return view_apply(right, settings, error) ? g_steal_pointer(&scene) : NULL;
}

const Scenario image_scenario = {"image", settings_table, create, .capabilities = MAKES_RASTER,
                                 .grey = 128};
