// A bounding hierarchy of spheres. Each node has sixteen children, laid out to be tested in vector
// lanes. Node i's children are 16 i to 16 i + 15 of the level below, so there are no pointers.
#pragma once

#include "scenarios/particles/particles.h"

enum {
    FAN = 16,
    MOST_LEVELS = 5 // of branches
};

// In both, an unused child has NaN for its centre and so fails every test.
typedef struct {
    float centre[3][FAN], half[3][FAN];
} Branch;

typedef struct {
    float centre[3][FAN], radius[FAN];
    int32_t particle[FAN];
} Leaf;

typedef struct {
    const vec4s *spheres; // the particles' own, which must outlive the tree
    Leaf *leaves;
    Branch *branches[MOST_LEVELS]; // the first level is over the leaves, the last is the root
    int box_counts[MOST_LEVELS];   // the children that each level has in use
    int levels;
} SphereTree;

SphereTree *sphere_tree_new(const Particles *particles);
void sphere_tree_free(SphereTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SphereTree, sphere_tree_free)

// Around a child of a level's branches.
Box sphere_tree_box(const SphereTree *tree, int level, int child);

// The particle at a place in the tree's order, in which neighbours follow each other.
static inline int sphere_tree_particle(const SphereTree *tree, int place) {
    return tree->leaves[place / FAN].particle[place % FAN];
}
