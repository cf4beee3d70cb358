#include "harness/bench/keyboard.h"

#include "base/platform/process.h"

#include <SDL.h>

enum {
    KEY_CODE = 38 // A
};

// XTest is loaded on demand, so that only this benchmark needs it.
struct Keyboard {
    Process *server;
    char *display_before, *driver_before;
    void *library, *display;
    void *(*open_display)(const char *name);
    int (*close_display)(void *display);
    int (*flush)(void *display);
    int (*fake_key)(void *display, unsigned code, int down, unsigned long delay);
};

static void set_variable(const char *name, const char *value) {
    if (value)
        g_setenv(name, value, TRUE);
    else
        g_unsetenv(name);
}

static bool start_server(Keyboard *keyboard, Size screen) {
    g_autofree char *shape = g_strdup_printf("%dx%dx24", screen.width, screen.height);
    const char *arguments[] = {"Xvfb",    "-displayfd", "1",   "-nolisten", "tcp",
                               "-screen", "0",          shape, NULL};
    keyboard->server = process_start_reading(arguments);
    if (!keyboard->server)
        return false;
    char name[16] = ":";
    for (size_t i = 1; i + 1 < sizeof name && name[i - 1] != '\n'; i++)
        if (!process_read(keyboard->server, name + i, 1, -1))
            return false;
    set_variable("DISPLAY", g_strchomp(name));
    set_variable("SDL_VIDEODRIVER", "x11");
    return true;
}

static bool load_library(Keyboard *keyboard) {
    keyboard->library = SDL_LoadObject("libXtst.so.6");
    if (!keyboard->library)
        return false;
    *(void **)&keyboard->open_display = SDL_LoadFunction(keyboard->library, "XOpenDisplay");
    *(void **)&keyboard->close_display = SDL_LoadFunction(keyboard->library, "XCloseDisplay");
    *(void **)&keyboard->flush = SDL_LoadFunction(keyboard->library, "XFlush");
    *(void **)&keyboard->fake_key = SDL_LoadFunction(keyboard->library, "XTestFakeKeyEvent");
    return keyboard->open_display && keyboard->close_display && keyboard->flush &&
           keyboard->fake_key;
}

Keyboard *keyboard_open(Size screen, GError **error) {
    g_autoptr(Keyboard) keyboard = g_new0(Keyboard, 1);
    keyboard->display_before = g_strdup(g_getenv("DISPLAY"));
    keyboard->driver_before = g_strdup(g_getenv("SDL_VIDEODRIVER"));
    if (load_library(keyboard) && start_server(keyboard, screen))
        keyboard->display = keyboard->open_display(NULL);
    if (keyboard->display)
        return g_steal_pointer(&keyboard);
    fail_system(error, "timing the input needs Xvfb and XTest. Install xvfb and libxtst6.");
    return NULL;
}

void keyboard_close(Keyboard *keyboard) {
    g_clear_pointer(&keyboard->display, keyboard->close_display);
    if (keyboard->server) {
        process_terminate(keyboard->server);
        process_free(keyboard->server);
    }
    set_variable("DISPLAY", keyboard->display_before);
    set_variable("SDL_VIDEODRIVER", keyboard->driver_before);
    g_free(keyboard->display_before);
    g_free(keyboard->driver_before);
    g_free(keyboard);
}

void keyboard_tap(Keyboard *keyboard) {
    keyboard->fake_key(keyboard->display, KEY_CODE, true, 0);
    keyboard->fake_key(keyboard->display, KEY_CODE, false, 0);
    keyboard->flush(keyboard->display);
}
