// Frames in memory. All are decoded before a trial starts, so that none can be late or missing.
#pragma once

#include "base/io/image.h"

typedef struct {
    GPtrArray *frames; // of Image, all of one size; at least one
    double rate;       // a video file's frames a second; 0 for pictures
    char *key;         // what it was read from
} FrameSequence;

// The last sequence is kept, and given again while its files stay as they are.
FrameSequence *frame_sequence_from_pictures(const char *const *paths, int count, GError **error);
// `count` frames from frame `first` on; 0 for all. The video may have fewer.
FrameSequence *frame_sequence_from_video(const char *path, int first, int count, GError **error);
void frame_sequence_unref(FrameSequence *sequence);
