#include "harness/window/offscreen.h"

#include "harness/window/window.h"

#include <SDL.h>

struct Offscreen {
    bool has_video;
    SDL_Window *window;
    SDL_GLContext context;
    Renderer *renderer;
};

static bool open_context(Offscreen *offscreen) {
    // Ctrl-C must end the program, and not become an event that nobody reads.
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    offscreen->has_video = SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    SDL_ResetHint(SDL_HINT_VIDEODRIVER);
    if (!offscreen->has_video)
        return false;
    window_ask_for_opengl();
    offscreen->window = SDL_CreateWindow("", 0, 0, 64, 64, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    offscreen->context = offscreen->window ? SDL_GL_CreateContext(offscreen->window) : NULL;
    return offscreen->context != NULL;
}

Offscreen *offscreen_open(GError **error) {
    g_autoptr(Offscreen) offscreen = g_new0(Offscreen, 1);
    if (!open_context(offscreen)) {
        fail_system(error,
                    "cannot draw off screen with OpenGL 3.3: %s. Install an EGL driver, such as "
                    "Mesa's (libegl1 and libgl1-mesa-dri).",
                    SDL_GetError());
        return NULL;
    }
    offscreen->renderer = renderer_new(error);
    return offscreen->renderer ? g_steal_pointer(&offscreen) : NULL;
}

void offscreen_close(Offscreen *offscreen) {
    g_clear_pointer(&offscreen->renderer, renderer_free);
    g_clear_pointer(&offscreen->context, SDL_GL_DeleteContext);
    g_clear_pointer(&offscreen->window, SDL_DestroyWindow);
    if (offscreen->has_video)
        SDL_QuitSubSystem(SDL_INIT_VIDEO);
    g_free(offscreen);
}

Renderer *offscreen_renderer(Offscreen *offscreen) {
    return offscreen->renderer;
}
