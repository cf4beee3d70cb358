// The objects of a frame that must be blended in order, gathered into levels. State changes are
// dear, and objects that do not overlap need no order, so each level is a few batches.
#pragma once

#include "shaders/sorting/sorting.h"
#include "shaders/stage.h"

#define PASS_BY_CANVAS_ALPHA                                                                       \
    ((Pass){{GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA}, .depth_test = GL_LEQUAL, .writes_depth = true})
// Glass leaves no depth, so that glass which is blended out of order still shows.
#define PASS_GLASS ((Pass){BLEND_OVER, {GL_ZERO, GL_ONE}, GL_LEQUAL, false})

typedef struct {
    Slices *slices; // or NULL
    Sorter *sorter;
    SortItem *items; // the technique lists and sorts them; then they are in order of level
    int count;
    int *starts; // where each level begins among the items, and where the last ends
    int level_count;
    bool *listed; // for each object
    // Large solid objects are drawn only within these, if the technique sets any.
    Area *windows;
    int window_count;
    bool *confined; // for each object, whether it is such a one
    // Of other solid objects, only the runs of triangles that a mask reaches need to be in order.
    bool *split;    // for each object, whether its runs are told apart
    bool *blended;  // for each run of those
    int *first_run; // for each object, its place in `blended`
    vec4s *places;  // of the vertices of the object that is being split
    int *levels;
    SortItem *scratch;
} Layers;

Layers *layers_new(const Stage *stage, const Settings *settings);
void layers_free(Layers *layers);

// Culling back faces leaves only the front of a convex mesh; any other needs its depth drawn first.
bool layers_need_depth(const Stage *stage, int object);
// Gathers the sorted items into levels. Items that overlap keep their order.
void layers_schedule(Layers *layers, const Stage *stage);
// After scheduling: takes the runs of solid objects that no earlier mask reaches out of the order.
// It pays only with a software driver, and does nothing with others. `masks` has one for each
// revealed item, in their order.
void layers_split(Layers *layers, const Stage *stage, const Octagon *masks);
// Draws what is in view and not in the order, opaque.
void layers_draw_rest(const Layers *layers, Stage *stage);
// Blends the frontmost surface of a level's objects: solid ones by the canvas's alpha, and glass
// by its own opacity. Revealed objects come last in their level, and are left to the technique.
void layers_draw_level(const Layers *layers, Stage *stage, int level);
