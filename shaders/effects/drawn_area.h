// The part of a frame that can hold anything but the background, so that passes over the picture
// can spare the rest.
#pragma once

#include "shaders/culling/view.h"
#include "shaders/gl/quads.h"

enum {
    DRAWN_BANDS = 64
};

typedef struct {
    PixelRect bands[DRAWN_BANDS]; // from the bottom; they do not overlap, and any may be empty
} DrawnArea;

// Of the view's meshes, with a pixel's margin.
DrawnArea drawn_area_of(const View *view);
// Draws it with the quads' current pass. NULL stands for the whole target.
void drawn_area_draw(const DrawnArea *area, Quads *quads, const RenderTarget *target);
