#include "scenarios/model/formats/gltf/nodes.h"

#include "scenarios/model/formats/gltf/primitive.h"

enum {
    DEEPEST = 512,
    MOST_NODES = 1000000
};

typedef struct {
    Gltf *gltf;
    GHashTable *parents; // of the nodes that have one
    int visits;
} NodeWalk;

// Scales, then turns by a unit quaternion, then moves.
static mat4s compose(const double shift[3], const double turn[4], const double scale[3]) {
    float x = (float)turn[0], y = (float)turn[1], z = (float)turn[2], w = (float)turn[3];
    mat4s placement = {{{1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)},
                        {2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)},
                        {2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)},
                        {(float)shift[0], (float)shift[1], (float)shift[2], 1}}};
    for (int i = 0; i < 9; i++)
        placement.raw[i / 3][i % 3] *= (float)scale[i / 3];
    return placement;
}

static mat4s own_placement(JsonObject *node, double shift[3]) {
    JsonArray *matrix = gltf_array(node, "matrix");
    double turn[4], scale[3];
    for (int k = 0; k < 4; k++)
        turn[k] = gltf_number_at(gltf_array(node, "rotation"), k, k == 3);
    for (int k = 0; k < 3; k++) {
        scale[k] = gltf_number_at(gltf_array(node, "scale"), k, 1);
        shift[k] =
            gltf_number_at(matrix, 12 + k, gltf_number_at(gltf_array(node, "translation"), k, 0));
    }
    mat4s placement = compose(shift, turn, scale);
    for (int i = 0; matrix && i < 12; i++)
        placement.raw[i / 4][i % 4] = (float)gltf_number_at(matrix, i, i % 5 == 0);
    return placement;
}

static mat4s placement_in_root(const NodeWalk *walk, JsonObject *node) {
    mat4s placement = glms_mat4_identity();
    for (int depth = 0; node && depth < DEEPEST;
         depth++, node = g_hash_table_lookup(walk->parents, node))
        placement = placement_within(own_placement(node, (double[3]){0}), placement);
    return placement;
}

static GArray *read_joints(const NodeWalk *walk, JsonObject *skin) {
    Gltf *gltf = walk->gltf;
    GArray *joints = g_hash_table_lookup(gltf->made, skin);
    if (joints)
        return joints;
    joints = arena_list(gltf->source->arena, sizeof(mat4s));
    JsonArray *nodes = gltf_array(skin, "joints");
    GltfValues inverses =
        gltf_values(gltf, gltf_follow(gltf, skin, "inverseBindMatrices", "accessors"), 16, 16);
    for (int i = 0; i < gltf_length(nodes); i++) {
        mat4s inverse = glms_mat4_identity();
        for (int k = 0; (size_t)i < inverses.count && k < 16; k++)
            inverse.raw[k / 4][k % 4] = (float)inverses.numbers[16 * (size_t)i + k];
        mat4s joint = placement_within(
            placement_in_root(walk, gltf_item(gltf, "nodes", gltf_number_at(nodes, i, -1))),
            inverse);
        g_array_append_val(joints, joint);
    }
    g_free(inverses.numbers);
    g_hash_table_insert(gltf->made, skin, joints);
    return joints;
}

static const char *const INSTANCE_PARTS[] = {"TRANSLATION", "ROTATION", "SCALE"};

static JsonObject *instance_accessor(Gltf *gltf, JsonObject *node, int part) {
    return gltf_follow(gltf,
                       gltf_object(gltf_extension(node, "EXT_mesh_gpu_instancing"), "attributes"),
                       INSTANCE_PARTS[part], "accessors");
}

// 0 if the node has none.
static size_t count_instances(Gltf *gltf, JsonObject *node) {
    size_t count = 0;
    for (int part = 0; part < 3 && !count; part++)
        count = gltf_size(gltf, instance_accessor(gltf, node, part), "count");
    return count;
}

static GArray *read_instances(Gltf *gltf, JsonObject *node, size_t count) {
    static const double none[3][4] = {{0}, {0, 0, 0, 1}, {1, 1, 1}};
    GArray *instances = arena_list(gltf->source->arena, sizeof(mat4s));
    GltfValues values[3];
    for (int part = 0; part < 3; part++) {
        values[part] = gltf_values(gltf, instance_accessor(gltf, node, part), 3 + (part == 1),
                                   3 + (part == 1));
        if (values[part].numbers && values[part].count != count)
            gltf_fail(gltf, "the attributes of a node's instances differ in length");
    }
    for (size_t i = 0; i < count && !gltf->error; i++) {
        const double *parts[3];
        for (int part = 0; part < 3; part++)
            parts[part] =
                values[part].numbers ? values[part].numbers + i * values[part].width : none[part];
        mat4s instance = compose(parts[0], parts[1], parts[2]);
        g_array_append_val(instances, instance);
    }
    for (int part = 0; part < 3; part++)
        g_free(values[part].numbers);
    return instances;
}

