// Opaque objects that masks make translucent in places. As little of each is blended as can be: a
// large one only within the windows, which are the rectangles that hold the masks, and a dense one
// only where a mask reaches it.
#pragma once

#include "shaders/occlusion/dynamic_transparency/atlas.h"
#include "shaders/occlusion/layers.h"
#include "shaders/software/split.h"

typedef struct {
    RenderContext *context;
    PixelRect *windows;
    int window_count;
    bool *confined; // for each object, whether it is blended only within the windows
    Split *splits;  // for each object
} Solids;

// Also has the layers draw their solid items through it.
void solids_create(Solids *solids, RenderContext *context, Layers *layers);

// Before scheduling: takes what it can of a solid item out of the order, given the masks that
// precede it, and shrinks its area to the rest. That may leave the area empty.
void solids_split(Solids *solids, SortItem *item, const Octagon *masks, int mask_count);
// The object's split in this frame, or NULL.
const Split *solids_split_of(const Solids *solids, int object);
// Decides which of the layers' objects are confined.
void solids_confine(Solids *solids, const Layers *layers);
// Sets the windows, which do not overlap.
void solids_plan_windows(Solids *solids, const Atlas *atlas);
// Adds all of an object's triangles that are blended to the context's draw batch.
void solids_add_blended(const Solids *solids, int object);
// Draws the confined objects outside the windows. Back to front, every wall would be drawn in full.
void solids_draw_surroundings(const Solids *solids, Atlas *atlas);
