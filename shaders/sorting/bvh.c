#include "shaders/sorting/bvh.h"

#include "shaders/sorting/partition.h"

enum {
    MOST_LEAVES = 256,
    LEAST_TRIANGLES = 4, // in a leaf
};

static int leaf_count(const Mesh *mesh) {
    int leaves = 1;
    while (leaves < MOST_LEAVES && 2 * leaves * LEAST_TRIANGLES <= mesh->triangle_count)
        leaves *= 2;
    return leaves;
}

int bvh_node_count(const Mesh *mesh) {
    return 2 * leaf_count(mesh) - 1;
}

// Without their boxes.
static BvhNode *ranges_of(const Mesh *mesh) {
    BvhNode *nodes = g_new0(BvhNode, bvh_node_count(mesh));
    nodes[0].count = mesh->triangle_count;
    for (int i = 1; i < bvh_node_count(mesh); i += 2) {
        BvhNode whole = nodes[i / 2];
        nodes[i] = (BvhNode){whole.first, whole.count / 2};
        nodes[i + 1] = (BvhNode){whole.first + whole.count / 2, whole.count - whole.count / 2};
    }
    return nodes;
}

static Box triangle_box(const Mesh *mesh, int triangle) {
    Box box = box_empty();
    for (int k = 0; k < 3; k++) {
        vec3s corner = mesh->vertices[mesh->indices[3 * triangle + k]].position;
        box = (Box){glms_vec3_minv(box.low, corner), glms_vec3_maxv(box.high, corner)};
    }
    return box;
}

// Within a leaf the triangles keep their order, in which the driver can reuse their corners.
void bvh_arrange(Mesh *mesh, vec3s scales) {
    int count = mesh->triangle_count, first_leaf = leaf_count(mesh) - 1;
    g_autofree BvhNode *nodes = ranges_of(mesh);
    g_autofree vec4s *centres = g_new0(vec4s, count);
    g_autofree Ranked *triangles = g_new0(Ranked, count);
    for (int i = 0; i < count; i++) {
        centres[i] = glms_vec4(glms_vec3_mul(box_centre(triangle_box(mesh, i)), scales), 0);
        triangles[i].id = i;
    }
    for (int i = 0; i < first_leaf; i++)
        partition_across(centres, triangles + nodes[i].first, nodes[i].count, nodes[i].count / 2);
    g_autofree int *leaves = g_new0(int, count);
    for (int leaf = first_leaf; leaf <= 2 * first_leaf; leaf++)
        for (int i = 0; i < nodes[leaf].count; i++)
            leaves[triangles[nodes[leaf].first + i].id] = leaf;
    g_autofree uint32_t *old = mesh->indices;
    mesh->indices = g_new(uint32_t, 3 * (size_t)count);
    for (int i = 0; i < count; i++) {
        int place = nodes[leaves[i]].first++;
        for (int k = 0; k < 3; k++)
            mesh->indices[3 * place + k] = old[3 * i + k];
    }
}

BvhNode *bvh_nodes(const Mesh *mesh) {
    BvhNode *nodes = ranges_of(mesh);
    int first_leaf = leaf_count(mesh) - 1;
    for (int i = 2 * first_leaf; i >= 0; i--) {
        BvhNode *half = &nodes[i];
        half->box =
            i < first_leaf ? box_union(nodes[2 * i + 1].box, nodes[2 * i + 2].box) : box_empty();
        for (int k = 0; i >= first_leaf && k < half->count; k++)
            half->box = box_union(half->box, triangle_box(mesh, half->first + k));
    }
    return nodes;
}
