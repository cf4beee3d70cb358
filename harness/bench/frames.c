// The cases that compare the frames of two conditions.
#include "harness/bench/bench.h"
#include "scenarios/scenario.h"

enum {
    USUAL_POSES = 24,
    TOUR_SECONDS = 20
};

typedef struct {
    const FrameCase *frames;
    int poses;
    Renderer *renderer;
    Scene *scene;
    Compositor *compositor;
} Side;

static void side_clear(Side *side) {
    g_clear_pointer(&side->compositor, compositor_free);
    g_clear_pointer(&side->scene, scene_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Side, side_clear)

void bench_tour(const Scene *scene, double progress, Frame *frame) {
    Viewpoint *viewpoint = &frame->viewpoint;
    vec2s round = circle_point(progress);
    float angle = 2 * GLM_PIf * progress;
    frame->time = TOUR_SECONDS * progress;
    if (scene->navigation == NAVIGATION_RIDE) {
        *viewpoint = scene->ride(scene, frame->time);
    } else if (scene->navigation == NAVIGATION_WALK) {
        // A figure of eight through the start.
        vec3s size = box_size(scene->bounds);
        viewpoint->position.x += 0.35f * size.x * round.y;
        viewpoint->position.z += 0.6f * size.z * round.x * round.y;
        viewpoint->yaw += 5 * angle;
    } else {
        *viewpoint = viewpoint_orbiting(scene->centre,
                                        glms_vec3_distance(scene->centre, viewpoint->position),
                                        viewpoint->yaw + angle, viewpoint->pitch + 0.3f * round.y);
    }
}

static void draw_pose(void *data, int pose) {
    Side *side = data;
    const FrameCase *frames = side->frames;
    Size size = frames->size;
    Frame frame = {size.width, size.height, side->scene->start,
                   .pointer = {{size.width / 2.0f, size.height / 2.0f}}};
    (frames->path ? frames->path : bench_tour)(side->scene, (double)pose / side->poses, &frame);
    if (frames->work) {
        frames->work(side->compositor, &frame);
    } else {
        compositor_steer(side->compositor, &frame);
        compositor_render(side->compositor, &frame);
    }
    renderer_finish(side->renderer);
}

static bool is_large_enough(const Scene *scene, int least, GError **error) {
    int64_t triangles = 0;
    for (int id = 0; id < scene->object_count; id++)
        triangles += scene->objects[id].mesh->triangle_count;
    return triangles >= least ||
           fail_input(error, NOWHERE,
                      "the scene has %" G_GINT64_FORMAT " triangles, and this case needs %d. Use "
                      "a larger one.",
                      triangles, least);
}

static bool side_load(Side *side, Bench *bench, const char *const *own, GError **error) {
    g_autoptr(Settings) settings = bench_settings(bench, side->frames->common, own, error);
    side->scene = settings ? scene_create(settings, error) : NULL;
    if (!side->scene || !is_large_enough(side->scene, side->frames->least_triangles, error))
        return false;
    side->compositor = compositor_new(side->renderer, side->scene, settings, error);
    if (side->compositor)
        draw_pose(side, 0); // compiles and allocates
    return side->compositor != NULL;
}

bool bench_frames(Bench *bench, const FrameCase *frames, Figures *figures, GError **error) {
    g_auto(Side) measured = {frames, frames->poses ? frames->poses : USUAL_POSES,
                             bench_renderer(bench, error)};
    g_auto(Side) baseline = measured;
    if (!measured.renderer || !side_load(&measured, bench, frames->measured, error) ||
        !side_load(&baseline, bench, frames->baseline, error))
        return false;
    *figures = bench_interleave(bench, (Contender){draw_pose, &measured},
                                (Contender){draw_pose, &baseline}, measured.poses);
    return true;
}
