// Ground as a grid of points, cut into tiles so that what is out of view can be left out.
#pragma once

#include "scenarios/scene/scene.h"

// Rows run along +X, and follow each other along +Z.
typedef struct {
    int columns, rows;
    vec3s *points;
} Ground;

Ground ground_new(int columns, int rows);
void ground_clear(Ground *ground);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ground, ground_clear)

// The colour of the ground, as sRGB.
typedef vec3s GroundColour(const void *data, vec3s point, vec3s normal);

void ground_add_tiles(Scene *scene, const Ground *ground, const char *name, GroundColour *tint,
                      const void *data);

// The colour at a share of the way through a list of 0xRRGGBB colours, which is cut down to 0 to 1.
vec3s colour_ramp(const uint32_t *colours, int count, float share);
