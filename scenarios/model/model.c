// The experimenter's own model, with targets picked by name.
#include "scenarios/definition.h"
#include "scenarios/model/cache.h"
#include "scenarios/model/formats.h"
#include "scenarios/model/formats/ply_file.h"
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
        return model_cache_scene(path, settings_text(settings, "model.up"),
                                 settings_boolean(settings, "model.fit"), files, error);
    fail_input(error, settings_location(settings, "scenario"),
               "scenario model needs a file. Set model.file.");
    return NULL;
}

static Scene *create(const Settings *settings, GError **error) {
    g_autoptr(Scene) scene = read_file(settings, NULL, error);
    if (!scene || !selection_mark_targets(scene, settings, "model.targets", error))
        return NULL;
    scene_frame(scene, scene->bounds, 40, 22);
    return g_steal_pointer(&scene);
}

static bool list_files(const Settings *settings, GPtrArray *paths, GError **error) {
    g_autoptr(Scene) scene = read_file(settings, paths, error);
    return scene != NULL;
}

static bool recognises(const char *path) {
    return model_format_of(path) && !ply_is_point_cloud(path);
}

static void describe_part(const SceneObject *part, int uncut, GString *lines) {
    const Mesh *mesh = part->mesh;
    g_string_append_printf(lines, "part: %s (kind \"%s\", %d triangles", part->name, part->kind,
                           uncut ? uncut : mesh->triangle_count);
    if (uncut)
        g_string_append_printf(lines, ", cut out as %d", mesh->triangle_count);
    if (mesh->texture)
        g_string_append_printf(lines, ", texture %d x %d", mesh->texture->width,
                               mesh->texture->height);
    if (part->opacity < 1)
        g_string_append_printf(lines, ", opacity %s%.2g", mesh->uses_alpha ? "up to " : "",
                               part->opacity);
    g_string_append(lines, ")\n");
}

static bool describe(const char *path, GString *lines, GError **error) {
    // Taking Y for up leaves the file's axes as they are.
    g_autoptr(Model) model = model_read(path, "y", false, error);
    if (!model)
        return false;
    const Scene *scene = model->scene;
    const int *uncut = (const int *)model->uncut->data;
    int triangles = 0;
    for (int i = 0; i < scene->object_count; i++)
        triangles += uncut[i] ? uncut[i] : scene->objects[i].mesh->triangle_count;
    const ModelFormat *format = model_format_of(path);
    vec3s size = box_size(scene->bounds);
    g_string_append_printf(lines, "format: %s\ntriangles: %d\nparts: %d\n", format->name, triangles,
                           scene->object_count);
    g_string_append_printf(lines, "size: %g x %g x %g\nup: %s\n", size.x, size.y, size.z,
                           format->up);
    for (guint i = 1; i < model->files->len; i++)
        g_string_append_printf(lines, "needs: %s\n", (const char *)model->files->pdata[i]);
    for (guint i = 0; i < model->omissions->len; i++)
        g_string_append_printf(lines, "left out: %s\n", (const char *)model->omissions->pdata[i]);
    for (int i = 0; i < scene->object_count; i++)
        describe_part(&scene->objects[i], uncut[i], lines);
    return true;
}

static const FileKind model_files = {"models (.gltf, .glb, .obj, .ply, .stl, .dae)", recognises,
                                     describe};

const Scenario model_scenario = {"model",
                                 settings_table,
                                 create,
                                 list_files,
                                 .capabilities = NAMES_FROM_FILE,
                                 .files = &model_files};
