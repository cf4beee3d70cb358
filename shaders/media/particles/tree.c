#include "shaders/media/particles/tree.h"

#include "shaders/sorting/partition.h"

G_STATIC_ASSERT(MOST_PARTICLES <= 1 << 4 * (MOST_LEVELS + 1));

enum {
    TASK_SIZE = 1 << 14
};

static int parents_of(int count) {
    return (count + FAN - 1) / FAN;
}

// Halves the spheres across their longest side, between two whole subtrees.
static void arrange(const vec4s *spheres, Ranked *items, int count) {
    if (count <= FAN)
        return;
    int subtree = FAN;
    while (subtree * FAN < count)
        subtree *= FAN;
    int first = (count + subtree - 1) / subtree / 2 * subtree;
    partition_across(spheres, items, count, first);
    if (count > TASK_SIZE) {
#pragma omp task
        arrange(spheres, items, first);
    } else {
        arrange(spheres, items, first);
    }
    arrange(spheres, items + first, count - first);
}

// Gives the box around each leaf.
static Box *fill_leaves(SphereTree *tree, const Ranked *items, int count) {
    tree->leaves = g_new(Leaf, parents_of(count));
    Box *boxes = g_new(Box, parents_of(count));
    for (int i = 0; i < FAN * parents_of(count); i++) {
        Leaf *leaf = &tree->leaves[i / FAN];
        vec4s sphere = i < count ? tree->spheres[items[i].id] : (vec4s){{NAN, NAN, NAN, 0}};
        for (int k = 0; k < 3; k++)
            leaf->centre[k][i % FAN] = sphere.raw[k];
        leaf->radius[i % FAN] = sphere.w;
        leaf->particle[i % FAN] = i < count ? items[i].id : -1;
        Box box = {glms_vec3_subs(glms_vec3(sphere), sphere.w),
                   glms_vec3_adds(glms_vec3(sphere), sphere.w)};
        if (i < count)
            boxes[i / FAN] = i % FAN ? box_union(boxes[i / FAN], box) : box;
    }
    return boxes;
}

// Leaves the branches' own boxes at the start of the list.
static Branch *fill_branches(Box *boxes, int count) {
    Branch *branches = g_new(Branch, parents_of(count));
    for (int i = 0; i < FAN * parents_of(count); i++) {
        Box box = i < count ? boxes[i] : (Box){XYZ(NAN, NAN, NAN), XYZ(NAN, NAN, NAN)};
        for (int k = 0; k < 3; k++) {
            branches[i / FAN].centre[k][i % FAN] = (box.low.raw[k] + box.high.raw[k]) / 2;
            branches[i / FAN].half[k][i % FAN] = (box.high.raw[k] - box.low.raw[k]) / 2;
        }
        if (i < count)
            boxes[i / FAN] = i % FAN ? box_union(boxes[i / FAN], box) : box;
    }
    return branches;
}

SphereTree *sphere_tree_new(const Particles *particles) {
    g_assert(particles->count > 0);
    SphereTree *tree = g_new0(SphereTree, 1);
    tree->spheres = particles->spheres;
    g_autofree Ranked *items = g_new(Ranked, particles->count);
    for (int i = 0; i < particles->count; i++)
        items[i].id = i;
#pragma omp parallel if (particles->count > TASK_SIZE)
#pragma omp single
    arrange(particles->spheres, items, particles->count);
    g_autofree Box *boxes = fill_leaves(tree, items, particles->count);
    for (int count = parents_of(particles->count); count > 1 || !tree->levels;
         count = parents_of(count)) {
        tree->box_counts[tree->levels] = count;
        tree->branches[tree->levels++] = fill_branches(boxes, count);
    }
    return tree;
}

Box sphere_tree_box(const SphereTree *tree, int level, int child) {
    const Branch *branch = &tree->branches[level][child / FAN];
    Box box;
    for (int k = 0; k < 3; k++) {
        box.low.raw[k] = branch->centre[k][child % FAN] - branch->half[k][child % FAN];
        box.high.raw[k] = branch->centre[k][child % FAN] + branch->half[k][child % FAN];
    }
    return box;
}

void sphere_tree_free(SphereTree *tree) {
    for (int level = 0; level < tree->levels; level++)
        g_free(tree->branches[level]);
    g_free(tree->leaves);
    g_free(tree);
}
