#include "scenarios/model/source.h"

#include "base/io/image.h"
#include "base/platform/file.h"
#include "scenarios/model/formats.h"
#include "scenarios/model/preprocess.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <string.h>

static const float SHARPEST_SMOOTH_DEGREES = 35;

// What Assimp's file callbacks share.
typedef struct {
    Source *source;
    GBytes *model;
    GError *error; // the first trouble with a file that the model names
} Import;

typedef struct {
    struct aiFile callbacks; // first, so that Assimp's pointer to it is also ours
    GBytes *bytes;
    size_t position;
} OpenFile;

static void note_file(Source *source, const char *path) {
    if (!g_ptr_array_find_with_equal_func(source->files, path, g_str_equal, NULL))
        g_ptr_array_add(source->files, g_strdup(path));
}

static GBytes *read_bytes(Source *source, const char *path, GError **error) {
    FileStatus status = file_status(path);
    char *bytes = NULL;
    size_t size = 0;
    if (!status.regular)
        fail_input(error, IN_FILE(path), "there is no such file. Check its name.");
    else if (status.size > MODEL_LARGEST_FILE)
        fail_input(error, IN_FILE(path), "the file is larger than 1 GiB. Simplify the model.");
    else if (status.size == 0)
        model_cut_short(IN_FILE(path), "it is empty", error);
    else if (!g_file_get_contents(path, &bytes, &size, NULL))
        fail_input(error, IN_FILE(path), "cannot read the file. Check its permissions.");
    else
        note_file(source, path);
    return bytes ? g_bytes_new_take(bytes, size) : NULL;
}

// Models often keep the paths of the machine that made them, so look beside the model too.
static char *locate(const Source *source, const char *name, const char *what, GError **error) {
    g_autofree char *folder = g_path_get_dirname(source->path);
    g_autofree char *plain = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *unescaped = g_uri_unescape_string(plain, NULL);
    g_autofree char *last = g_path_get_basename(unescaped ? unescaped : plain);
    const char *candidates[] = {plain, unescaped ? unescaped : plain, last};
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        g_autofree char *path = g_canonicalize_filename(candidates[i], folder);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&path);
    }
    fail_input(error, IN_FILE(source->path), "its %s \"%s\" is missing. Put that file in %s.", what,
               last, folder);
    return NULL;
}

static GBytes *read_companion(Source *source, const char *name, GError **error) {
    // Assimp puts the model's folder in front of every name, even one that is absolute.
    size_t folder_length = strrchr(source->path, '/') + 1 - source->path;
    if (strncmp(name, source->path, folder_length) == 0)
        name += folder_length;
    bool materials = strcmp(source->format->name, "OBJ") == 0;
    g_autofree char *path = locate(source, name, materials ? "material file" : "data file", error);
    g_autoptr(GBytes) bytes = path ? read_bytes(source, path, error) : NULL;
    return bytes && materials ? model_text(bytes, path, error) : g_steal_pointer(&bytes);
}

static size_t memory_size(struct aiFile *file) {
    return g_bytes_get_size(((OpenFile *)file)->bytes);
}

static size_t memory_tell(struct aiFile *file) {
    return ((OpenFile *)file)->position;
}

static size_t memory_read(struct aiFile *file, char *buffer, size_t size, size_t count) {
    OpenFile *open = (OpenFile *)file;
    count = size ? MIN(count, (memory_size(file) - open->position) / size) : 0;
    if (count > 0)
        memcpy(buffer, (const char *)g_bytes_get_data(open->bytes, NULL) + open->position,
               size * count);
    open->position += size * count;
    return count;
}

static enum aiReturn memory_seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    if (origin != aiOrigin_SET)
        offset += origin == aiOrigin_CUR ? memory_tell(file) : memory_size(file);
    if (offset > memory_size(file))
        return aiReturn_FAILURE;
    ((OpenFile *)file)->position = offset;
    return aiReturn_SUCCESS;
}

