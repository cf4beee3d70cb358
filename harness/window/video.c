#include "harness/window/video.h"

#include "harness/window/wayland_seat.h"

#include <SDL.h>

// NULL leaves the choice to SDL.
static bool start(const char *driver) {
    // Ctrl-C must end the program, and not become an event that nobody reads.
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint("SDL_IME_SHOW_UI", "1"); // older headers have no name for it
    return SDL_VideoInit(driver) == 0;
}

// SDL falls back on drivers that show nothing, where a run would wait for ever.
static bool start_showing(const char *driver, GString *reasons) {
    const char *separator = reasons->len ? "; " : "";
    if (!start(driver)) {
        g_string_append_printf(reasons, "%s%s", separator, SDL_GetError());
        return false;
    }
    const char *found = SDL_GetCurrentVideoDriver();
    if (!g_str_equal(found, "offscreen") && !g_str_equal(found, "dummy") &&
        !g_str_equal(found, "evdev"))
        return true;
    g_string_append_printf(reasons, "%sonly its driver \"%s\" started", separator, found);
    SDL_VideoQuit();
    return false;
}

// An X server without other clients restarts after each, and refuses the next for a moment.
static bool start_x11_again(void) {
    const char *chosen = g_getenv("SDL_VIDEODRIVER");
    for (int i = 0; g_getenv("DISPLAY") && (!chosen || g_str_equal(chosen, "x11")) && i < 10; i++) {
        g_usleep(100000);
        if (start("x11"))
            return true;
    }
    return false;
}

bool video_start_display(GError **error) {
    g_autoptr(GString) reasons = g_string_new(NULL);
    // Nobody could answer on such a desktop, and some versions of SDL crash on it.
    bool seatless = wayland_lacks_seat();
    if (seatless)
        g_string_append(reasons, "the Wayland compositor has no seat for a keyboard or mouse");
    // Newer SDL tries nothing but X11 in a program that links GLEW.
    bool wayland = !seatless && (g_getenv("WAYLAND_DISPLAY") || g_getenv("WAYLAND_SOCKET"));
    return start_showing(seatless ? "x11" : NULL, reasons) ||
           (wayland && start_showing("wayland", reasons)) || start_x11_again() ||
           fail_system(error,
                       "there is no display to open a window on (SDL: %s). Run this on a desktop; "
                       "`pilot`, `view --out` and `replay --out` need none.",
                       reasons->str);
}

bool video_start_offscreen(void) {
    return start("offscreen");
}

void video_ask_for_opengl(void) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    // The renderer has depth buffers of its own.
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
}
