#include "scenarios/model/reader.h"

#include "scenarios/model/naming.h"
#include "scenarios/model/part.h"
#include "scenarios/modifiers/markup.h"
#include "scenarios/scene/data_space.h"

#include <assimp/material.h>
#include <string.h>

enum {
    MOST_TRIANGLES = 20000000,
    MOST_PARTS = 100000
};

typedef struct {
    Source *source;
    Scene *scene;
    GHashTable *uses; // how many parts have asked for each name
    char *stem;       // of the file's name, for parts that have no other
    int regions;
} ModelReader;

// What a node passes on to those below it.
typedef struct {
    mat4s placement;
    const char *path, *family;
} Inherited;

static const char FAMILY_TAG[] = "[family=";

// NULL for no name, or for one that Assimp made up.
static char *clean_name(const char *name) {
    if (g_regex_match_simple("^\\s*$|^(nodes|meshes)[[_]\\d+|^defaultobject$|^<.*>$|^\\$.*|^ROOT$",
                             name, G_REGEX_RAW, 0))
        return NULL;
    char *clean = g_utf8_make_valid(name, -1), *tag = strstr(clean, FAMILY_TAG);
    if (tag && strchr(tag, ']'))
        memmove(tag, strchr(tag, ']') + 1, strlen(strchr(tag, ']')));
    for (char *c = clean; *c; c++)
        if (*c == '/' || g_ascii_iscntrl(*c))
            *c = '_';
    if (!*g_strstrip(clean))
        g_clear_pointer(&clean, g_free);
    return clean;
}

// From a tag in the node's name, or else from a property such as glTF's extras. NULL for neither.
static char *written_family(const struct aiNode *node) {
    const char *tag = strstr(node->mName.data, FAMILY_TAG);
    if (tag)
        return g_strndup(tag + strlen(FAMILY_TAG), strcspn(tag + strlen(FAMILY_TAG), "]"));
    const struct aiMetadata *data = node->mMetaData;
    for (unsigned i = 0; data && i < data->mNumProperties; i++)
        if (strcmp(data->mKeys[i].data, "family") == 0 && data->mValues[i].mType == AI_AISTRING)
            return g_strdup(((const struct aiString *)data->mValues[i].mData)->data);
    return NULL;
}

static bool read_family(const ModelReader *reader, const struct aiNode *node, const char **family,
                        GError **error) {
    g_autofree char *written = written_family(node);
    if (!written)
        return true;
    *family = markup_family(g_strstrip(written));
    g_autofree char *valid = g_utf8_make_valid(written, -1);
    return *family ||
           fail_input(error, IN_FILE(reader->source->path),
                      "a node has the family \"%s\". Use letters, digits, - and _.", valid);
}

static char *node_name(const ModelReader *reader, const struct aiNode *node) {
    // For most formats the root only stands for the file.
    bool wrapper = !node->mParent && !reader->source->format->linear;
    char *name = wrapper ? NULL : clean_name(node->mName.data);
    if (name || node->mNumMeshes == 0)
        return name;
    g_autofree char *mesh =
        clean_name(reader->source->scene->mMeshes[node->mMeshes[0]]->mName.data);
    // Assimp numbers the pieces of a glTF mesh that has several materials.
    if (mesh && node->mNumMeshes > 1 && g_str_has_suffix(mesh, "-0"))
        mesh[strlen(mesh) - 2] = '\0';
    return g_strdup(mesh ? mesh : reader->stem);
}

static char *material_name(const ModelReader *reader, const struct aiMesh *mesh) {
    struct aiString name = {0};
    aiGetMaterialString(reader->source->scene->mMaterials[mesh->mMaterialIndex], AI_MATKEY_NAME,
                        &name);
    char *clean = clean_name(name.data);
    return clean ? clean : g_strdup("part");
}

static char *unique_name(ModelReader *reader, const char *wanted) {
    int uses = GPOINTER_TO_INT(g_hash_table_lookup(reader->uses, wanted));
    char *name = g_strdup(wanted);
    while (g_hash_table_contains(reader->uses, name)) {
        g_free(name);
        name = g_strdup_printf("%s/%d", wanted, ++uses);
    }
    g_hash_table_insert(reader->uses, g_strdup(name), GINT_TO_POINTER(1));
    g_hash_table_insert(reader->uses, g_strdup(wanted), GINT_TO_POINTER(MAX(uses, 1)));
    return name;
}

