// The pane beside the live picture that shows a bending camera from above, and edits its turns.
#pragma once

#include "harness/run/presentation.h"

typedef struct Overhead Overhead;

// Whether a trial has rays to show.
bool overhead_applies(const Trial *trial);
// The part of a window that the pane leaves to the presentation.
Size overhead_leaves(Size window);

// Edits go into `edits`, and into the presentation's compositor, which the pane replaces as it
// needs.
Overhead *overhead_new(Renderer *renderer, Presentation *presentation, Size window, Settings *edits,
                       GError **error);
void overhead_free(Overhead *overhead);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Overhead, overhead_free)

// True if the input was for the pane. An edit takes over what the navigator has steered.
bool overhead_handle(Overhead *overhead, const Input *input, Navigator *navigator);
// Into the window's back buffer.
void overhead_draw(Overhead *overhead, const Frame *frame);
