#include "scenarios/walkthrough/furniture.h"

#include "base/io/path.h"
#include "base/text.h"
#include "scenarios/model/formats.h"
#include "scenarios/model/naming.h"
#include "scenarios/model/reader.h"

#include <string.h>

enum {
    DEEPEST_FOLDER = 3,
    MOST_MODELS = 200
};

// Longest sides in metres. A model outside the range must be in other units, and is scaled.
static const float SMALLEST = 0.5f, LARGEST = 2.5f, SCALED = 1.6f;

typedef struct {
    GArray *furniture;
    GPtrArray *files; // all that were read
    char *stamp;      // of those files, and of the list of models
} FurnitureFolder;

static void find_models(const char *folder, int depth, GPtrArray *models) {
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name;
         entries && models->len <= MOST_MODELS && (name = g_dir_read_name(entries));) {
        if (*name == '.')
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (!g_file_test(path, G_FILE_TEST_IS_DIR) && model_format_of(name))
            g_ptr_array_add(models, g_steal_pointer(&path));
        else if (depth < DEEPEST_FOLDER)
            find_models(path, depth + 1, models);
    }
}

static GPtrArray *list_models(const char *folder, GError **error) {
    g_autoptr(GPtrArray) models = g_ptr_array_new_with_free_func(g_free);
    find_models(folder, 0, models);
    g_ptr_array_sort(models, text_compare);
    if (models->len >= 2 && models->len <= MOST_MODELS)
        return g_steal_pointer(&models);
    fail_input(error, IN_FILE(folder),
               "walkthrough.models must be a folder with 2 to %d model files, and this has too %s. "
               "Put in one .gltf, .glb, .obj, .ply, .stl or .dae file for each kind of object.",
               MOST_MODELS, models->len < 2 ? "few" : "many");
    return NULL;
}

static char *stamp_of(const GPtrArray *models, const GPtrArray *files) {
    GString *stamp = g_string_new(source_as_first_release ? "first release\n" : NULL);
    for (guint i = 0; i < models->len + files->len; i++)
        path_stamp(i < models->len ? models->pdata[i] : files->pdata[i - models->len], stamp);
    return g_string_free(stamp, FALSE);
}

static bool add_model(FurnitureFolder *furniture_folder, const char *path, GError **error) {
    g_autofree char *stem = model_stem(path);
    const char *kind = naming_words(stem);
    for (guint i = 0; i < furniture_folder->furniture->len; i++)
        if (g_array_index(furniture_folder->furniture, Furnishing, i).kind == kind)
            return fail_input(error, IN_FILE(path),
                              "another model in the folder is also called \"%s\". Rename or "
                              "remove one of them.",
                              kind);
    g_autoptr(Model) read = model_read(path, "auto", false, error);
    if (!read)
        return false;
    g_ptr_array_extend_and_steal(furniture_folder->files, g_steal_pointer(&read->files));
    Scene *model = read->scene;
    vec3s foot = box_centre(model->bounds);
    foot.y = model->bounds.low.y;
    float longest = glms_vec3_max(box_size(model->bounds));
    model_resize(model, foot, longest >= SMALLEST && longest <= LARGEST ? 1 : SCALED / longest);
    furniture_add(furniture_folder->furniture, kind, model_merge(model));
    return true;
}

static bool refresh(FurnitureFolder *furniture_folder, const GPtrArray *models, GError **error) {
    g_autofree char *stamp =
        furniture_folder->stamp ? stamp_of(models, furniture_folder->files) : NULL;
    if (stamp && strcmp(stamp, furniture_folder->stamp) == 0)
        return true;
    g_clear_pointer(&furniture_folder->stamp, g_free);
    g_clear_pointer(&furniture_folder->furniture, g_array_unref);
    g_clear_pointer(&furniture_folder->files, g_ptr_array_unref);
    *furniture_folder = (FurnitureFolder){furniture_new(), g_ptr_array_new_with_free_func(g_free)};
    for (guint i = 0; i < models->len; i++)
        if (!add_model(furniture_folder, models->pdata[i], error))
            return false;
    furniture_folder->stamp = stamp_of(models, furniture_folder->files);
    return true;
}

// Scenes are made between trials, so each folder's furniture is kept for the life of the program.
static GArray *visit(const char *folder, GPtrArray *paths, GError **error) {
    static GMutex mutex;
    static GData *furniture_folders;
    g_autoptr(GPtrArray) models = list_models(folder, error);
    if (!models)
        return NULL;
    g_mutex_lock(&mutex);
    if (!g_datalist_get_data(&furniture_folders, folder))
        g_datalist_set_data(&furniture_folders, folder, g_new0(FurnitureFolder, 1));
    FurnitureFolder *furniture_folder = g_datalist_get_data(&furniture_folders, folder);
    GArray *furniture =
        refresh(furniture_folder, models, error) ? g_array_ref(furniture_folder->furniture) : NULL;
    for (guint i = 0; furniture && paths && i < furniture_folder->files->len; i++)
        g_ptr_array_add(paths, g_strdup(furniture_folder->files->pdata[i]));
    g_mutex_unlock(&mutex);
    return furniture;
}

GArray *furniture_folder_read(const char *folder, GError **error) {
    return visit(folder, NULL, error);
}

bool furniture_folder_list_files(const char *folder, GPtrArray *paths, GError **error) {
    g_autoptr(GArray) furniture = visit(folder, paths, error);
    return furniture != NULL;
}
