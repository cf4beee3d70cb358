// The error of a key press's timestamp while frames take a known time. The presses go through a
// private X server, so that they take the path of real ones and reach no other program.
#include "base/numbers.h"
#include "base/random.h"
#include "harness/bench/bench.h"
#include "harness/bench/private_display.h"
#include "harness/window/window.h"
#include "scenarios/scenario.h"

#include <SDL.h>
#include <math.h>

enum {
    PRESSES_A_ROUND = 20,
    KEY_CODE = 38 // A
};
static const Size SIZE = {320, 240};

// XTest is loaded on demand, so that only this benchmark needs it.
typedef struct {
    PrivateDisplay *server;
    void *library, *display;
    void *(*open_display)(const char *name);
    int (*close_display)(void *display);
    int (*flush)(void *display);
    int (*fake_key)(void *display, unsigned code, int down, unsigned long delay);
} Keyboard;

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

static void keyboard_close(Keyboard *keyboard) {
    g_clear_pointer(&keyboard->display, keyboard->close_display);
    g_clear_pointer(&keyboard->server, private_display_close);
    g_free(keyboard);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Keyboard, keyboard_close)

static Keyboard *keyboard_open(Size screen, GError **error) {
    g_autoptr(Keyboard) keyboard = g_new0(Keyboard, 1);
    if (load_library(keyboard) && (keyboard->server = private_display_open(screen, NULL)))
        keyboard->display = keyboard->open_display(NULL);
    if (keyboard->display)
        return g_steal_pointer(&keyboard);
    fail_system(error, "timing the input needs Xvfb and XTest. Install xvfb and libxtst6.");
    return NULL;
}

static void keyboard_tap(Keyboard *keyboard) {
    keyboard->fake_key(keyboard->display, KEY_CODE, true, 0);
    keyboard->fake_key(keyboard->display, KEY_CODE, false, 0);
    keyboard->flush(keyboard->display);
}

typedef struct {
    Keyboard *keyboard;
    Settings *settings;
    double frame_seconds;
    int count, stamped;
    double *sent, *stamps;
} InputRun;

static gpointer press_keys(gpointer data) {
    InputRun *run = data;
    Random random = random_stream(1, "presses");
    for (int i = 0; i < run->count; i++) {
        g_usleep((gulong)random_between(&random, 15000, 60000));
        run->sent[i] = window_clock();
        keyboard_tap(run->keyboard);
    }
    return NULL;
}

// As in a trial, the drawing thread takes its events only between frames.
static bool draw_slowly(Window *window, void *data, GError **error) {
    InputRun *run = data;
    g_autoptr(Scene) scene = scene_create(run->settings, error);
    g_autoptr(Compositor) compositor =
        scene ? compositor_new(window_renderer(window), scene, run->settings, error) : NULL;
    if (!compositor)
        return false;
    Frame frame = {SIZE.width, SIZE.height, scene->start};
    compositor_draw(compositor, &frame, SIZE.height);
    double start = window_present(window), give_up = start + 5 + 0.1 * run->count;
    GThread *typist = g_thread_new("typist", press_keys, run);
    while (run->stamped < run->count && start < give_up) {
        do {
            compositor_draw(compositor, &frame, SIZE.height);
            renderer_finish(window_renderer(window));
        } while (window_clock() < start + run->frame_seconds);
        start = window_present(window);
        for (WindowEvent event;
             window_next_event(window, 0, &event) && event.kind != EVENT_TERMINATE;)
            if (event.kind == EVENT_INPUT && event.input.kind == INPUT_KEY_DOWN &&
                !event.input.repeat && run->stamped < run->count)
                run->stamps[run->stamped++] = event.input.time;
    }
    g_thread_join(typist);
    return run->stamped == run->count ||
           fail_system(error, "only %d of %d key presses arrived.", run->stamped, run->count);
}

typedef struct {
    double frame_ms, quantile, allowed_ms;
} Goal;

static bool measure(Bench *bench, Figures *figures, GError **error) {
    const Goal *goal = bench_parameters(bench);
    int count = PRESSES_A_ROUND * bench_rounds(bench);
    g_autoptr(Settings) settings = bench_settings(bench, NULL, NULL, error);
    g_autoptr(Keyboard) keyboard = settings ? keyboard_open(SIZE, error) : NULL;
    g_autofree double *sent = g_new0(double, count), *stamps = g_new0(double, count);
    InputRun run = {keyboard, settings,     goal->frame_ms / 1000,
                    count,    .sent = sent, .stamps = stamps};
    if (!keyboard ||
        !window_run(&(WindowOptions){"Sightline bench", SIZE}, draw_slowly, &run, error))
        return false;
    for (int i = 0; i < count; i++)
        stamps[i] = 1000 * fabs(stamps[i] - sent[i]);
    *figures = (Figures){numbers_quantile(stamps, count, goal->quantile), goal->allowed_ms};
    return true;
}

const BenchCases input_cases = {(const BenchCase[]){
    {"input-10ms-median", "allowed", 1, .run = measure, &(Goal){10, 0.5, 1}},
    {"input-10ms-p95", "allowed", 1, .run = measure, &(Goal){10, 0.95, 3}},
    {"input-100ms-median", "allowed", 1, .run = measure, &(Goal){100, 0.5, 1}},
    {"input-100ms-p95", "allowed", 1, .run = measure, &(Goal){100, 0.95, 3}},
    {0},
}};
