#include "harness/window/window.h"

#include "base/numbers.h"
#include "base/platform/signals.h"
#include "harness/window/eyes.h"
#include "harness/window/swapper.h"
#include "harness/window/video.h"
#include "shaders/gl/health.h"

#include <SDL.h>
#include <math.h>
#include <string.h>

// Waiting on the display's socket would miss events that the drawing thread happens to read from
// it, so the main thread polls. This interval bounds the delay of a stamp.
enum {
    POLL_MICROSECONDS = 200
};

enum {
    PATCH_SIDE = 48
};

struct Window {
    SDL_Window *handle;
    SDL_GLContext context;
    double stated_hz;
    int display_width;
    bool photodiode;
    bool (*work)(Window *window, void *data, GError **error);
    void *data;
    GError *error;

    // The drawing thread's own.
    Renderer *renderer;
    Overlay *overlay;
    const uint8_t *painted; // what the overlay holds
    WindowEyes *eyes;       // NULL while the format is plain
    Swapper swapper;

    GMutex lock; // guards the rest
    GCond arrived;
    GQueue events;
    Size size;
    Rectangle caret;
    vec2s pointer;
    bool own_pointer, pointer_known, unfocused, exposed, finished;
};

double window_clock(void) {
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static void take_event(Window *window, EventTranslator *translator, const SDL_Event *source) {
    Size points = {1, 1}, pixels = {1, 1};
    bool about_window = source->type == SDL_WINDOWEVENT;
    if (about_window) {
        SDL_GetWindowSize(window->handle, &points.width, &points.height);
        SDL_GL_GetDrawableSize(window->handle, &pixels.width, &pixels.height);
        translator->scale =
            (vec2s){{(float)pixels.width / points.width, (float)pixels.height / points.height}};
    }
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    WindowEvent event;
    if (about_window)
        window->size = pixels;
    if (about_window && source->window.event == SDL_WINDOWEVENT_FOCUS_GAINED)
        window->unfocused = false;
    window->exposed |= about_window && source->window.event == SDL_WINDOWEVENT_EXPOSED;
    if (!event_translate(translator, source, window_clock(), &event))
        return;
    window->pointer = translator->pointer;
    window->pointer_known |= source->type == SDL_MOUSEMOTION;
    window->unfocused |= event.kind == EVENT_FOCUS_LOST;
    g_queue_push_tail(&window->events, g_memdup2(&event, sizeof event));
    g_cond_signal(&window->arrived);
}

// An input method would swallow the letters that answer a trial, so it is on only for free text.
static void set_text_input(Rectangle caret, vec2s scale) {
    if (!caret.width) {
        SDL_StopTextInput();
        return;
    }
    SDL_StartTextInput();
    SDL_SetTextInputRect(&(SDL_Rect){(int)(caret.x / scale.x), (int)(caret.y / scale.y),
                                     (int)(caret.width / scale.x), (int)(caret.height / scale.y)});
}

static void pump_until_finished(Window *window, EventTranslator *translator) {
    Rectangle applied = {0};
    for (bool finished = false, was_hidden = false; !finished; g_usleep(POLL_MICROSECONDS)) {
        for (SDL_Event source; SDL_PollEvent(&source);)
            take_event(window, translator, &source);
        g_mutex_lock(&window->lock);
        Rectangle caret = window->caret;
        finished = window->finished;
        bool hidden = window->own_pointer;
        g_mutex_unlock(&window->lock);
        if (hidden != was_hidden)
            SDL_ShowCursor(hidden ? SDL_DISABLE : SDL_ENABLE);
        was_hidden = hidden;
        if (memcmp(&caret, &applied, sizeof caret) != 0)
            set_text_input(applied = caret, translator->scale);
    }
}

static gpointer work_with_context(gpointer data) {
    Window *window = data;
    if (SDL_GL_MakeCurrent(window->handle, window->context) != 0)
        fail_system(&window->error, "cannot draw from a second thread: %s.", SDL_GetError());
    else if ((window->renderer = renderer_new(&window->error)))
        window->overlay = overlay_new(&window->error);
    if (window->overlay) {
        window->swapper = swapper_start(window->handle, window->renderer);
        window->work(window, window->data, &window->error);
        swapper_drop_method(&window->swapper);
    }
    g_clear_pointer(&window->eyes, window_eyes_free);
    g_clear_pointer(&window->overlay, overlay_free);
    g_clear_pointer(&window->renderer, renderer_free);
    SDL_GL_MakeCurrent(window->handle, NULL);
    SDL_TLSCleanup();
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    window->finished = true;
    return NULL;
}

double window_stated_refresh(void) {
    SDL_DisplayMode mode;
    bool known = video_start_display(NULL) && SDL_GetDesktopDisplayMode(0, &mode) == 0;
    SDL_VideoQuit();
    SDL_Quit();
    return known && mode.refresh_rate > 0 ? (double)mode.refresh_rate : NAN;
}

// Leaves room for a title bar.
static Size fitted(Size size, int display) {
    SDL_Rect room;
    if (SDL_GetDisplayUsableBounds(display, &room) != 0 ||
        (size.width <= room.w && size.height <= room.h))
        return size;
    double scale = 0.92 * MIN((double)room.w / size.width, (double)room.h / size.height);
    return (Size){(int)(size.width * scale), (int)(size.height * scale)};
}

static bool open_window(Window *window, const WindowOptions *options, GError **error) {
    SDL_DisplayMode mode;
    if (!video_start_display(error))
        return false;
    if (SDL_GetDesktopDisplayMode(options->display, &mode) != 0)
        return fail_input(error, NOWHERE, "there is no display %d. Use 1 to %d.",
                          options->display + 1, SDL_GetNumVideoDisplays());
    window->display_width = mode.w;
    window->stated_hz = mode.refresh_rate > 0 ? (double)mode.refresh_rate : NAN;
    Size size = options->size.width ? options->size : (Size){mode.w, mode.h};
    if (options->size.width && !options->exact)
        size = fitted(size, options->display);
    Uint32 flags = SDL_WINDOW_OPENGL | SDL_WINDOW_ALLOW_HIGHDPI;
    flags |= options->size.width ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP;
    flags |= options->resizable ? SDL_WINDOW_RESIZABLE : 0;
    video_ask_for_opengl();
    int place = (int)SDL_WINDOWPOS_CENTERED_DISPLAY(options->display);
    window->handle = SDL_CreateWindow(options->title, place, place, size.width, size.height, flags);
    window->context = window->handle ? SDL_GL_CreateContext(window->handle) : NULL;
    if (!window->context)
        return fail_system(error,
                           "cannot open a window with OpenGL 3.3: %s. Update the graphics driver.",
                           SDL_GetError());
    SDL_GL_MakeCurrent(window->handle, NULL);
    SDL_StopTextInput();
    return true;
}

bool window_run(const WindowOptions *options,
                bool (*work)(Window *window, void *data, GError **error), void *data,
                GError **error) {
    Window window = {.work = work, .data = data, .photodiode = options->photodiode};
    g_mutex_init(&window.lock);
    g_cond_init(&window.arrived);
    if (open_window(&window, options, &window.error)) {
        EventTranslator translator = {0};
        take_event(&window, &translator, &(SDL_Event){.type = SDL_WINDOWEVENT});
        window.display_width = (int)lroundf(window.display_width * translator.scale.x);
        signals_catch_stop();
        GThread *thread = g_thread_new("drawing", work_with_context, &window);
        pump_until_finished(&window, &translator);
        g_thread_join(thread);
    }
    g_queue_clear_full(&window.events, g_free);
    g_clear_pointer(&window.context, SDL_GL_DeleteContext);
    g_clear_pointer(&window.handle, SDL_DestroyWindow);
    SDL_VideoQuit();
    SDL_Quit();
    g_cond_clear(&window.arrived);
    g_mutex_clear(&window.lock);
    if (window.error)
        g_propagate_error(error, window.error);
    return !window.error;
}

bool window_next_event(Window *window, double until, WindowEvent *event) {
    const double signal_check = 0.1;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    for (;;) {
        g_autofree WindowEvent *next = g_queue_pop_head(&window->events);
        double now = window_clock();
        *event = next ? *next : (WindowEvent){EVENT_TERMINATE, {.time = now}};
        if (next && window->eyes && window_eyes_take(window->eyes, event, window->size) &&
            g_queue_is_empty(&window->events))
            g_queue_push_tail(
                &window->events,
                g_memdup2(&(WindowEvent){EVENT_EXPOSED, {.time = now}}, sizeof *event));
        if (next || signals_stop_requested())
            return true;
        if (now >= until)
            return false;
        g_cond_wait_until(&window->arrived, &window->lock,
                          (gint64)ceil(MIN(until, now + signal_check) * G_USEC_PER_SEC));
    }
}

bool window_set_format(Window *window, DisplayFormat format, GError **error) {
    if (window->eyes && window_eyes_have_format(window->eyes, format))
        return true;
    g_clear_pointer(&window->eyes, window_eyes_free);
    window->painted = NULL;
    if (!format_is_plain(format))
        window->eyes = window_eyes_new(window->renderer, format, error);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    window->own_pointer = window->eyes && format_is_split(format);
    return window->eyes || format_is_plain(format);
}

int window_display_width(Window *window) {
    return window->display_width;
}

Size window_size(Window *window) {
    Size whole = window_whole_size(window);
    return window->eyes ? window_eyes_size(window->eyes, whole) : whole;
}

Size window_whole_size(Window *window) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    return window->size;
}

