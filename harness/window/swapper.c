#include "harness/window/swapper.h"

#include "shaders/gl/health.h"

#include <SDL.h>

#define FURTHEST_AHEAD 0.05 // a driver may give the start of a scan-out that is about to begin

static double now(void) {
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

Swapper swapper_start(struct SDL_Window *window, Renderer *renderer) {
    const OnsetMethod *const methods[] = {&wayland_onsets, &glx_onsets};
    SDL_GL_SetSwapInterval(1);
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
        void *state = methods[i]->open ? methods[i]->open(window) : NULL;
        if (state)
            return (Swapper){window, renderer, methods[i], state};
    }
    return (Swapper){window, renderer};
}

void swapper_drop_method(Swapper *swapper) {
    if (swapper->method)
        swapper->method->close(swapper->state);
    swapper->method = NULL;
}

double swapper_swap(Swapper *swapper) {
    const OnsetMethod *method = swapper->method;
    if (method && method->before_swap)
        method->before_swap(swapper->state);
    double began = now();
    SDL_GL_SwapWindow(swapper->window);
    // A swap is only queued, but drawing into the next buffer must wait until it has happened.
    if (!method && !swapper->renderer->software)
        back_buffer_fill(0, 0, 1, 0);
    renderer_finish(swapper->renderer);
    double swapped = now(), shown = method ? method->wait(swapper->state) : swapped;
    swapper->reported = method && shown >= began && shown <= now() + FURTHEST_AHEAD;
    if (!swapper->reported)
        shown = swapped;
    swapper->lag = shown - swapped;
    if (shown > now())
        g_usleep((gulong)(MAX(shown - now(), 0) * G_USEC_PER_SEC) + 1);
    return shown;
}

const char *swapper_method_name(const Swapper *swapper) {
    return swapper->method ? swapper->method->name : "swap-finish";
}
