#include "shaders/camera/bending/subdivision.h"

#include "shaders/sorting/bvh.h"

static const double MANY_CUTS = 1.25; // triangles for each that there was

// Takes a step in the mesh to one in the world, in units of the longest edge.
static mat3s gauge_of(const SceneObject *object, Fineness fineness) {
    mat3s linear = glms_mat4_pick3(object->transform);
    Box box = object->mesh->bounds;
    // An edge that is too short for the precision of its ends would have no middle.
    float scale = 0, size = glms_vec3_norm(box.low) + glms_vec3_norm(box.high);
    for (int k = 0; k < 3; k++)
        scale = fmaxf(scale, glms_vec3_norm(linear.col[k]));
    mat3s gauge = glms_mat3_scale(linear, 1 / fmaxf(fineness.longest, 1e-6f * scale * size));
    for (int k = 0; k < 3 && fineness.level && !object->moves; k++)
        gauge.col[k].y = 0;
    return gauge;
}

static bool is_small(const SceneObject *object, mat3s gauge) {
    vec3s size = box_size(object->mesh->bounds);
    float across = 0;
    for (int k = 0; k < 3; k++)
        across += size.raw[k] * glms_vec3_norm(gauge.col[k]);
    return !(across > 1);
}

double subdivision_cost(const SceneObject *object, Fineness fineness) {
    const Mesh *mesh = object->mesh;
    mat3s gauge = gauge_of(object, fineness);
    double cost = 0;
    if (is_small(object, gauge))
        return 0;
    for (int i = 0; i < mesh->triangle_count; i++) {
        vec3s sides[3];
        float longest = 0;
        for (int k = 0; k < 3; k++) {
            vec3s from = mesh->vertices[mesh->indices[3 * i + k]].position;
            vec3s to = mesh->vertices[mesh->indices[3 * i + (k + 1) % 3]].position;
            sides[k] = glms_mat3_mulv(gauge, glms_vec3_sub(to, from));
            longest = glm_max(longest, glms_vec3_norm2(sides[k]));
        }
        if (longest > 1)
            cost += 4 * glms_vec3_norm(glms_vec3_cross(sides[0], sides[1])) + 3 * sqrtf(longest);
    }
    return cost;
}

typedef struct {
    mat3s gauge;
    GArray *vertices, *indices;
    CutTree tree; // without patches if they are not wanted
} Cutter;

static float square_length(const Cutter *cutter, uint32_t a, uint32_t b) {
    const Vertex *vertices = (const Vertex *)cutter->vertices->data;
    return glms_vec3_norm2(
        glms_mat3_mulv(cutter->gauge, glms_vec3_sub(vertices[a].position, vertices[b].position)));
}

static uint32_t middle_of(Cutter *cutter, uint32_t a, uint32_t b) {
    uint32_t known = cut_tree_middle(&cutter->tree, a, b);
    if (known)
        return known;
    guint *list = &g_array_index(cutter->tree.lists, guint, MAX(a, b));
    Cut cut = {MIN(a, b), cutter->vertices->len, *list};
    *list = g_array_append_val(cutter->tree.cuts, cut)->len;
    Vertex from = g_array_index(cutter->vertices, Vertex, a),
           to = g_array_index(cutter->vertices, Vertex, b);
    Vertex middle = {glms_vec3_center(from.position, to.position),
                     direction_of(glms_vec3_add(from.normal, to.normal)),
                     glms_vec2_lerp(from.texture, to.texture, 0.5f)};
    for (int k = 0; k < 4; k++)
        middle.colour[k] = (from.colour[k] + to.colour[k] + 1) / 2;
    g_array_append_val(cutter->vertices, middle);
    g_array_set_size(cutter->tree.lists, cutter->vertices->len);
    return cut.middle;
}

// A triangle or, if `strip`, a quadrilateral whose sides bc and da are short.
typedef struct {
    uint32_t a, b, c, d;
    bool strip;
} Patch;

// Halving both long sides at once keeps the count of slivers in proportion to their length.
static int cut_strip(Cutter *cutter, Patch patch, Patch *parts) {
    if (square_length(cutter, patch.a, patch.b) > 1 &&
        square_length(cutter, patch.d, patch.c) > 1) {
        uint32_t near = middle_of(cutter, patch.a, patch.b),
                 far = middle_of(cutter, patch.d, patch.c);
        parts[0] = (Patch){patch.a, near, far, patch.d, true};
        parts[1] = (Patch){near, patch.b, patch.c, far, true};
        return 2;
    }
    parts[0] = (Patch){patch.a, patch.b, patch.c};
    parts[1] = (Patch){patch.a, patch.c, patch.d};
    return patch.a == patch.d ? 1 : 2;
}