static struct aiFile *memory_open(struct aiFileIO *files, const char *path,
                                  G_GNUC_UNUSED const char *mode) {
    Import *import = (Import *)files->UserData;
    GBytes *bytes =
        strcmp(path, import->source->path) == 0
            ? g_bytes_ref(import->model)
            : read_companion(import->source, path, import->error ? NULL : &import->error);
    if (!bytes)
        return NULL;
    OpenFile *open = g_new(OpenFile, 1);
    *open = (OpenFile){{.ReadProc = memory_read,
                        .TellProc = memory_tell,
                        .FileSizeProc = memory_size,
                        .SeekProc = memory_seek},
                       bytes};
    return &open->callbacks;
}

static void memory_close(G_GNUC_UNUSED struct aiFileIO *files, struct aiFile *file) {
    g_bytes_unref(((OpenFile *)file)->bytes);
    g_free(file);
}

static bool run_assimp(Source *source, GBytes *model, GError **error) {
    unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                     aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices |
                     aiProcess_TransformUVCoords | aiProcess_FlipUVs;
    // STL has only a normal for each facet, which makes curves look chiselled.
    if (strcmp(source->format->name, "STL") == 0)
        steps |= aiProcess_ForceGenNormals;
    struct aiPropertyStore *properties = aiCreatePropertyStore();
    aiSetImportPropertyFloat(properties, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE,
                             SHARPEST_SMOOTH_DEGREES);
    aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, 1);
    aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    Import import = {source, model};
    struct aiFileIO files = {memory_open, memory_close, (aiUserData)&import};
    source->scene = aiImportFileExWithProperties(source->path, steps, &files, properties);
    aiReleasePropertyStore(properties);
    if (import.error) {
        g_propagate_error(error, import.error);
        return false;
    }
    if (source->scene)
        return true;
    g_autofree char *cause = g_strstrip(g_utf8_make_valid(aiGetErrorString(), -1));
    return fail_input(error, IN_FILE(source->path),
                      "this %s file, or one that it needs, is damaged or truncated (%s). Export it "
                      "again.",
                      source->format->name, cause);
}

Source *source_open(const char *path, GError **error) {
    g_autoptr(Source) source = g_new(Source, 1);
    *source = (Source){path, model_format_of(path), .files = g_ptr_array_new_with_free_func(g_free),
                       .textures = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                                         (GDestroyNotify)g_bytes_unref)};
    if (!source->format)
        fail_input(error, IN_FILE(path),
                   "this is not a model file. Use a .gltf, .glb, .obj, .ply, .stl or .dae file.");
    g_autoptr(GBytes) bytes = source->format ? read_bytes(source, path, error) : NULL;
    g_autoptr(GBytes) model = bytes ? source->format->prepare(bytes, path, error) : NULL;
    return model && run_assimp(source, model, error) ? g_steal_pointer(&source) : NULL;
}

void source_close(Source *source) {
    aiReleaseImport(source->scene);
    g_ptr_array_unref(source->files);
    g_hash_table_unref(source->textures);
    g_free(source);
}

// Embedded pictures go by "*" and their number, or by a name of their own.
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name) {
    for (unsigned i = 0; i < scene->mNumTextures; i++)
        if (*name == '*' ? g_ascii_strtoull(name + 1, NULL, 10) == i
                         : strcmp(name, scene->mTextures[i]->mFilename.data) == 0)
            return scene->mTextures[i];
    return NULL;
}

static Image *read_texture(Source *source, const char *name, GError **error) {
    // These formats embed whole picture files, whose size Assimp gives as the width.
    const struct aiTexture *embedded = find_embedded(source->scene, name);
    if (embedded) {
        g_autofree char *label = g_strdup_printf("%s (embedded texture %s)", source->path, name);
        return image_decode(embedded->pcData, embedded->mWidth, label, error);
    }
    g_autofree char *path = locate(source, name, "texture", error);
    if (!path)
        return NULL;
    note_file(source, path);
    return image_read(path, error);
}

GBytes *source_texture(Source *source, const char *name, GError **error) {
    GBytes *texture = g_hash_table_lookup(source->textures, name);
    Image *image = texture ? NULL : read_texture(source, name, error);
    if (image) {
        texture = g_bytes_new_take(image, sizeof *image + (size_t)image->width * image->height * 4);
        g_hash_table_insert(source->textures, g_strdup(name), texture);
    }
    return texture;
}
