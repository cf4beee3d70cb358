#include "scenarios/model/reader.h"

#include "scenarios/model/formats.h"
#include "scenarios/model/naming.h"
#include "scenarios/model/part.h"
#include "scenarios/model/placing.h"
#include "scenarios/modifiers/markup.h"
#include "scenarios/scene/data_space.h"

#include <string.h>

typedef struct {
    Source *source;
    PartMaker *maker;
    Model *model;
    ModelFrame frame;
    NodePlace root;
    GHashTable *uses; // how many parts have asked for each name
    char *stem;       // of the file's name, for parts that have no other
    int regions;
} ModelReader;

// What a node passes on to those below it.
typedef struct {
    NodePlace place;
    const char *path, *family;
} Inherited;

static GMutex notes_lock;
static GTree *notes; // a set, in order

static const char FAMILY_TAG[] = "[family=";

static void *compile_placeholders(G_GNUC_UNUSED void *unused) {
    return g_regex_new("^\\s*$|^(nodes|meshes)[[_]\\d+|^defaultobject$|^<.*>$|^\\$.*|^ROOT$",
                       G_REGEX_RAW, 0, NULL);
}

// NULL for no name, or for one that a converter made up.
static char *clean_name(const char *name) {
    static GOnce once = G_ONCE_INIT;
    if (!name || g_regex_match(g_once(&once, compile_placeholders, NULL), name, 0, NULL))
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
static char *written_family(const ModelNode *node) {
    const char *tag = node->name ? strstr(node->name, FAMILY_TAG) : NULL;
    return tag ? g_strndup(tag + strlen(FAMILY_TAG), strcspn(tag + strlen(FAMILY_TAG), "]"))
               : g_strdup(node->family);
}

static bool read_family(const ModelReader *reader, const ModelNode *node, const char **family,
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

static char *node_name(const ModelReader *reader, const ModelNode *node) {
    char *name = node->stands_for_file ? NULL : clean_name(node->name);
    if (name || node->meshes->len == 0)
        return name;
    name = clean_name(((const ModelMesh *)node->meshes->pdata[0])->name);
    return name ? name : g_strdup(reader->stem);
}

static char *material_name(const ModelMesh *mesh) {
    char *clean = clean_name(mesh->material->name);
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
static bool add_meshes(ModelReader *reader, const ModelNode *node, Inherited own, const char *name,
                       GError **error) {
    Scene *scene = reader->model->scene;
    reader->regions++;
    for (guint i = 0; i < node->meshes->len; i++) {
        ModelMesh *mesh = node->meshes->pdata[i];
        PartPlace place = placing_of_part(&reader->frame, &own.place, mesh);
        int id = scene->object_count, uncut = 0;
        if (!part_add(reader->maker, scene, mesh, &place, &uncut, error))
            return false;
        if (scene->object_count == id)
            continue;
        g_array_append_val(reader->model->uncut, uncut);
        g_autofree char *material = node->meshes->len > 1 ? material_name(mesh) : NULL;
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

static bool add_node(ModelReader *reader, const ModelNode *node, Inherited above, GError **error) {
    g_autofree char *name = node_name(reader, node);
    g_autofree char *path = above.path ? g_strjoin("/", above.path, name, NULL) : g_strdup(name);
    Inherited here = {placing_of_node(&above.place, node), path, above.family};
    if (!read_family(reader, node, &here.family, error))
        return false;
    for (int i = 0; i < placing_count_copies(node); i++) {
        Inherited copy = {placing_of_copy(&reader->root, &here.place, node, i), path, here.family};
        if (!add_meshes(reader, node, copy, name, error))
            return false;
    }
    for (guint i = 0; i < node->children->len; i++)
        if (!add_node(reader, node->children->pdata[i], here, error))
            return false;
    return true;
}

static GPtrArray *copy_texts(GPtrArray *texts) {
    GPtrArray *copies = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < texts->len; i++)
        g_ptr_array_add(copies, g_strdup(texts->pdata[i]));
    return copies;
}

static void keep_note(const Source *source) {
    g_autoptr(GString) note = g_string_new(NULL);
    g_string_printf(note, "%s is shown without: ", source->path);
    for (guint i = 0; i < source->omissions->len; i++)
        g_string_append_printf(note, "%s%s", (const char *)source->omissions->pdata[i],
                               i + 1 < source->omissions->len ? "; " : ".");
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&notes_lock);
    if (!notes)
        notes = g_tree_new((GCompareFunc)g_strcmp0);
    if (source->omissions->len)
        g_tree_insert(notes, (gpointer)g_intern_string(note->str), NULL);
}

char **model_notes(void) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&notes_lock);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    for (GTreeNode *node = notes ? g_tree_node_first(notes) : NULL; node;
         node = g_tree_node_next(node))
        g_strv_builder_add(lines, g_tree_node_key(node));
    return g_strv_builder_end(lines);
}

Model *model_read(const char *path, const char *up, bool in_place, GError **error) {
    g_autoptr(Source) source = model_open(path, error);
    if (!source)
        return NULL;
    g_autoptr(Model) model = g_new(Model, 1);
    *model = (Model){scene_new(), .uncut = g_array_new(FALSE, FALSE, sizeof(int))};
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *stem = model_stem(path);
    NodePlace root = placing_upright(strcmp(up, "auto") == 0 ? model_format_of(path)->up : up);
    ModelReader reader = {source, part_maker_new(source),
                          model,  placing_frame(source, &root, in_place || source_as_first_release),
                          root,   uses,
                          stem};
    if (!add_node(&reader, source->root, (Inherited){root}, error))
        return NULL;
    if (model->scene->object_count == 0) {
        fail_input(
            error, IN_FILE(source->path),
            "the file has no triangles to see, and may be truncated. Export it again as a mesh.");
        return NULL;
    }
    model->scene->bounds = scene_measure(model->scene);
    DataSpace space = {.scale = {1, 1, 1}, .turned = true, .turn = glms_mat4_pick3(root.placement)};
    for (int i = 0; i < 9; i++)
        space.centre[i / 3] += root.columns[i / 3][i % 3] * reader.frame.origin[i % 3];
    scene_set_data_space(model->scene, space);
    model->files = copy_texts(source->files);
    model->omissions = copy_texts(source->omissions);
    if (!source_as_first_release)
        keep_note(source);
    return g_steal_pointer(&model);
}

void model_free(Model *model) {
    scene_free(model->scene);
    g_clear_pointer(&model->files, g_ptr_array_unref);
    g_clear_pointer(&model->omissions, g_ptr_array_unref);
    g_array_unref(model->uncut);
    g_free(model);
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