void window_find_pointer(Window *window, vec2s *pointer) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    if (window->pointer_known)
        *pointer = window->eyes ? window_eyes_place(window->eyes, window->pointer, window->size)
                                : window->pointer;
}

bool window_has_focus(Window *window) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    return !window->unfocused;
}

void window_accept_text(Window *window, Rectangle caret) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
    window->caret = caret;
}

Renderer *window_renderer(Window *window) {
    return window->renderer;
}

void window_paint(Window *window, const Painting *painting, Size size) {
    bool fresh = painting->changed || painting->pixels != window->painted;
    if (fresh)
        overlay_update(window->overlay, painting->pixels, size.width, size.height, painting->parts,
                       painting->part_count);
    window->painted = painting->pixels;
    if (window->eyes)
        window_eyes_paint(window->eyes, window->overlay, painting->right, fresh);
    else
        overlay_draw(window->overlay);
}

double window_present_frame(Window *window, bool stimulus) {
    if (window->own_pointer) {
        vec2s pointer = XY(NAN, NAN);
        window_find_pointer(window, &pointer);
        window_eyes_draw_pointer(window->eyes, pointer, window_size(window));
    }
    if (window->photodiode)
        back_buffer_fill(0, window_whole_size(window).height - PATCH_SIDE, PATCH_SIDE,
                         stimulus ? 1 : 0);
    return swapper_swap(&window->swapper);
}

