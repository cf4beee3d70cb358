#include "harness/bench/private_display.h"

#include "base/platform/process.h"

struct PrivateDisplay {
    Process *server;
    char *display_before, *driver_before;
};

static void set_variable(const char *name, const char *value) {
    if (value)
        g_setenv(name, value, TRUE);
    else
        g_unsetenv(name);
}

static bool start_server(PrivateDisplay *display, Size screen) {
    g_autofree char *shape = g_strdup_printf("%dx%dx24", screen.width, screen.height);
    const char *arguments[] = {"Xvfb",    "-displayfd", "1",   "-nolisten", "tcp",
                               "-screen", "0",          shape, NULL};
    display->server = process_start_reading(arguments);
    if (!display->server)
        return false;
    char name[16] = ":";
    for (size_t i = 1; i + 1 < sizeof name && name[i - 1] != '\n'; i++)
        if (!process_read(display->server, name + i, 1, -1))
            return false;
    set_variable("DISPLAY", g_strchomp(name));
    set_variable("SDL_VIDEODRIVER", "x11");
    return true;
}

PrivateDisplay *private_display_open(Size screen, GError **error) {
    g_autoptr(PrivateDisplay) display = g_new0(PrivateDisplay, 1);
    display->display_before = g_strdup(g_getenv("DISPLAY"));
    display->driver_before = g_strdup(g_getenv("SDL_VIDEODRIVER"));
    if (start_server(display, screen))
        return g_steal_pointer(&display);
    fail_system(error, "this case needs Xvfb. Install xvfb.");
    return NULL;
}

void private_display_close(PrivateDisplay *display) {
    if (display->server) {
        process_terminate(display->server);
        process_free(display->server);
    }
    set_variable("DISPLAY", display->display_before);
    set_variable("SDL_VIDEODRIVER", display->driver_before);
    g_free(display->display_before);
    g_free(display->driver_before);
    g_free(display);
}
