// How a bending camera cut a mesh's triangles, step by step, so that a frame can do without the
// cuts that it does not need. Vertices are those of the fine mesh, whose first are the original's.
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

// A triangle, whose last corner is then its first again, or a quadrilateral within one.
typedef struct {
    uint32_t corners[4];
    uint32_t parts : 31; // the index of the first of its two, or 0 if it is not cut
    bool uneven : 1;     // its corners differ in colour or normal, so its parts look unlike it
} CutPatch;

// A halved edge, in the list of its end with the higher number.
typedef struct {
    uint32_t other, middle;
    guint next; // from 1; 0 ends the list
} Cut;

typedef struct {
    GArray *patches; // of CutPatch: first the original triangles
    GArray *cuts;    // of Cut
    GArray *lists;   // of guint: for each vertex, its first cut
} CutTree;

// The vertex halfway between two others, or 0 if that edge was not cut.
static inline uint32_t cut_tree_middle(const CutTree *tree, uint32_t a, uint32_t b) {
    for (guint at = g_array_index(tree->lists, guint, MAX(a, b)); at;) {
        Cut cut = g_array_index(tree->cuts, Cut, at - 1);
        if (cut.other == MIN(a, b))
            return cut.middle;
        at = cut.next;
    }
    return 0;
}
