#include "scenarios/model/formats/assimp.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/material.h>
#include <assimp/postprocess.h>
#include <string.h>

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

typedef struct {
    Source *source;
    const struct aiScene *scene;
    const double *shift;
    ModelMesh **meshes; // by Assimp's numbers, once they are needed
    int far_nodes;
} Conversion;

static GBytes *read_companion(Source *source, const char *name, GError **error) {
    // Assimp puts the model's folder in front of every name, even one that is absolute.
    size_t folder_length = strrchr(source->path, '/') + 1 - source->path;
    if (strncmp(name, source->path, folder_length) == 0)
        name += folder_length;
    const char *path = source_locate(source, name, "data file", error);
    return path ? source_read(source, path, error) : NULL;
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
            ? import->model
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
    g_free(file);
}

static void release(void *scene) {
    aiReleaseImport(scene);
}

static const struct aiScene *keep(Source *source, const struct aiScene *scene, GError **error) {
    if (!scene)
        source_damaged(source, 0, error, "%s", aiGetErrorString());
    return arena_keep(source->arena, (void *)scene, release);
}

const struct aiScene *assimp_decode_glb(Source *source, const GString *file, GError **error) {
    return keep(
        source,
        aiImportFileFromMemory(file->str, file->len, aiProcess_ValidateDataStructure, "glb"),
        error);
}

static const struct aiScene *import_scene(Source *source, GBytes *model, GError **error) {
    unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                     aiProcess_TransformUVCoords | aiProcess_FlipUVs;
    if (source_as_first_release)
        steps |= aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices |
                 (g_str_equal(source->format_name, "STL") ? aiProcess_ForceGenNormals : 0);
    struct aiPropertyStore *properties = aiCreatePropertyStore();
    aiSetImportPropertyFloat(properties, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, 35);
    aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, 1);
    aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    Import import = {source, model};
    struct aiFileIO files = {memory_open, memory_close, (aiUserData)&import};
    const struct aiScene *scene =
        aiImportFileExWithProperties(source->path, steps, &files, properties);
    aiReleasePropertyStore(properties);
    scene = keep(source, scene, import.error ? NULL : error);
    if (!import.error)
        return scene;
    g_propagate_error(error, import.error);
    return NULL;
}

// Embedded pictures go by "*" and their number, or by a name of their own.
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name) {
    for (unsigned i = 0; i < scene->mNumTextures; i++)
        if (*name == '*' ? g_ascii_strtoull(name + 1, NULL, 10) == i
                         : strcmp(name, scene->mTextures[i]->mFilename.data) == 0)
            return scene->mTextures[i];
    return NULL;
}

static vec3s to_srgb(const Source *source, struct aiColor4D colour) {
    vec3s result = XYZ(colour.r, colour.g, colour.b);
    for (int k = 0; k < 3; k++)
        result.raw[k] =
            source->linear ? model_srgb(result.raw[k]) : fminf(fmaxf(result.raw[k], 0), 1);
    return result;
}

// `channel` becomes that of its texture's coordinates.
static ModelMaterial *convert_material(const Conversion *conversion, const struct aiMaterial *from,
                                       unsigned *channel) {
    Source *source = conversion->source;
    struct aiString name = {0};
    aiGetMaterialString(from, AI_MATKEY_NAME, &name);
    ModelMaterial *material = source_add_material(source, name.data, 1);
    struct aiColor4D colour = {1, 1, 1, 1};
    aiGetMaterialColor(from, AI_MATKEY_COLOR_DIFFUSE, &colour);
    material->colour = to_srgb(source, colour);
    float opacity = 1;
    aiGetMaterialFloatArray(from, AI_MATKEY_OPACITY, &opacity, NULL);
    struct aiString mode = {0};
    if (aiGetMaterialString(from, "$mat.gltf.alphaMode", 0, 0, &mode) == aiReturn_SUCCESS &&
        !g_str_equal(mode.data, "BLEND"))
        opacity = 1;
    // Exporters disagree on which end is clear, and nobody models an invisible part.
    material->opacity = opacity > 0 && opacity < 1 ? opacity : 1;
    enum aiTextureMapMode modes[3] = {0};
    if (aiGetMaterialTexture(from, aiTextureType_DIFFUSE, 0, &name, NULL, channel, NULL, NULL,
                             modes, NULL) != aiReturn_SUCCESS)
        return material;
    material->texture = arena_copy(source->arena, name.data);
    for (int k = 0; k < 2; k++)
        material->sampler.wrap[k] = modes[k] == aiTextureMapMode_Clamp    ? WRAP_CLAMP
                                    : modes[k] == aiTextureMapMode_Mirror ? WRAP_MIRROR
                                                                          : WRAP_REPEAT;
    // These formats embed whole picture files, whose size Assimp gives as the width.
    const struct aiTexture *embedded = find_embedded(conversion->scene, name.data);
    if (embedded)
        material->embedded =
            arena_keep(source->arena, g_bytes_new_static(embedded->pcData, embedded->mWidth),
                       (GDestroyNotify)g_bytes_unref);
    return material;
}

