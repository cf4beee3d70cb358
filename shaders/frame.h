// What a picture is drawn from, and what it turns out to show.
#pragma once

#include "scenarios/scene/scene.h"

// All that varies between frames. The picture depends on nothing else, not on earlier frames.
typedef struct {
    int width, height;
    Viewpoint viewpoint;
    double time;   // seconds, for scene_set_time
    vec2s pointer; // pixels from the top left, for the searchlight
    vec2s shift;   // of the principal point from the middle, in pixels to the right and upwards
    int eye;       // in stereo, -1 for the left and 1 for the right; else 0
    const Viewpoint *pane_viewpoints; // in place of each pane's own; or NULL
} Frame;

typedef struct {
    bool in_view; // it would show if it were alone
    int pixels;   // how many pixels it shows in, directly or through something translucent
    vec2s centre; // the mean of those pixels
    float share;  // its mean share of their colour, 0 to 1
} ObjectVisibility;
