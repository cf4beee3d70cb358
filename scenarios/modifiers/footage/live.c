#include "scenarios/modifiers/footage/live.h"

#include "scenarios/modifiers/footage/ffmpeg.h"

static const double LONGEST_PAUSE = 1; // seconds between pictures that pass without a warning

// The reader fills one picture while the renderer has another, and they swap through a third.
struct Live {
    int number, width, height; // as asked for
    Ffmpeg *ffmpeg;
    GThread *reader;
    GMutex lock;
    Image *filling, *waiting, *taken;
    int64_t waiting_serial, taken_serial;
    int stopped; // atomic
};

// Meanwhile the participant sees the last picture, which is another condition: so it warns.
static bool await_picture(Live *live) {
    g_autoptr(GError) error = NULL;
    int64_t since = g_get_monotonic_time();
    bool came = ffmpeg_read(live->ffmpeg, &live->filling, &error);
    double pause = (double)(g_get_monotonic_time() - since) / G_USEC_PER_SEC;
    if (g_atomic_int_get(&live->stopped) || (came && pause <= LONGEST_PAUSE))
        return came;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *clock = g_date_time_format(now, "%T");
    if (came)
        g_printerr("warning: camera %d gave no picture for %.0f s until %s, so its last one stood "
                   "still. Check its connection.\n",
                   live->number, pause, clock);
    else
        g_printerr("warning: camera %d has stopped, as noticed at %s. Its last picture stays until "
                   "a trial starts it again. %s\n",
                   live->number, clock, error ? error->message : "Check its connection.");
    return came;
}

static gpointer read_on(gpointer data) {
    Live *live = data;
    while (!g_atomic_int_get(&live->stopped) && await_picture(live)) {
        G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&live->lock);
        Image *filled = live->filling;
        live->filling = live->waiting;
        live->waiting = filled;
        live->waiting_serial++;
    }
    g_atomic_int_set(&live->stopped, true);
    return NULL;
}

static void clear(gpointer data) {
    Live *live = data;
    g_atomic_int_set(&live->stopped, true);
    g_clear_pointer(&live->reader, g_thread_join);
    g_clear_pointer(&live->ffmpeg, ffmpeg_close);
    g_mutex_clear(&live->lock);
    image_free(live->filling);
    image_free(live->waiting);
    image_free(live->taken);
}

void live_unref(Live *live) {
    g_atomic_rc_box_release_full(live, clear);
}

static Live *start(int number, int width, int height, GError **error) {
    Live *live = g_atomic_rc_box_new(Live);
    *live = (Live){number, width, height, ffmpeg_open_camera(number, width, height, error)};
    g_mutex_init(&live->lock);
    if (!live->ffmpeg || !ffmpeg_read(live->ffmpeg, &live->taken, error)) {
        if (error && !*error)
            fail_input(error, NOWHERE, "camera %d gives no picture. Check its connection.", number);
        live_unref(live);
        return NULL;
    }
    live->filling = image_new(live->taken->width, live->taken->height);
    live->waiting = image_new(live->taken->width, live->taken->height);
    live->reader = g_thread_new("camera", read_on, live);
    return live;
}

Live *live_open(int number, int width, int height, GError **error) {
    static GMutex lock;
    static Live *running;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (running && (running->number != number || running->width != width ||
                    running->height != height || g_atomic_int_get(&running->stopped)))
        g_clear_pointer(&running, live_unref);
    if (!running)
        running = start(number, width, height, error);
    return running ? g_atomic_rc_box_acquire(running) : NULL;
}

const Image *live_take(Live *live, bool newest, int64_t *serial) {
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&live->lock);
    if (newest && live->waiting_serial > live->taken_serial) {
        Image *spent = live->taken;
        live->taken = live->waiting;
        live->waiting = spent;
        live->taken_serial = live->waiting_serial;
    }
    *serial = live->taken_serial;
    return live->taken;
}
