#include "scenarios/model/formats/gltf/draco.h"

#include "scenarios/model/formats/assimp.h"

enum {
    FLOAT_TYPE = 5126
};

static void append_word(GString *file, size_t number) {
    g_string_append_len(file, (const char *)&(uint32_t){GUINT32_TO_LE((uint32_t)number)}, 4);
}

static void append_accessor(Gltf *gltf, GString *json, JsonObject *accessor, const char *type) {
    g_string_append_printf(json, "{'type':'%s','componentType':%zu,'count':%zu}", type,
                           gltf_size(gltf, accessor, "componentType"),
                           gltf_size(gltf, accessor, "count"));
}

// A file with this primitive alone, and with only the attributes that are wanted.
static GString *wrap(Gltf *gltf, JsonObject *primitive, JsonObject *ids,
                     const char *const names[GLTF_ARRAYS], GBytes *data) {
    static const char *const usual[] = {"POSITION", "NORMAL", "TEXCOORD_0", "COLOR_0"};
    g_autoptr(GString) json = g_string_new("{'accessors':["), own = g_string_new(NULL),
                       packed = g_string_new(NULL);
    append_accessor(gltf, json, gltf_item(gltf, "accessors", gltf_number(primitive, "indices", -1)),
                    "SCALAR");
    for (int i = 0, count = 0; i < GLTF_INDICES; i++) {
        JsonObject *accessor =
            names[i] && gltf_has(ids, names[i])
                ? gltf_follow(gltf, gltf_object(primitive, "attributes"), names[i], "accessors")
                : NULL;
        if (!accessor)
            continue;
        if (i != GLTF_COLOURS && gltf_size(gltf, accessor, "componentType") != FLOAT_TYPE &&
            !gltf->error)
            fail_input(&gltf->error, IN_FILE(gltf->source->path),
                       "KHR_draco_mesh_compression is not supported together with "
                       "KHR_mesh_quantization. Export it with one of them.");
        bool four = i == GLTF_COLOURS && !g_strcmp0(gltf_text(accessor, "type"), "VEC4");
        append_accessor(gltf, g_string_append_c(json, ','), accessor,
                        four            ? "VEC4"
                        : i == GLTF_UVS ? "VEC2"
                                        : "VEC3");
        g_string_append_printf(packed, "%s'%s':%zu", count ? "," : "", usual[i],
                               gltf_size(gltf, ids, names[i]));
        g_string_append_printf(own, "%s'%s':%d", count ? "," : "", usual[i], count + 1);
        count++;
    }
    size_t size = g_bytes_get_size(data), padded = size + -size % 4;
    g_string_append_printf(
        json,
        "],'asset':{'version':'2.0'},'extensionsUsed':['KHR_draco_mesh_compression'],"
        "'scene':0,'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0}],'buffers':[{'byteLength':%zu}],"
        "'bufferViews':[{'buffer':0,'byteLength':%zu}],'meshes':[{'primitives':[{'indices':0,'"
        "attributes':{%s},"
        "'extensions':{'KHR_draco_mesh_compression':{'bufferView':0,'attributes':{%s}}}}]}]}   ",
        padded, size, own->str, packed->str);
    g_string_truncate(json, json->len - json->len % 4);
    GString *file = g_string_new("glTF");
    append_word(file, 2);
    append_word(file, 28 + json->len + padded);
    append_word(file, json->len);
    g_string_append(g_string_append(file, "JSON"), g_strdelimit(json->str, "'", '"'));
    append_word(file, padded);
    g_string_append_len(g_string_append_len(file, "BIN", 4), g_bytes_get_data(data, NULL),
                        (gssize)size);
    return g_string_append_len(file, "\0\0", (gssize)(padded - size));
}

static GltfValues widen(const void *from, int stride, size_t count, int width) {
    GltfValues values = {from ? g_new(double, count *width) : NULL, count, width};
    for (size_t i = 0; from && i < count * width; i++)
        values.numbers[i] = ((const float *)from)[i / width * stride + i % width];
    return values;
}

bool gltf_draco_decode(Gltf *gltf, JsonObject *primitive, const char *const names[GLTF_ARRAYS],
                       GltfValues arrays[GLTF_ARRAYS]) {
    JsonObject *draco = gltf_extension(primitive, "KHR_draco_mesh_compression"),
               *attributes = gltf_object(primitive, "attributes");
    if (!draco || gltf_has(gltf_follow(gltf, attributes, "POSITION", "accessors"), "bufferView"))
        return false;
    GBytes *data =
        gltf_view(gltf, gltf_item(gltf, "bufferViews", gltf_number(draco, "bufferView", -1)));
    g_autoptr(GString) file =
        data ? wrap(gltf, primitive, gltf_object(draco, "attributes"), names, data) : NULL;
    const struct aiScene *scene =
        file && !gltf->error ? assimp_decode_glb(gltf->source, file, &gltf->error) : NULL;
    if (!scene || scene->mNumMeshes == 0)
        return gltf_fail(gltf, "Draco's data hold no mesh");
    const struct aiMesh *mesh = scene->mMeshes[0];
    bool has_alpha = !g_strcmp0(
        gltf_text(gltf_follow(gltf, attributes, "COLOR_0", "accessors"), "type"), "VEC4");
    arrays[GLTF_POSITIONS] = widen(mesh->mVertices, 3, mesh->mNumVertices, 3);
    arrays[GLTF_NORMALS] = widen(mesh->mNormals, 3, mesh->mNumVertices, 3);
    arrays[GLTF_UVS] = widen(mesh->mTextureCoords[0], 3, mesh->mNumVertices, 2);
    arrays[GLTF_COLOURS] = widen(mesh->mColors[0], 4, mesh->mNumVertices, 3 + has_alpha);
    for (size_t i = 0; mesh->mTextureCoords[0] && i < mesh->mNumVertices;
         i++) // Assimp counts upwards
        arrays[GLTF_UVS].numbers[2 * i + 1] = 1 - mesh->mTextureCoords[0][i].y;
    size_t corners = 3 * (size_t)mesh->mNumFaces;
    arrays[GLTF_INDICES] = (GltfValues){g_new(double, corners + 1), corners, 1};
    for (size_t i = 0; i < mesh->mNumFaces; i++)
        for (size_t k = 0; k < 3; k++)
            arrays[GLTF_INDICES].numbers[3 * i + k] = mesh->mFaces[i].mIndices[k];
    return true;
}