// A node's meshes are one region, and differ by material.
static bool add_meshes(ModelReader *reader, const struct aiNode *node, Inherited own,
                       const char *name, GError **error) {
    Scene *scene = reader->scene;
    reader->regions++;
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *mesh = reader->source->scene->mMeshes[node->mMeshes[i]];
        int id = scene->object_count;
        if (!part_add(scene, reader->source, mesh, own.placement, error))
            return false;
        if (scene->object_count == id)
            continue;
        g_autofree char *material = node->mNumMeshes > 1 ? material_name(reader, mesh) : NULL;
        g_autofree char *wanted = g_strjoin("/", own.path, material, NULL);
        SceneObject *object = &scene->objects[id];
        g_free(object->name);
        object->name = unique_name(reader, wanted);
        object->kind = naming_kind(name);
        object->region = reader->regions;
        object->family = own.family;
    }
    return true;
}

static bool add_node(ModelReader *reader, const struct aiNode *node, Inherited above,
                     GError **error) {
    const struct aiMatrix4x4 m = node->mTransformation;
    mat4s own = {{{m.a1, m.b1, m.c1, 0},
                  {m.a2, m.b2, m.c2, 0},
                  {m.a3, m.b3, m.c3, 0},
                  {m.a4, m.b4, m.c4, 1}}};
    g_autofree char *name = node_name(reader, node);
    g_autofree char *path = above.path ? g_strjoin("/", above.path, name, NULL) : g_strdup(name);
    Inherited here = {placement_within(above.placement, own), path, above.family};
    if (!read_family(reader, node, &here.family, error) ||
        (node->mNumMeshes > 0 && !add_meshes(reader, node, here, name, error)))
        return false;
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!add_node(reader, node->mChildren[i], here, error))
            return false;
    return true;
}

// Instances count each time, since each gets its own vertices.
static void count_contents(const struct aiScene *scene, const struct aiNode *node, uint64_t *parts,
                           uint64_t *triangles) {
    *parts += node->mNumMeshes;
    for (unsigned i = 0; i < node->mNumMeshes; i++)
        *triangles += scene->mMeshes[node->mMeshes[i]]->mNumFaces;
    for (unsigned i = 0; i < node->mNumChildren; i++)
        count_contents(scene, node->mChildren[i], parts, triangles);
}

static bool check_size(const Source *source, GError **error) {
    uint64_t parts = 0, triangles = 0;
    count_contents(source->scene, source->scene->mRootNode, &parts, &triangles);
    return (parts <= MOST_PARTS && triangles <= MOST_TRIANGLES) ||
           fail_input(error, IN_FILE(source->path),
                      "the model has more than %d parts or %d triangles. Simplify it.", MOST_PARTS,
                      MOST_TRIANGLES);
}

static mat4s upright(const char *up) {
    bool negative = *up == '-';
    if (up[negative] == 'y')
        return placement_at(ORIGIN, Z_AXIS, negative ? 0.5 : 0, 1);
    vec3s hinge = up[negative] == 'x' ? Z_AXIS : glms_vec3_negate(X_AXIS);
    return placement_at(ORIGIN, hinge, negative ? -0.25 : 0.25, 1);
}

Scene *model_read(const char *path, const char *up, GPtrArray *files, GError **error) {
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autoptr(Source) source = source_open(absolute, error);
    if (!source || !check_size(source, error))
        return NULL;
    g_autoptr(Scene) scene = scene_new();
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *stem = model_stem(path);
    ModelReader reader = {source, scene, uses, stem};
    mat4s placement = upright(strcmp(up, "auto") == 0 ? source->format->up : up);
    if (!add_node(&reader, source->scene->mRootNode, (Inherited){placement}, error))
        return NULL;
    if (scene->object_count == 0) {
        fail_input(error, IN_FILE(absolute),
                   "the file has no triangles, and may be truncated. Export it again as a mesh.");
        return NULL;
    }
    scene->bounds = scene_measure(scene);
    scene_set_data_space(
        scene, (DataSpace){.scale = {1, 1, 1}, .turned = true, .turn = glms_mat4_pick3(placement)});
    for (guint i = 0; files && i < source->files->len; i++)
        g_ptr_array_add(files, g_strdup(source->files->pdata[i]));
    return g_steal_pointer(&scene);
}

static vec3s resized(vec3s point, vec3s anchor, float scale) {
    return glms_vec3_scale(glms_vec3_sub(point, anchor), scale);
}

void model_resize(Scene *scene, vec3s anchor, float scale) {
    DataSpace before = scene_lab_space(scene), after = before;
    data_from_world(&before, anchor, after.centre);
    for (int axis = 0; axis < 3; axis++)
        after.scale[axis] *= scale;
    scene_set_data_space(scene, after);
    for (int i = 0; i < scene->object_count; i++) {
        Mesh *mesh = scene->objects[i].mesh;
        for (int v = 0; v < mesh->vertex_count; v++)
            mesh->vertices[v].position = resized(mesh->vertices[v].position, anchor, scale);
        mesh->bounds = (Box){resized(mesh->bounds.low, anchor, scale),
                             resized(mesh->bounds.high, anchor, scale)};
    }
    scene->bounds = scene_measure(scene);
}
