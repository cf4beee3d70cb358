// The curved camera against the pinhole on the same scenes, and its cost for each viewpoint.
#include "harness/bench/bench.h"

#define CURVED(...) ASSIGNMENTS("camera=curved", __VA_ARGS__)
#define PINHOLE ASSIGNMENTS("camera=pinhole")
#define LARGE_MOLECULE ASSIGNMENTS("scenario=molecule", "molecule.detail=44")
#define LARGE_CANYON "scenario=canyon", "canyon.triangles=1050000"
#define LARGE .least_triangles = 1000000, .poses = 6

// From the head of the gorge, nearly all of it is in the frustum.
static void set_off(const Scene *scene, double progress, Frame *frame) {
    bench_tour(scene, progress / 4, frame);
}

static const BenchCase cases[] = {
    {"curved-molecule", "pinhole", 1.5, 5,
     .frames = {{1280, 720}, LARGE_MOLECULE, CURVED("bend.constructor=tracking"), PINHOLE, LARGE}},
    {"curved-canyon", "pinhole", 1.5, 5,
     .frames = {{1280, 720},
                ASSIGNMENTS(LARGE_CANYON),
                CURVED("bend.constructor=path"),
                PINHOLE,
                LARGE,
                .path = set_off}},
    {"curved-volume", "pinhole", 1.5, 5,
     .frames = {{1280, 720},
                ASSIGNMENTS("scenario=volume", "volume.size=256"),
                CURVED("bend.constructor=fixed"),
                PINHOLE,
                .poses = 4}},
    {"curved-city", "pinhole", 1.6, 5,
     .frames = {{1280, 720},
                ASSIGNMENTS("scenario=city"),
                CURVED("bend.constructor=fixed"),
                PINHOLE,
                .poses = 4}},
    {"curved-particles", "pinhole", 1.5, 3,
     .frames = {{1024, 1024},
                ASSIGNMENTS("scenario=particles", "particles.count=200000"),
                CURVED("bend.constructor=fixed"),
                PINHOLE,
                .poses = 12}},
    // One turn, whole or in fifteen parts, so that both have the same terrain in view.
    {"curved-viewpoints", "2-viewpoints", 1.1, 5,
     .frames = {{1280, 720},
                CURVED(LARGE_CANYON, "bend.angle=30", "bend.distance=150", "bend.transition=240"),
                ASSIGNMENTS("bend.viewpoints=16"),
                ASSIGNMENTS("bend.viewpoints=2"),
                LARGE,
                .path = set_off}},
    {0}};

const BenchCases curved_cases = {cases};
