// The objects of a frame that must be blended in order, gathered into levels. State changes are
// dear, and objects that do not overlap need no order, so each level is a few batches.
#pragma once

#include "shaders/context.h"
#include "shaders/sorting/sorting.h"

// Glass leaves no depth, so that glass which is blended out of order still shows.
#define PASS_GLASS ((Pass){BLEND_OVER, {GL_ZERO, GL_ONE}, GL_LEQUAL, false})

// How a technique that lists solid items draws them. With glass alone, `state` is NULL.
typedef struct {
    const void *state;
    // Adds what is opaque of an object in view. False leaves it to be drawn whole, unless listed.
    bool (*add_opaque)(const void *state, RenderContext *context, int object, bool listed);
    // Adds what is blended. The depth pre-pass leaves out the outer triangles, on its hull.
    void (*add_blended)(const void *state, RenderContext *context, int object, bool with_outer);
    PixelRect (*blended_area)(const void *state, const SortItem *slice);
} SolidHooks;

typedef struct {
    Slices *slices; // or NULL
    Sorter *sorter;
    SortItem *items; // the technique lists and sorts them; then they are in order of level
    int count;
    int *starts; // where each level begins among the items, and where the last ends
    int level_count;
    bool *listed; // for each object
    SolidHooks solids;
    int *levels;
    SortItem *scratch;
} Layers;

Layers *layers_new(const RenderContext *context, const Settings *settings);

// Culling back faces leaves only the front of a convex mesh; any other needs its depth drawn first.
bool layers_need_depth(const RenderContext *context, int object);
// See sorter_untangle.
void layers_untangle(Layers *layers, const RenderContext *context, bool solids_fade);
// Gathers the sorted items into levels. Items that overlap keep their order.
void layers_schedule(Layers *layers, const RenderContext *context);
// Draws what is in view and not in the order, opaque.
void layers_draw_rest(const Layers *layers, RenderContext *context);
// Blends the frontmost surface of a level's objects: solid ones by the render target's alpha, and
// glass by its own opacity. Revealed objects come last in their level, and are left to the
// technique.
void layers_draw_level(const Layers *layers, RenderContext *context, int level);

// Draws an item that is one slice of its object. The object as a whole still shows only its
// frontmost surface.

// This draws the slice's depth within an area. Then all of its triangles must be drawn once, and
// show where none of the object's slices that follow, up to `end`, is nearer.
void sliced_begin(DrawBatch *batch, const Slices *slices, const SortItem *item, const SortItem *end,
                  PixelRect area);
void sliced_end(DrawBatch *batch);