static int cut_triangle(Cutter *cutter, Patch patch, Patch *parts) {
    uint32_t corners[] = {patch.a, patch.b, patch.c, patch.a, patch.b};
    float facing[3]; // each corner
    int longest = 0, shortest = 0, long_count = 0;
    for (int k = 0; k < 3; k++) {
        facing[k] = square_length(cutter, corners[k + 1], corners[k + 2]);
        longest = facing[k] > facing[longest] ? k : longest;
        shortest = facing[k] < facing[shortest] ? k : shortest;
        long_count += facing[k] > 1;
    }
    if (!long_count) {
        g_array_append_vals(cutter->indices, corners, 3);
        return 0;
    }
    if (long_count == 2) {
        const uint32_t *tip = &corners[shortest];
        parts[0] = (Patch){tip[0], tip[1], tip[2], tip[0], true};
        return 1;
    }
    const uint32_t *tip = &corners[longest];
    uint32_t middle = middle_of(cutter, tip[1], tip[2]);
    parts[0] = (Patch){tip[0], tip[1], middle};
    parts[1] = (Patch){tip[0], middle, tip[2]};
    return 2;
}

static bool is_uneven(const Cutter *cutter, const uint32_t corners[4]) {
    const Vertex *vertices = (const Vertex *)cutter->vertices->data, *first = &vertices[corners[0]];
    for (int k = 1; k < 4; k++)
        if (memcmp(vertices[corners[k]].colour, first->colour, sizeof first->colour) != 0 ||
            glms_vec3_distance2(vertices[corners[k]].normal, first->normal) > 1e-8f)
            return true;
    return false;
}

// Every few levels halve an edge, and gauge_of allows 20 halvings.
static void cut_patch(Cutter *cutter, Patch patch, guint index) {
    Patch parts[2];
    int count = (patch.strip ? cut_strip : cut_triangle)(cutter, patch, parts);
    GArray *patches = cutter->tree.patches;
    // A patch with one part is that part under another name.
    if (patches && count != 1) {
        CutPatch *record = &g_array_index(patches, CutPatch, index);
        *record = (CutPatch){{patch.a, patch.b, patch.c, patch.strip ? patch.d : patch.a},
                             count ? patches->len : 0};
        record->uneven = count && is_uneven(cutter, record->corners);
        index = patches->len;
        g_array_set_size(patches, index + count);
    }
    while (count--)
        cut_patch(cutter, parts[count], index + count);
}

void cut_tree_free(CutTree *tree) {
    if (!tree)
        return;
    g_clear_pointer(&tree->patches, g_array_unref);
    g_array_unref(tree->cuts);
    g_array_unref(tree->lists);
    g_free(tree);
}

static bool is_large(const SceneObject *object, Fineness fineness) {
    return fineness.large > 0 && !is_small(object, gauge_of(object, (Fineness){fineness.large}));
}

Mesh *subdivide_with_tree(const SceneObject *object, Fineness fineness, CutTree **tree) {
    Mesh *mesh = object->mesh;
    if (subdivision_cost(object, fineness) == 0 && !is_large(object, fineness))
        return mesh_ref(mesh);
    Cutter cutter = {gauge_of(object, fineness),
                     g_array_new(FALSE, FALSE, sizeof(Vertex)),
                     g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                     {tree ? g_array_new(FALSE, FALSE, sizeof(CutPatch)) : NULL,
                      g_array_new(FALSE, FALSE, sizeof(Cut)),
                      g_array_new(FALSE, TRUE, sizeof(guint))}};
    g_array_append_vals(cutter.vertices, mesh->vertices, mesh->vertex_count);
    g_array_set_size(cutter.tree.lists, mesh->vertex_count);
    if (tree)
        g_array_set_size(cutter.tree.patches, mesh->triangle_count);
    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = &mesh->indices[3 * (size_t)i];
        cut_patch(&cutter, (Patch){corners[0], corners[1], corners[2]}, i);
    }
    Mesh *fine = mesh_new();
    *fine = *mesh;
    fine->vertex_count = (int)cutter.vertices->len;
    fine->triangle_count = (int)cutter.indices->len / 3;
    fine->vertices = (Vertex *)g_array_free(cutter.vertices, FALSE);
    fine->indices = (uint32_t *)g_array_free(cutter.indices, FALSE);
    CutTree *made = g_memdup2(&cutter.tree, sizeof cutter.tree);
    if (tree && fine->triangle_count > MANY_CUTS * mesh->triangle_count)
        *tree = made;
    else
        cut_tree_free(made);
    const vec3s *axes = cutter.gauge.col;
    bvh_arrange(fine,
                XYZ(glms_vec3_norm(axes[0]), glms_vec3_norm(axes[1]), glms_vec3_norm(axes[2])));
    return fine;
}

Mesh *subdivide_object(const SceneObject *object, Fineness fineness) {
    return subdivide_with_tree(object, fineness, NULL);
}
