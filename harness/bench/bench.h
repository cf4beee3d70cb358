// Benchmarks. A case times something against a baseline on the same machine, so that the ratio
// means the same anywhere. docs/rendering.md says how they measure.
#pragma once

#include "harness/window/size.h"
#include "shaders/renderer.h"

typedef struct Bench Bench;

typedef struct {
    double ms, baseline_ms;
} Figures;

// A list of "name=value", as --set takes them.
#define ASSIGNMENTS(...) CHOICES(__VA_ARGS__)

// Two conditions, drawn in turn along one camera path. Each has its own scene.
typedef struct {
    Size size;
    const char *const *common, *const *measured, *const *baseline; // any may be NULL
    int least_triangles;                                           // a scene with fewer is an error
    int poses;                                                     // along the path; 0 for 24
    // Moves a frame that starts at the scene's start, at time 0, with the pointer in the middle.
    // `progress` runs from 0 up to 1. NULL for bench_tour.
    void (*path)(const Scene *scene, double progress, Frame *frame);
    // What is timed, until the card has finished. NULL for compositor_steer and compositor_render.
    void (*work)(Compositor *compositor, const Frame *frame);
} FrameCase;

typedef struct BenchCase {
    const char *name;
    const char *baseline; // its name in the output
    double limit;         // the ratio that the case should not exceed; 0 for none
    int rounds;           // 0 for 7
    FrameCase frames;
    // Replaces `frames`. It fills the figures by bench_interleave, by bench_frames, or on its own.
    bool (*run)(Bench *bench, Figures *figures, GError **error);
    const void *parameters; // for `run`
} BenchCase;

// What one file of cases/ defines.
typedef struct {
    const BenchCase *cases; // ends with {0}
} BenchCases;

extern const BenchCases *const cases_list[];

// `rounds` replaces each case's own, unless it is 0. `overrides` may be NULL, and must outlive it.
Bench *bench_new(int rounds, const char *const *overrides);
void bench_free(Bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

bool bench_run(Bench *bench, const BenchCase *which, Figures *figures, GError **error);

// The rest is for the case that is running.

const void *bench_parameters(const Bench *bench);
int bench_rounds(const Bench *bench);
// Opened off screen when first asked for, and closed when the case ends.
Renderer *bench_renderer(Bench *bench, GError **error);
// The defaults, then both lists, then the user's overrides. Either list may be NULL.
Settings *bench_settings(Bench *bench, const char *const *first, const char *const *second,
                         GError **error);

// Work that is timed in `steps` parts, such as the frames of a path.
typedef struct {
    void (*step)(void *data, int step);
    void *data;
} Contender;

// Runs each step of both in turn, for all the rounds. A figure is the mean over the steps of the
// median over the rounds. Nothing is warmed up.
Figures bench_interleave(const Bench *bench, Contender measured, Contender baseline, int steps);

bool bench_frames(Bench *bench, const FrameCase *frames, Figures *figures, GError **error);

// Twenty seconds of an orbit that rises and falls, of a walk that looks all round, or of the ride.
void bench_tour(const Scene *scene, double progress, Frame *frame);
