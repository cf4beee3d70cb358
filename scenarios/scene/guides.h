// Lines that a response lays into a scene, such as a gauge figure. They are projected as the scene
// is, but are never lit, hidden or shadowed, so they tell nothing about its surfaces.
#pragma once

#include "scenarios/scene/scene.h"

enum {
    MOST_GUIDE_LINES = 96
};

// The white edge on each side of a line, in the unit of its width.
#define GUIDE_OUTLINE 0.0007f

typedef struct {
    vec3s from, to;
    vec3s colour; // sRGB
    float width;  // as a share of the picture's shorter side
} GuideLine;

// Later lines cover earlier ones. They may change between frames.
typedef struct {
    GuideLine lines[MOST_GUIDE_LINES];
    int count;
} Guides;

// Gives a scene that has not been loaded an empty set.
Guides *scene_add_guides(Scene *scene);
Guides *scene_guides(const Scene *scene); // or NULL
void guides_add(Guides *guides, GuideLine line);
