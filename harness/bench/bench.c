#include "harness/bench/bench.h"

#include "base/numbers.h"
#include "base/platform/system.h"
#include "harness/study/registries.h"
#include "harness/window/offscreen.h"

enum {
    USUAL_ROUNDS = 7
};

struct Bench {
    Arena *arena;
    const SettingsRegistry *registry;
    const char *const *overrides;
    int rounds;
    const BenchCase *running;
    Offscreen *offscreen;
};

Bench *bench_new(int rounds, const char *const *overrides) {
    Bench *bench = g_new(Bench, 1);
    Arena *arena = arena_new();
    *bench = (Bench){arena, registries_new(arena)->settings, overrides, rounds};
    return bench;
}

void bench_free(Bench *bench) {
    arena_free(bench->arena);
    g_free(bench);
}

bool bench_run(Bench *bench, const BenchCase *which, Figures *figures, GError **error) {
    bench->running = which;
    bool done = which->run ? which->run(bench, figures, error)
                           : bench_frames(bench, &which->frames, figures, error);
    // The next case may open a window, which needs SDL to itself.
    g_clear_pointer(&bench->offscreen, offscreen_close);
    return done;
}

const void *bench_parameters(const Bench *bench) {
    return bench->running->parameters;
}

int bench_rounds(const Bench *bench) {
    int own = bench->running->rounds;
    return bench->rounds ? bench->rounds : own ? own : USUAL_ROUNDS;
}

Renderer *bench_renderer(Bench *bench, GError **error) {
    if (!bench->offscreen)
        bench->offscreen = offscreen_open(error);
    return bench->offscreen ? offscreen_renderer(bench->offscreen) : NULL;
}

Settings *bench_settings(Bench *bench, const char *const *first, const char *const *second,
                         GError **error) {
    g_autoptr(Settings) settings = settings_new(bench->registry);
    const char *const *lists[] = {first, second, bench->overrides};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        if (!settings_assign_all(settings, (char *const *)lists[i], error))
            return NULL;
    return g_steal_pointer(&settings);
}

Figures bench_interleave(const Bench *bench, Contender measured, Contender baseline, int steps) {
    const Contender sides[] = {measured, baseline};
    size_t rounds = bench_rounds(bench);
    g_autofree double *times = g_new(double, rounds *steps * 2);
    for (size_t round = 0; round < rounds; round++)
        for (int step = 0; step < steps; step++)
            for (int turn = 0; turn < 2; turn++) {
                // Neither always goes first, to find the caches as the other left them.
                int side = (int)((turn + round) % 2);
                double start = system_clock_ms();
                sides[side].step(sides[side].data, step);
                times[(2 * step + side) * rounds + round] = system_clock_ms() - start;
            }
    double means[2] = {0};
    for (int i = 0; i < 2 * steps; i++)
        means[i % 2] += numbers_quantile(&times[i * rounds], (int)rounds, 0.5) / steps;
    return (Figures){means[0], means[1]};
}
