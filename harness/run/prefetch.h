// Reads and prepares the next trial's pictures on a thread of its own, while the participant is
// busy with something else. It holds one trial's worth, however long the list is.
#pragma once

#include "harness/window/size.h"
#include "trials/session/progress.h"

typedef struct Prefetch Prefetch;

Prefetch *prefetch_new(void);
void prefetch_free(Prefetch *prefetch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Prefetch, prefetch_free)

// Chooses what comes after the page or the trial in hand, for a window of this size. Clips are
// chosen only on a page: decoding one would take the processor from the trial's own frames.
void prefetch_choose(Prefetch *prefetch, const Progress *progress, bool in_trial, Size window);
// Sets to work on it, and returns at once.
void prefetch_start(Prefetch *prefetch);
