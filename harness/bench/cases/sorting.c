// How box sorting grows with the number of boxes, each of which overlaps as many others.
#include "harness/bench/bench.h"
#include "shaders/scene_renderer.h"

// Drawing costs much the same at any count, and would hide how the sort grows.
static void plan_only(Compositor *compositor, const Frame *frame) {
    scene_renderer_plan(compositor_scene_renderer(compositor), frame);
}

// From the side, a wider field would be deeper too.
static void face_the_field(const Scene *scene, double progress, Frame *frame) {
    vec2s sway = glms_vec2_scale(circle_point(progress), 0.2f);
    frame->viewpoint = viewpoint_orbiting(
        scene->centre, glms_vec3_distance(scene->centre, scene->start.position), sway.x, sway.y);
    frame->time = 20 * progress;
}

#define TENFOLD(...)                                                                               \
    {1280, 1024}, ASSIGNMENTS("scenario=panels", "panels.targets=0", __VA_ARGS__),                 \
        ASSIGNMENTS("panels.count=10000"), ASSIGNMENTS("panels.count=1000"),                       \
        .path = face_the_field

static const BenchCase cases[] = {
    {"sort-scaling", "1000-boxes", 15,
     .frames = {TENFOLD("sorting=boxes", "panels.speed=0"), .work = plan_only}},
    {"sort-scaling-frame", "1000-boxes", 15, .frames = {TENFOLD("sorting=boxes"), .poses = 8}},
    {0}};

const BenchCases sorting_cases = {cases};
