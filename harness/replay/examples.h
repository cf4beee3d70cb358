// Pictures of the stimuli, for the report's methods section.
#pragma once

#include "harness/replay/playback.h"

// A small PNG file of a picture.
GBytes *example_png(const Image *picture);
// Replays a first frame of each task and condition that has no picture yet, and stores it.
// `participant` may be NULL.
bool examples_replay(Renderer *renderer, const Registries *registries, Store *store,
                     const char *participant, char **assignments, GError **error);
