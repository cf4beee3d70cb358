// The objects of a frame that must be blended in order, gathered into levels. State changes are
// dear, and objects that do not overlap need no order, so each level is a few batches.
#pragma once

#include "shaders/software/split.h"
#include "shaders/sorting/sorting.h"

#define PASS_BY_DESTINATION_ALPHA                                                                  \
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
    PixelRect *windows;
    int window_count;
    bool *confined; // for each object, whether it is such a one
    Split *splits;  // for each object
    int *levels;
    SortItem *scratch;
} Layers;

Layers *layers_new(const SceneRenderer *stage, const Settings *settings);
void layers_free(Layers *layers);

// Culling back faces leaves only the front of a convex mesh; any other needs its depth drawn first.
bool layers_need_depth(const SceneRenderer *stage, int object);
// See sorter_untangle.
void layers_untangle(Layers *layers, const SceneRenderer *stage, bool solids_fade);
// Before scheduling: takes what it can of a solid item out of the order, given the masks that
// precede it, and shrinks its area to the rest. That may leave the area empty.
void layers_split(Layers *layers, SceneRenderer *stage, SortItem *item, const Octagon *masks,
                  int mask_count);
// The object's split in this frame, or NULL.
const Split *layers_split_of(const Layers *layers, const SceneRenderer *stage, int object);
// Gathers the sorted items into levels. Items that overlap keep their order.
void layers_schedule(Layers *layers, const SceneRenderer *stage);
// Draws what is in view and not in the order, opaque.
void layers_draw_rest(const Layers *layers, SceneRenderer *stage);
// Blends the frontmost surface of a level's objects: solid ones by the render target's alpha, and
// glass by its own opacity. Revealed objects come last in their level, and are left to the
// technique.
void layers_draw_level(const Layers *layers, SceneRenderer *stage, int level);