static ModelMesh *convert_mesh(const Conversion *conversion, const struct aiMesh *from) {
    unsigned channel = 0;
    const ModelMaterial *material =
        convert_material(conversion, conversion->scene->mMaterials[from->mMaterialIndex], &channel);
    const struct aiVector3D *places =
        channel < AI_MAX_NUMBER_OF_TEXTURECOORDS && from->mTextureCoords[channel]
            ? from->mTextureCoords[channel]
            : from->mTextureCoords[0];
    ModelMesh *mesh = source_add_mesh(conversion->source, NULL, from->mName.data, material);
    mesh->has_normals = from->mNormals;
    mesh->has_uvs = places;
    mesh->has_colours = from->mColors[0];
    g_autofree uint32_t *numbers = g_new(uint32_t, from->mNumVertices);
    for (unsigned i = 0; i < from->mNumVertices; i++) {
        struct aiVector3D at = from->mVertices[i],
                          normal = from->mNormals ? from->mNormals[i] : (struct aiVector3D){0};
        const double *shift = conversion->shift;
        ModelVertex vertex = {{at.x + shift[0], at.y + shift[1], at.z + shift[2]},
                              XYZ(normal.x, normal.y, normal.z),
                              places ? XY(places[i].x, places[i].y) : XY(0, 0),
                              {255, 255, 255, 255}};
        for (int k = 0; from->mColors[0] && k < 3; k++)
            vertex.colour[k] =
                model_colour_byte(to_srgb(conversion->source, from->mColors[0][i]).raw[k]);
        numbers[i] = source_as_first_release
                         ? model_mesh_add_beside(mesh, &vertex, &(uint32_t){NO_VERTEX})
                         : model_mesh_add_vertex(mesh, &vertex);
    }
    for (const struct aiFace *face = from->mFaces; face < from->mFaces + from->mNumFaces; face++)
        for (int k = 0; face->mNumIndices == 3 && k < 3; k++)
            g_array_append_val(mesh->indices, numbers[face->mIndices[k]]);
    if (mesh->indices->len < 3 * from->mNumFaces)
        source_omit(conversion->source, "lines and points");
    return mesh;
}

static const char *family_of(const struct aiMetadata *data) {
    for (unsigned i = 0; data && i < data->mNumProperties; i++)
        if (strcmp(data->mKeys[i].data, "family") == 0 && data->mValues[i].mType == AI_AISTRING)
            return ((const struct aiString *)data->mValues[i].mData)->data;
    return NULL;
}

static bool convert_node(Conversion *conversion, const struct aiNode *from, ModelNode *parent,
                         GError **error) {
    const float far = 1e5f;
    Source *source = conversion->source;
    ModelNode *node = source_add_node(source, parent, from->mName.data);
    const struct aiMatrix4x4 m = from->mTransformation;
    node->family = family_of(from->mMetaData);
    node->stands_for_file = !from->mParent && !source->linear;
    node->placement = (mat4s){{{m.a1, m.b1, m.c1, 0},
                               {m.a2, m.b2, m.c2, 0},
                               {m.a3, m.b3, m.c3, 0},
                               {m.a4, m.b4, m.c4, 1}}};
    memcpy(node->shift, (double[]){m.a4, m.b4, m.c4}, sizeof node->shift);
    if (glms_vec3_norm(XYZ(m.a4, m.b4, m.c4)) > far && conversion->far_nodes++)
        source_omit(source, "more than seven digits of its nodes' places");
    for (unsigned i = 0; i < from->mNumMeshes; i++) {
        unsigned number = from->mMeshes[i];
        if (!source_count(source, 1, conversion->scene->mMeshes[number]->mNumFaces, error))
            return false;
        if (!conversion->meshes[number])
            conversion->meshes[number] =
                convert_mesh(conversion, conversion->scene->mMeshes[number]);
        ModelMesh *mesh = conversion->meshes[number];
        // Assimp numbers the pieces of a mesh that has several materials.
        if (i == 0 && from->mNumMeshes > 1 && g_str_has_suffix(mesh->name, "-0"))
            mesh->name = arena_take(source->arena, g_strndup(mesh->name, strlen(mesh->name) - 2));
        g_ptr_array_add(node->meshes, mesh);
    }
    for (unsigned i = 0; i < from->mNumChildren; i++)
        if (!convert_node(conversion, from->mChildren[i], node, error))
            return false;
    return true;
}

bool assimp_read(Source *source, GBytes *bytes, const double shift[3], GError **error) {
    const struct aiScene *scene = import_scene(source, bytes, error);
    if (!scene)
        return false;
    if (scene->mNumAnimations)
        source_omit(source, "animation");
    Conversion conversion = {source, scene, shift,
                             arena_array(source->arena, ModelMesh *, scene->mNumMeshes)};
    return convert_node(&conversion, scene->mRootNode, source->root, error);
}
