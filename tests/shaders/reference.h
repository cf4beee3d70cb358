// Dynamic transparency by brute force: at each pixel, every object's frontmost surface is found by
// a ray, and they are blended one by one in order of depth.
#pragma once

#include "shaders/renderer.h"

enum {
    REFERENCE_MOST_OBJECTS = 64
};

// For the outline mask at pixel granularity, under a pinhole. Objects' colours come from pictures
// of each alone. Where a ray and that picture disagree about an edge, the pixel's alpha is 0.
// Beside a target, in its border, the depth of its centre stands for its own.
Image *reference_picture(const Scene *scene, const char *assignments, const Frame *frame);

// Another camera.
typedef struct {
    const char *camera; // its assignments
    // For each object, a number that rises along the pixel's ray; or INFINITY.
    void (*find_depths)(void *data, int x, int y, float *depths);
    void *data;
} ReferenceRays;

// The border must be 0.
Image *reference_picture_along(const Scene *scene, const char *assignments, const Frame *frame,
                               ReferenceRays rays);
