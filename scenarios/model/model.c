// The experimenter's own model, with targets picked by name.
#include "scenarios/definition.h"
#include "scenarios/model/describe.h"
#include "scenarios/model/reader.h"
#include "scenarios/scene/selection.h"

static const Setting settings_table[] = {
    {"model.file", SETTING_PATH, .help = "A glTF, GLB, OBJ, PLY, STL or COLLADA file."},
    {"model.targets", SETTING_LIST, .help = "Name patterns of the parts to reveal."},
    {"model.up", SETTING_CHOICE, .initial = "auto",
     .choices = CHOICES("auto", "x", "y", "z", "-x", "-y", "-z"),
     .help = "The axis that points up. Auto follows the format: z for STL, what a COLLADA file "
             "says, and otherwise y."},
    {"model.fit", SETTING_BOOLEAN, .initial = "true",
     .help = "Centres the model and scales it to 100 world units. Turn it off to keep the file's "
             "coordinates, as registered video needs."},
    {0}};

static Scene *read_file(const Settings *settings, GPtrArray *files, GError **error) {
    const char *path = settings_text(settings, "model.file");
    if (*path)
        return model_read(path, settings_text(settings, "model.up"), files, error);
    fail_input(error, settings_location(settings, "scenario"),
               "scenario model needs a file. Set model.file.");
    return NULL;
}

static Scene *create(const Settings *settings, GError **error) {
    g_autoptr(Scene) scene = read_file(settings, NULL, error);
    if (!scene || !selection_mark_targets(scene, settings, "model.targets", error))
        return NULL;
    if (settings_boolean(settings, "model.fit"))
        model_resize(scene, box_centre(scene->bounds),
                     USUAL_SIDE / glms_vec3_max(box_size(scene->bounds)));
    scene_frame(scene, scene->bounds, 40, 22);
    return g_steal_pointer(&scene);
}

static bool list_files(const Settings *settings, GPtrArray *paths, GError **error) {
    g_autoptr(Scene) scene = read_file(settings, paths, error);
    return scene != NULL;
}

const Scenario model_scenario = {"model",
                                 settings_table,
                                 create,
                                 list_files,
                                 .capabilities = NAMES_FROM_FILE,
                                 .files = &model_files};