static void count_meshes(Gltf *gltf, JsonObject *node, JsonArray *primitives) {
    int64_t copies = (int64_t)CLAMP(count_instances(gltf, node), 1, MODEL_MOST_PARTS + 1);
    for (int i = 0; i < gltf_length(primitives); i++) {
        int64_t triangles = gltf_count_triangles(gltf, gltf_object_at(primitives, i));
        if (!gltf->error)
            source_count(gltf->source, copies, copies * triangles, &gltf->error);
    }
}

static void add_meshes(const NodeWalk *walk, JsonObject *json, JsonObject *mesh, ModelNode *node) {
    Gltf *gltf = walk->gltf;
    JsonArray *primitives = gltf_array(mesh, "primitives"),
              *own_weights = gltf_array(json, "weights");
    JsonObject *skin = gltf_follow(gltf, json, "skin", "skins");
    GltfPose pose = {own_weights ? own_weights : gltf_array(mesh, "weights"),
                     skin ? read_joints(walk, skin) : NULL};
    bool shared = !own_weights && !skin;
    node->meshes_in_root =
        skin && gltf_has(gltf_object(gltf_object_at(primitives, 0), "attributes"), "JOINTS_0");
    if (gltf_length(primitives) && count_instances(gltf, json))
        node->instances = read_instances(gltf, json, count_instances(gltf, json));
    for (int i = 0; i < gltf_length(primitives) && !gltf->error; i++) {
        JsonObject *primitive = gltf_object_at(primitives, i);
        ModelMesh *made = shared && primitive ? g_hash_table_lookup(gltf->made, primitive) : NULL;
        if (!made)
            made = gltf_primitive(gltf, primitive, gltf_text(mesh, "name"), pose);
        if (shared && primitive)
            g_hash_table_insert(gltf->made, primitive, made);
        g_ptr_array_add(node->meshes, made);
    }
}

// Without a parent it only counts, so that a model past a limit is refused before any is unpacked.
static void visit(NodeWalk *walk, JsonObject *json, ModelNode *parent, int depth) {
    Gltf *gltf = walk->gltf;
    if (depth > DEEPEST || ++walk->visits > MOST_NODES)
        gltf_fail(gltf, "its nodes form a circle, or pass the limit of %d levels or %d in all",
                  DEEPEST, MOST_NODES);
    if (gltf->error || !gltf_flag(gltf_extension(json, "KHR_node_visibility"), "visible", true))
        return;
    JsonObject *mesh = gltf_follow(gltf, json, "mesh", "meshes");
    ModelNode *node =
        parent ? source_add_node(gltf->source, parent, gltf_text(json, "name")) : NULL;
    if (node) {
        node->family =
            arena_copy(gltf->source->arena, gltf_text(gltf_object(json, "extras"), "family"));
        node->placement = own_placement(json, node->shift);
        add_meshes(walk, json, mesh, node);
    } else {
        count_meshes(gltf, json, gltf_array(mesh, "primitives"));
    }
    JsonArray *children = gltf_array(json, "children");
    for (int i = 0; i < gltf_length(children) && !gltf->error; i++)
        visit(walk, gltf_item(gltf, "nodes", gltf_number_at(children, i, -1)), node, depth + 1);
}

void gltf_add_scene(Gltf *gltf) {
    g_autoptr(GHashTable) parents = g_hash_table_new(NULL, NULL);
    JsonArray *nodes = gltf_array(gltf->root, "nodes");
    for (int i = 0; i < gltf_length(nodes); i++) {
        JsonArray *children = gltf_array(gltf_object_at(nodes, i), "children");
        for (int k = 0; k < gltf_length(children); k++)
            g_hash_table_insert(parents, gltf_item(gltf, "nodes", gltf_number_at(children, k, -1)),
                                gltf_object_at(nodes, i));
    }
    // A file without scenes is a library of nodes, and shows them all.
    int scenes = gltf_length(gltf_array(gltf->root, "scenes"));
    JsonArray *roots =
        scenes ? gltf_array(gltf_item(gltf, "scenes", gltf_number(gltf->root, "scene", 0)), "nodes")
               : nodes;
    if (scenes > 1)
        source_omit(gltf->source, "all scenes but the default one");
    for (int pass = 0; pass < 2; pass++) {
        NodeWalk walk = {gltf, parents};
        for (int i = 0; i < gltf_length(roots); i++) {
            JsonObject *root = gltf_item(gltf, "nodes", scenes ? gltf_number_at(roots, i, -1) : i);
            if (scenes || !g_hash_table_contains(parents, root))
                visit(&walk, root, pass ? gltf->source->root : NULL, 0);
        }
    }
}
