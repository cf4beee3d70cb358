// Wayland's presentation feedback, on an event queue that SDL's thread leaves alone.
#include "base/platform/clock.h"
#include "harness/window/onsets.h"

#include <SDL.h>
#include <glib.h>
#include <math.h>

#ifdef HAS_WAYLAND
#include "presentation-time.h"

#include <SDL_syswm.h>
#endif

#if defined(HAS_WAYLAND) && defined(SDL_VIDEO_DRIVER_WAYLAND)

// A compositor says nothing about a window that is hidden.
enum {
    PATIENCE_MICROSECONDS = 250000
};

typedef struct {
    struct wl_display *display;
    struct wl_surface *surface;
    struct wl_event_queue *queue;
    struct wp_presentation *presentation;
    struct wp_presentation_feedback *feedback;
    int clock;
    bool answered;
    double shown;
} WaylandOnsets;

static void take_clock(void *data, G_GNUC_UNUSED struct wp_presentation *from, uint32_t clock) {
    ((WaylandOnsets *)data)->clock = (int)clock;
}

static void take_global(void *data, struct wl_registry *registry, uint32_t name,
                        const char *interface, G_GNUC_UNUSED uint32_t version) {
    static const struct wp_presentation_listener listener = {take_clock};
    WaylandOnsets *onsets = data;
    if (onsets->presentation || !g_str_equal(interface, wp_presentation_interface.name))
        return;
    onsets->presentation = wl_registry_bind(registry, name, &wp_presentation_interface, 1);
    wp_presentation_add_listener(onsets->presentation, &listener, onsets);
}

static void ignore_removal(G_GNUC_UNUSED void *data, G_GNUC_UNUSED struct wl_registry *registry,
                           G_GNUC_UNUSED uint32_t name) {
}

static void close_wayland(void *state) {
    WaylandOnsets *onsets = state;
    g_clear_pointer(&onsets->presentation, wp_presentation_destroy);
    wl_event_queue_destroy(onsets->queue);
    g_free(onsets);
}

static void *open_wayland(struct SDL_Window *window) {
    static const struct wl_registry_listener listener = {take_global, ignore_removal};
    SDL_SysWMinfo system = {0};
    SDL_VERSION(&system.version);
    if (!SDL_GetWindowWMInfo(window, &system) || system.subsystem != SDL_SYSWM_WAYLAND)
        return NULL;
    struct wl_display *display = system.info.wl.display;
    WaylandOnsets *onsets = g_new(WaylandOnsets, 1);
    *onsets = (WaylandOnsets){display, system.info.wl.surface, wl_display_create_queue(display)};
    struct wl_display *wrapper = wl_proxy_create_wrapper(display);
    wl_proxy_set_queue((struct wl_proxy *)wrapper, onsets->queue);
    struct wl_registry *registry = wl_display_get_registry(wrapper);
    wl_proxy_wrapper_destroy(wrapper);
    wl_registry_add_listener(registry, &listener, onsets);
    wl_display_roundtrip_queue(display, onsets->queue); // brings the globals
    wl_display_roundtrip_queue(display, onsets->queue); // and then the clock
    wl_registry_destroy(registry);
    if (!onsets->presentation)
        g_clear_pointer(&onsets, close_wayland);
    return onsets;
}

static void ignore_output(G_GNUC_UNUSED void *data,
                          G_GNUC_UNUSED struct wp_presentation_feedback *from,
                          G_GNUC_UNUSED struct wl_output *output) {
}

// The compositor's clock need not be ours, so the time goes across as an age. Losing the processor
// between the readings of the two clocks would falsify it.
static double on_own_clock(int clock, double reading) {
    for (int attempt = 0;; attempt++) {
        gint64 before = g_get_monotonic_time();
        double age = clock_seconds_since(clock, reading);
        if (g_get_monotonic_time() - before < 50 || attempt == 9)
            return (double)before / G_USEC_PER_SEC - age;
    }
}

static void take_presented(void *data, G_GNUC_UNUSED struct wp_presentation_feedback *from,
                           uint32_t seconds_high, uint32_t seconds_low, uint32_t nanoseconds,
                           G_GNUC_UNUSED uint32_t refresh, G_GNUC_UNUSED uint32_t count_high,
                           G_GNUC_UNUSED uint32_t count_low, G_GNUC_UNUSED uint32_t flags) {
    WaylandOnsets *onsets = data;
    onsets->shown =
        on_own_clock(onsets->clock, ldexp(seconds_high, 32) + seconds_low + nanoseconds * 1e-9);
    onsets->answered = true;
}

static void take_discarded(void *data, G_GNUC_UNUSED struct wp_presentation_feedback *from) {
    ((WaylandOnsets *)data)->answered = true;
}

static void ask_for_feedback(void *state) {
    static const struct wp_presentation_feedback_listener listener = {ignore_output, take_presented,
                                                                      take_discarded};
    WaylandOnsets *onsets = state;
    onsets->answered = false;
    onsets->shown = NAN;
    onsets->feedback = wp_presentation_feedback(onsets->presentation, onsets->surface);
    wp_presentation_feedback_add_listener(onsets->feedback, &listener, onsets);
}

// The input thread reads the socket every 0.2 ms and fills this queue too. Reading it here as well
// would make that thread wait for this one.
static double wait_wayland(void *state) {
    WaylandOnsets *onsets = state;
    gint64 deadline = g_get_monotonic_time() + PATIENCE_MICROSECONDS;
    wl_display_flush(onsets->display);
    while (wl_display_dispatch_queue_pending(onsets->display, onsets->queue) >= 0 &&
           !onsets->answered && g_get_monotonic_time() < deadline)
        g_usleep(200);
    g_clear_pointer(&onsets->feedback, wp_presentation_feedback_destroy);
    return onsets->shown;
}

const OnsetMethod wayland_onsets = {"wayland-presentation", open_wayland, close_wayland,
                                    ask_for_feedback, wait_wayland};

#else

const OnsetMethod wayland_onsets = {0};

#endif
