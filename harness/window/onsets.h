// When a frame reached the display, as the display system itself reports it.
#pragma once

#include <stdbool.h>

struct SDL_Window;

// All of it runs on the drawing thread, with the window's context current.
typedef struct {
    const char *name;                         // as it is stored
    void *(*open)(struct SDL_Window *window); // NULL where the system lacks this
    void (*close)(void *state);
    void (*before_swap)(void *state); // may be NULL
    // Waits until the swapped frame shows, and gives that time on the monotonic clock; or NaN.
    double (*wait)(void *state);
} OnsetMethod;

extern const OnsetMethod wayland_onsets, glx_onsets;
