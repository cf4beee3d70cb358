#include "harness/window/offscreen.h"

#include "harness/window/video.h"

#include <SDL.h>

struct Offscreen {
    bool has_video;
    SDL_Window *window;
    SDL_GLContext context;
    Renderer *renderer;
};

static bool open_context(Offscreen *offscreen) {
    offscreen->has_video = true;
    video_ask_for_opengl();
    offscreen->window = SDL_CreateWindow("", 0, 0, 64, 64, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN);
    offscreen->context = offscreen->window ? SDL_GL_CreateContext(offscreen->window) : NULL;
    return offscreen->context != NULL;
}

static void close_context(Offscreen *offscreen) {
    g_clear_pointer(&offscreen->context, SDL_GL_DeleteContext);
    g_clear_pointer(&offscreen->window, SDL_DestroyWindow);
    if (offscreen->has_video)
        SDL_VideoQuit();
    offscreen->has_video = false;
}

// Where SDL or EGL cannot draw without a display, a hidden window on one serves.
static bool open_any_context(Offscreen *offscreen, GError **error) {
    if (video_start_offscreen() && open_context(offscreen))
        return true;
    g_autofree char *reason = g_strdup(SDL_GetError());
    close_context(offscreen);
    bool has_display = video_start_display(NULL);
    return (has_display && open_context(offscreen)) ||
           fail_system(error,
                       "cannot draw off screen with OpenGL 3.3 (%s), nor in a hidden window (%s). "
                       "Install an EGL driver, such as Mesa's (libegl1 and libgl1-mesa-dri), or "
                       "run this on a desktop or under xvfb-run.",
                       reason, has_display ? SDL_GetError() : "there is no display");
}

Offscreen *offscreen_open(GError **error) {
    g_autoptr(Offscreen) offscreen = g_new0(Offscreen, 1);
    if (open_any_context(offscreen, error))
        offscreen->renderer = renderer_new(error);
    return offscreen->renderer ? g_steal_pointer(&offscreen) : NULL;
}

void offscreen_close(Offscreen *offscreen) {
    g_clear_pointer(&offscreen->renderer, renderer_free);
    close_context(offscreen);
    g_free(offscreen);
}

Renderer *offscreen_renderer(Offscreen *offscreen) {
    return offscreen->renderer;
}
