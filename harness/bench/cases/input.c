// The error of a key press's timestamp while frames take a known time. The presses go through a
// private X server, so that they take the path of real ones and reach no other program.
#include "base/numbers.h"
#include "base/random.h"
#include "harness/bench/bench.h"
#include "harness/bench/keyboard.h"
#include "harness/window/window.h"
#include "scenarios/scenario.h"

#include <math.h>

enum {
    PRESSES_A_ROUND = 20
};
static const Size SIZE = {320, 240};

typedef struct {
    Keyboard *keyboard;
    Settings *settings;
    double frame_seconds;
    int count, stamped;
    double *sent, *stamps;
} InputRun;

static gpointer press_keys(gpointer data) {
    InputRun *trial = data;
    Random random = random_stream(1, "presses");
    for (int i = 0; i < trial->count; i++) {
        g_usleep((gulong)random_between(&random, 15000, 60000));
        trial->sent[i] = window_clock();
        keyboard_tap(trial->keyboard);
    }
    return NULL;
}

// As in a trial, the drawing thread takes its events only between frames.
static bool draw_slowly(Window *window, void *data, GError **error) {
    InputRun *trial = data;
    g_autoptr(Scene) scene = scene_create(trial->settings, error);
    g_autoptr(Compositor) compositor =
        scene ? compositor_new(window_renderer(window), scene, trial->settings, error) : NULL;
    if (!compositor)
        return false;
    Frame frame = {SIZE.width, SIZE.height, scene->start};
    compositor_draw(compositor, &frame, SIZE.height);
    double start = window_present(window), give_up = start + 5 + 0.1 * trial->count;
    GThread *typist = g_thread_new("typist", press_keys, trial);
    while (trial->stamped < trial->count && start < give_up) {
        do {
            compositor_draw(compositor, &frame, SIZE.height);
            renderer_finish(window_renderer(window));
        } while (window_clock() < start + trial->frame_seconds);
        start = window_present(window);
        for (WindowEvent event;
             window_next_event(window, 0, &event) && event.kind != EVENT_TERMINATE;)
            if (event.kind == EVENT_INPUT && event.input.kind == INPUT_KEY_DOWN &&
                !event.input.repeat && trial->stamped < trial->count)
                trial->stamps[trial->stamped++] = event.input.time;
    }
    g_thread_join(typist);
    return trial->stamped == trial->count ||
           fail_system(error, "only %d of %d key presses arrived.", trial->stamped, trial->count);
}

// The baseline is the error that is allowed.
static bool measure(Bench *bench, double frame_ms, bool tail, Figures *figures, GError **error) {
    int count = PRESSES_A_ROUND * bench_rounds(bench);
    g_autoptr(Settings) settings = bench_settings(bench, NULL, NULL, error);
    g_autoptr(Keyboard) keyboard = settings ? keyboard_open(SIZE, error) : NULL;
    g_autofree double *sent = g_new0(double, count), *stamps = g_new0(double, count);
    InputRun trial = {keyboard, settings, frame_ms / 1000, count, .sent = sent, .stamps = stamps};
    if (!keyboard ||
        !window_run(&(WindowOptions){"Sightline bench", SIZE}, draw_slowly, &trial, error))
        return false;
    for (int i = 0; i < count; i++)
        stamps[i] = 1000 * fabs(stamps[i] - sent[i]);
    *figures = (Figures){numbers_quantile(stamps, count, tail ? 0.95 : 0.5), tail ? 3 : 1};
    return true;
}

static bool fast_median(Bench *bench, Figures *figures, GError **error) {
    return measure(bench, 10, false, figures, error);
}

static bool fast_tail(Bench *bench, Figures *figures, GError **error) {
    return measure(bench, 10, true, figures, error);
}

static bool slow_median(Bench *bench, Figures *figures, GError **error) {
    return measure(bench, 100, false, figures, error);
}

static bool slow_tail(Bench *bench, Figures *figures, GError **error) {
    return measure(bench, 100, true, figures, error);
}

const BenchCases input_cases = {(const BenchCase[]){
    {"input-10ms-median", "allowed", 1, .run = fast_median},
    {"input-10ms-p95", "allowed", 1, .run = fast_tail},
    {"input-100ms-median", "allowed", 1, .run = slow_median},
    {"input-100ms-p95", "allowed", 1, .run = slow_tail},
    {0},
}};
