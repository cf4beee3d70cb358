// Swaps a window's buffers, one frame at a time, and finds when each showed.
#pragma once

#include "harness/window/onsets.h"
#include "shaders/gl/device.h"

typedef struct {
    struct SDL_Window *window;
    Renderer *renderer;
    const OnsetMethod *method; // NULL where the end of the swap must do
    void *state;
    bool reported; // the display system timed the last frame
    double lag;    // from the end of its swap until it showed
} Swapper;

Swapper swapper_start(struct SDL_Window *window, Renderer *renderer);
// Stops asking the display system. Swapping still works.
void swapper_drop_method(Swapper *swapper);
// Returns once the frame shows, with that time on the monotonic clock.
double swapper_swap(Swapper *swapper);
const char *swapper_method_name(const Swapper *swapper);