double window_present(Window *window) {
    return window_present_frame(window, false);
}

static double present_blank(Window *window) {
    overlay_clear(glms_vec3_zero());
    return window_present(window);
}

// Until then swaps wait for nothing, or for a timeout, and the size may not be the final one.
static void wait_until_shown(Window *window) {
    const double patience = 3;
    double deadline = window_clock() + patience;
    for (bool shown = false; !shown && present_blank(window) < deadline; g_usleep(1000)) {
        G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&window->lock);
        shown = window->exposed ||
                (window->swapper.method == &wayland_onsets && window->swapper.reported);
    }
}

Refresh window_measure_refresh(Window *window) {
    enum {
        WARM_UP = 5,
        FRAMES = 25
    };
    wait_until_shown(window);
    double intervals[FRAMES], lags[FRAMES], last = 0;
    int reported = 0;
    for (int i = -WARM_UP; i < FRAMES; i++) {
        double now = present_blank(window);
        intervals[MAX(i, 0)] = now - last;
        lags[MAX(i, 0)] = window->swapper.lag;
        reported += i >= 0 && window->swapper.reported;
        last = now;
    }
    if (reported <= FRAMES / 2)
        swapper_drop_method(&window->swapper);
    Refresh refresh = {window->stated_hz, 1 / MAX(numbers_quantile(intervals, FRAMES, 0.5), 1e-6)};
    refresh.vsync =
        SDL_GL_GetSwapInterval() != 0 &&
        (isnan(refresh.stated_hz) ? refresh.measured_hz < 250
                                  : fabs(refresh.measured_hz / refresh.stated_hz - 1) < 0.1);
    refresh.spread =
        numbers_quantile(intervals, FRAMES, 0.9) - numbers_quantile(intervals, FRAMES, 0.1);
    refresh.lag = window->swapper.method ? numbers_quantile(lags, FRAMES, 0.5) : NAN;
    refresh.onset_method = swapper_method_name(&window->swapper);
    refresh.video_driver = g_intern_string(SDL_GetCurrentVideoDriver());
    return refresh;
}
