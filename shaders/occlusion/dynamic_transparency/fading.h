// Surface, object and region granularity: whole triangles turn translucent, and no mask is drawn.
#pragma once

#include "shaders/occlusion/dynamic_transparency/shapes.h"
#include "shaders/occlusion/layers.h"

typedef struct Fading Fading;

Fading *fading_new(RenderContext *context, const TransparencyOptions *options, Shapes *shapes);

// Decides what fades among the sorted items, and takes those that stay opaque off the list.
void fading_plan(Fading *fading, Layers *layers);
void fading_draw(const Fading *fading, const Layers *layers);
