// Where in the frame each node of a graph has work to do. Going forwards finds the rectangles that
// can hold a node's fragments, and going back finds which parts of those any leaf asks about.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/occlusion/focus_context/graph.h"
#include "shaders/technique.h"

typedef struct {
    PixelRect buffers[ALL_BUFFERS];              // given: where each has fragments
    PixelRect sides[MOST_NODES][2][ALL_BUFFERS]; // focus, then context
    PixelRect needed[MOST_NODES][ALL_BUFFERS];   // other than by a plain leaf
    PixelRect shown;
} Regions;

void regions_find(Regions *regions, const Graph *graph, const Frame *frame);

// In pixels from the bottom left.
vec2s lens_centre(const GraphNode *lens, const Frame *frame);
PixelRect lens_area(const GraphNode *lens, const Frame *frame);
