// How long QUEST+ takes to learn from an answer and choose the next level, on the largest grid that
// a protocol may have, against one frame at 60 Hz. The other methods take a few additions.
#include "trials/design/staircase.h"
#include "base/numbers.h"
#include "harness/bench/bench.h"

enum {
    TRIALS = 60
};

static Prior evenly(Arena *arena, double from, double to, int count) {
    double *values = arena_array(arena, double, count),
           *weights = arena_array(arena, double, count);
    for (int i = 0; i < count; i++) {
        values[i] = from + (to - from) * i / count;
        weights[i] = 1;
    }
    return (Prior){values, weights, count};
}

static bool measure(Bench *bench, Figures *figures, G_GNUC_UNUSED GError **error) {
    g_autoptr(Arena) arena = arena_new();
    Prior levels = evenly(arena, 0, 1, QUEST_MOST_CELLS / QUEST_MOST_FUNCTIONS);
    Quest quest = {SIGMOID_NORMAL, .easier = 1,
                   .priors = {evenly(arena, 0, 1, QUEST_MOST_FUNCTIONS / 250),
                              evenly(arena, 4, 40, 10), evenly(arena, 0.4, 0.6, 5),
                              evenly(arena, 0, 0.05, 5)},
                   levels.values, levels.count};
    quest_tabulate(&quest, arena);
    Staircase staircase = {.start = 0.5, .maximum = 1, .harder = -1, .quest = &quest};
    int count = TRIALS * bench_rounds(bench);
    double *times = arena_array(arena, double, count);
    Random random = random_stream(1, "answers");
    Track track = {0};
    for (int i = 0; i < count; i++) {
        if (i % TRIALS == 0)
            track = track_start(&staircase, arena);
        bool right = random_chance(&random, track.value > 0.4 ? 0.95 : 0.5);
        gint64 start = g_get_monotonic_time();
        track_record(&track, track.value, right);
        times[i] = (double)(g_get_monotonic_time() - start) / 1000;
    }
    *figures = (Figures){numbers_quantile(times, count, 0.5), 1000.0 / 60};
    return true;
}

const BenchCases staircase_cases = {(const BenchCase[]){
    {"quest-next-level", "frame-at-60-hz", 1, .run = measure},
    {0},
}};
