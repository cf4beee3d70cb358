// `view` in a window: move about each preview, and step from one to the next.
#pragma once

#include "harness/view/preview.h"
#include "harness/window/window.h"

typedef struct {
    // Reads the previews again, into the arena, when their files have been saved.
    bool (*load)(Arena *arena, const void *request, Previews *previews, GError **error);
    const void *request;
    Previews previews; // to start with
} Browsing;

// The work for window_run, whose data is a Browsing. Once it has shown something, an error shows
// in the window, until a file is saved again.
bool browser_run(Window *window, void *data, GError **error);
