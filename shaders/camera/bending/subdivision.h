// Cuts long triangles, so that projecting their corners alone is close enough to bending them.
#pragma once

#include "scenarios/scene/scene.h"
#include "shaders/culling/cut_tree.h"

typedef struct {
    float longest; // edge, in the world
    bool level;    // heights do not count, for objects that stay as they are placed
    float large;   // an object longer than this is arranged in halves even if it is not cut; or 0
} Fineness;

// A reference to the object's own mesh if it is fine enough. Whether an edge is cut depends on its
// ends alone, so triangles that shared it still meet. The scene must outlive the result.
Mesh *subdivide_object(const SceneObject *object, Fineness fineness);
// The same. If the cuts are many, it also sets `tree` to how they were made.
Mesh *subdivide_with_tree(const SceneObject *object, Fineness fineness, CutTree **tree);
void cut_tree_free(CutTree *tree); // takes NULL too
// Roughly how many triangles that adds.
double subdivision_cost(const SceneObject *object, Fineness fineness);
