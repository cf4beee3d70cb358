// The wait between trials of two 1920x1080 pictures: from the end of one to the first frame of the
// next, with the answer stored, in a real window on a private X server.
#include "base/io/output.h"
#include "base/numbers.h"
#include "harness/bench/bench.h"
#include "harness/bench/private_display.h"
#include "harness/run/presentation.h"
#include "harness/run/trial_run.h"
#include "harness/study/study.h"
#include "harness/study/temporary_folder.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    ROWS = 3 // so that no trial has the pictures of the last
};

// Each trial ends at its time limit, which is about as soon as anyone has compared two pictures.
static const char PROTOCOL[] =
    "repetitions: %d\ntrial_list: rows.csv\nvariables: [row]\nshuffle: false\n"
    "settings: {scenario: image, image.fit: %s, trial.self_paced: false, trial.time_limit: 1}\n"
    "tasks:\n  pick:\n    prompt: Which?\n    response: pane\n    panes:\n"
    "      - {name: a, settings: {image.file: \"{row}a.png\"}}\n"
    "      - {name: b, settings: {image.file: \"{row}b.png\"}}\n";

typedef struct {
    SessionDescription session;
    GArray *waits;
    double frame; // seconds
} WaitRun;

static bool write_study(Arena *arena, const char *folder, const char *protocol, GError **error) {
    g_autoptr(Image) image = image_new(WIDTH, HEIGHT);
    for (int file = 0; file < 2 * ROWS; file++) {
        for (int i = 0; i < 4 * WIDTH * HEIGHT; i++)
            image->pixels[i] =
                i % 4 == 3 ? 255 : (uint8_t)(i % (4 * WIDTH) / (9 + file) ^ i / (16 * WIDTH));
        if (!image_write_png(
                image, arena_format(arena, "%s/%d%c.png", folder, file / 2, "ab"[file % 2]), error))
            return false;
    }
    const char rows[] = "row\n0\n1\n2\n";
    return output_write_file(arena_format(arena, "%s/rows.csv", folder), rows, strlen(rows),
                             error) &&
           output_write_file(arena_format(arena, "%s/study.yaml", folder), protocol,
                             strlen(protocol), error);
}

// Of a trial that is under way, and no shorter than a usual display's.
static bool time_frame(Window *window, Trial *trial, double *seconds, GError **error) {
    g_autoptr(Presentation) shown =
        presentation_new(window_renderer(window), trial, window_size(window), error);
    double times[9];
    for (size_t i = 0; shown && i < G_N_ELEMENTS(times); i++) {
        double start = window_clock();
        Frame frame = presentation_first_frame(shown);
        Painting painting = form_paint(shown->form, 0);
        compositor_draw(shown->compositor, &frame, shown->size.height);
        window_paint(window, &painting, shown->size);
        times[i] = window_present(window) - start;
    }
    if (shown)
        *seconds = fmax(numbers_quantile(times, G_N_ELEMENTS(times), 0.5), 1.0 / USUAL_REFRESH_HZ);
    return shown != NULL;
}

static bool take_trials(Window *window, void *data, GError **error) {
    WaitRun *run = data;
    g_autoptr(Prefetch) prefetch = prefetch_new();
    RunContext context = {window, run->session.protocol->strings, window_measure_refresh(window),
                          .prefetch = prefetch};
    g_autoptr(Session) session = session_new(&run->session, error);
    bool working = session != NULL;
    for (const SessionEvent *event;
         working && (event = session_event(session))->kind != SESSION_EVENT_DONE;) {
        double ended = context.trial_ended;
        if (event->kind != SESSION_EVENT_TRIAL) {
            working = session_reply(session, &(Reply){0}, 0, error);
            continue;
        }
        working = (ended > 0 || time_frame(window, event->trial, &run->frame, error)) &&
                  run_trial(&context, session, error);
        if (ended > 0)
            g_array_append_vals(run->waits, &(double){context.trial_began - ended}, 1);
    }
    return working && (run->waits->len || fail_system(error, "the trials were interrupted."));
}

typedef struct {
    Size window;
    const char *fit;
} WaitCase;

static bool measure(Bench *bench, Figures *figures, GError **error) {
    const WaitCase *which = bench_parameters(bench);
    Size size = which->window;
    g_autoptr(Arena) arena = arena_new();
    const char *folder = temporary_folder(arena, error);
    if (!folder ||
        !write_study(arena, folder, arena_format(arena, PROTOCOL, bench_rounds(bench), which->fit),
                     error))
        return false;
    g_autoptr(Study) study = study_open_checked(folder, error);
    g_autoptr(PrivateDisplay) server = study ? private_display_open(size, error) : NULL;
    if (!server)
        return false;
    WaitRun run = {{study->protocol, study->record, arena_format(arena, "%s/results.db", folder),
                    .station = {1, 1},
                    .record = {.renderer = "bench", .width = size.width, .height = size.height}},
                   arena_list(arena, sizeof(double))};
    if (!window_run(&(WindowOptions){"Sightline bench", size, .exact = true}, take_trials, &run,
                    error))
        return false;
    *figures =
        (Figures){1000 * numbers_quantile((double *)run.waits->data, (int)run.waits->len, 0.5),
                  1000 * run.frame};
    return true;
}

const BenchCases pictures_cases = {(const BenchCase[]){
    {"picture-wait", "frame", 2, 4, .run = measure, &(WaitCase){{3860, 1260}, "none"}},
    {"picture-wait-shrunk", "frame", 2, 4, .run = measure, &(WaitCase){{WIDTH, HEIGHT}, "shrink"}},
    {0},
}};
