#include "scenarios/model/formats.h"

#include "base/io/gzip.h"
#include "scenarios/model/formats/assimp.h"
#include "scenarios/model/formats/readers.h"

#include <string.h>

enum {
    HEAD_SIZE = 1 << 16
};

static const ModelFormat formats[] = {
    {".gltf", "glTF", "y", gltf_read}, {".glb", "GLB", "y", gltf_read},
    {".obj", "OBJ", "y", obj_read},    {".ply", "PLY", "y", ply_read},
    {".stl", "STL", "z", stl_read},    {".dae", "COLLADA", "y", collada_read}};

const ModelFormat *model_format_of(const char *path) {
    g_autofree char *extension = gzip_extension(path);
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (strcmp(extension, formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

char *model_stem(const char *path) {
    g_autofree char *name = g_path_get_basename(path), *lower = g_ascii_strdown(name, -1);
    return g_utf8_make_valid(name, g_strrstr(lower, model_format_of(name)->extension) - lower);
}

// A header may tell that the model is too large, long before all of it has been unpacked.
static bool check_head(const ModelFormat *format, const char *path, GError **error) {
    if (format->read != stl_read && format->read != ply_read)
        return true;
    g_autoptr(Source) source = source_new(path, format->name);
    g_autoptr(GBytes) head = gzip_head(path, HEAD_SIZE);
    return g_bytes_get_size(head) < HEAD_SIZE || format->read(source, head, NULL) ||
           source_count(source, 0, 0, error);
}

Source *model_open(const char *path, GError **error) {
    const ModelFormat *format = model_format_of(path);
    g_autoptr(Source) source = source_new(path, format ? format->name : NULL);
    GBytes *bytes = NULL;
    if (!format)
        fail_input(error, IN_FILE(source->path),
                   "this is not a model file. Use a .gltf, .glb, .obj, .ply, .stl or .dae file.");
    else if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        fail_input(error, IN_FILE(source->path), "there is no such file. Check its name.");
    else if (check_head(format, path, error))
        bytes = source_read(source, source->path, error);
    if (bytes && source_as_first_release) {
        source->linear = format->read == gltf_read;
        return assimp_read(source, bytes, (double[3]){0}, error) ? g_steal_pointer(&source) : NULL;
    }
    return bytes && format->read(source, bytes, error) ? g_steal_pointer(&source) : NULL;
}
