// Frames in memory. All are decoded before a trial starts, so that none can be late or missing.
#pragma once

#include "base/io/image.h"

typedef struct {
    GPtrArray *frames; // of Image, all of one size; at least one
    // These are for a video file, and otherwise 0.
    double *times; // when each frame starts, in seconds from the first, and when the last one ends
    double rate;   // frames a second; their mean, if the rate varies
    int stored_width, stored_height; // before its pixels were made square
    char *key;                       // what it was read from
    bool is_stimulus;
} FrameSequence;

// The last sequence is kept, and given again while its files stay as they are.
FrameSequence *frame_sequence_from_pictures(const char *const *paths, int count, GError **error);
// `count` frames from frame `first` on; 0 for all. The video may have fewer.
FrameSequence *frame_sequence_from_video(const char *path, int first, int count, GError **error);
// A whole video that is itself the stimulus, and so may take a third of the machine's memory.
FrameSequence *frame_sequence_from_clip(const char *path, GError **error);
void frame_sequence_unref(FrameSequence *sequence);

// The frame that shows at a time, at `rate` frames a second, or with 0 at a video's own times.
int frame_sequence_index(const FrameSequence *sequence, double seconds, double rate, bool loops);
