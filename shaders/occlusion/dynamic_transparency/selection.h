// Which targets a frame reveals, and which other objects must be blended over them.
#pragma once

#include "shaders/occlusion/dynamic_transparency/shapes.h"
#include "shaders/occlusion/dynamic_transparency/solids.h"

typedef struct {
    const TransparencyOptions *options;
    RenderContext *context;
    Layers *layers;
    Solids *solids;
    Shapes *shapes;    // or NULL, if the masks need none
    Octagon *outlines; // for each object in view
    Reveal *by_object;
    Octagon *masks; // of the targets so far, on the way through the items
} Selection;

void selection_create(Selection *self, RenderContext *context, const TransparencyOptions *options,
                      Layers *layers, Solids *solids, Shapes *shapes);

// Gives the layers their items: the targets in view, the glass, and whatever may lie in front of a
// target.
void selection_list_items(Selection *self);
// After sorting, at pixel granularity: takes out of the order what no mask precedes, which is
// opaque, and the targets that need neither their mask nor their share.
void selection_drop_opaque(Selection *self);
// Copies out what goes through the atlas, in the order of the items, and gives the number.
int selection_list_reveals(const Selection *self, Reveal *reveals);
