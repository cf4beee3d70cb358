#include "harness/window/wayland_seat.h"

#ifdef HAS_WAYLAND
#include <glib.h>
#include <wayland-client.h>

static void note_seat(void *found, G_GNUC_UNUSED struct wl_registry *registry,
                      G_GNUC_UNUSED uint32_t name, const char *interface,
                      G_GNUC_UNUSED uint32_t version) {
    *(bool *)found |= g_str_equal(interface, wl_seat_interface.name);
}

static void skip_removal(G_GNUC_UNUSED void *data, G_GNUC_UNUSED struct wl_registry *registry,
                         G_GNUC_UNUSED uint32_t name) {
}

bool wayland_lacks_seat(void) {
    static const struct wl_registry_listener listener = {note_seat, skip_removal};
    // An inherited socket serves only once.
    bool named = g_getenv("WAYLAND_DISPLAY") && !g_getenv("WAYLAND_SOCKET"), found = false;
    struct wl_display *display = named ? wl_display_connect(NULL) : NULL;
    if (!display)
        return false;
    struct wl_registry *registry = wl_display_get_registry(display);
    wl_registry_add_listener(registry, &listener, &found);
    wl_display_roundtrip(display);
    wl_registry_destroy(registry);
    wl_display_disconnect(display);
    return !found;
}

#else

bool wayland_lacks_seat(void) {
    return false;
}

#endif
