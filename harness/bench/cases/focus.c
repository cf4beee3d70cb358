// Focus and context rendering against the plain picture, and against itself with fewer families.
#include "harness/bench/bench.h"

#define FOCUS_CONTEXT "occlusion=focus-context", "vehicle.targets=engine,wheel-rear-*"

// Every family of the context has edges, and the outer two have them only in the lens.
#define FOUR_FAMILIES                                                                              \
    ASSIGNMENTS(FOCUS_CONTEXT, "objects.families=seats=seat, shell=body|windows|fittings",         \
                "focus.graph=seats = buffer seats; shell = buffer shell\n"                         \
                "show shell context seats place=behind; show focus tone=red\n"                     \
                "near = lens shell context; lines = edges near; show lines colour=black\n"         \
                "seat-lines = edges seats; show seat-lines colour=yellow")

// The same parts, with edges everywhere, in two buffers or in eight.
#define OUTLINED(families, buffers, names)                                                         \
    ASSIGNMENTS(FOCUS_CONTEXT, "objects.families=" families,                                       \
                "focus.graph=" buffers "; show focus; show " names " opacity=0.3\n"                \
                "lines = edges " names "; show lines colour=black")

// The lens circles over the car.
static void tour_with_lens(const Scene *scene, double progress, Frame *frame) {
    bench_tour(scene, progress, frame);
    vec2s way = circle_point(3 * progress);
    frame->pointer.x += 0.15f * frame->width * way.x;
    frame->pointer.y += 0.08f * frame->height * way.y;
}

#define VEHICLE(...)                                                                               \
    {                                                                                              \
        {1280, 1024}, ASSIGNMENTS("scenario=vehicle"), __VA_ARGS__, .least_triangles = 115000,     \
                                                                    .path = tour_with_lens         \
    }

static const BenchCase cases[] = {
    {"focus-context", "plain", 1.8, .frames = VEHICLE(FOUR_FAMILIES)},
    {"focus-default", "plain", .frames = VEHICLE(ASSIGNMENTS("occlusion=focus-context"))},
    {"focus-8-families", "2 families", 4,
     .frames = VEHICLE(
         OUTLINED(
             "a=body, b=windows, c=seat, d=chassis, e=wheel-front-*, f=dashboard|steering*",
             "a = buffer a; b = buffer b; c = buffer c; d = buffer d; e = buffer e; f = buffer f",
             "context a b c d e f"),
         OUTLINED("", "", "context"))},
    {0}};

const BenchCases focus_cases = {cases};
