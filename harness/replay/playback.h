// A stored trial, set up again and drawn as it was at any moment.
#pragma once

#include "db/read/recordings.h"
#include "harness/run/presentation.h"
#include "trials/protocol/reader.h"

typedef struct {
    Arena *arena;
    const Recording *recording;
    Presentation *presentation;
    double length; // seconds
    int inputs_taken, frames_taken;
    double input_time;
} Playback;

// `assignments` (KEY=VALUE, or NULL) replace stored settings, for files that have moved.
Playback *playback_open(Renderer *renderer, const Registries *registries, Store *store,
                        const AttemptKey *key, char **assignments, GError **error);
void playback_close(Playback *playback);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Playback, playback_close)

Frame playback_frame(const Playback *playback, int number);
Image *playback_picture(Playback *playback, double time);
