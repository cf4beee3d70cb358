// Finds in which order bent rays meet two slices, by going down to smaller ones until it is plain.
#pragma once

#include "shaders/sorting/clusters.h"

// Both are indexed by whether the first is behind.
typedef struct {
    double votes[2];  // about a pixel each
    PixelRect met[2]; // holds the pixels whose rays meet them in that order
} Poll;

typedef struct Polls Polls;

Polls *polls_new(const Loaves *loaves);
void polls_free(Polls *polls);

// Slices that come within `border` pixels of each other get a small vote. Answers are kept for the
// frame, and found again only if the pair is asked about the same way round.
Poll polls_ask(Polls *polls, SortItem first, SortItem second, int border);

// For boxes in the world that are so close that their bent boxes meet. A plane may still lie
// between them, and the rays there tell which way they cross it. Unless NULL, `overlap` is cleared
// if no such ray meets both.
bool polls_behind_in_world(const SceneRenderer *stage, Bounds first, Bounds second, bool *overlap);
