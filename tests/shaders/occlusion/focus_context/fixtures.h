// Small scenes under a filter graph, and what their pictures hold.
#pragma once

#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#include <string.h>

// For a scene that a test has built, whose names do not vary with the seed.
Compositor *graph_compositor(Scene *scene, const char *graph);
// From the scene's start, with the pointer in the middle.
Frame square_frame(const Scene *scene, int side);
Image *graph_picture(Scene *scene, const char *graph, int side);
// The first frame of a condition, written as for rig_settings.
Image *condition_picture(const char *assignments, int width, int height);

// The message with which `check` would refuse a condition, or NULL. Never freed.
const char *refusal_of(const Settings *settings);
void assert_refusal(const char *assignments, const char *part);

uint32_t colour_at(const Image *image, int x, int y); // as 0xRRGGBB
int count_colour(const Image *image, uint32_t colour);
// Printf into text that is never freed.
const char *spell(const char *format, ...) G_GNUC_PRINTF(1, 2);
