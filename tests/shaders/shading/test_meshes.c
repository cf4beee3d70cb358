// Pictures of meshes against analytic answers.
#include "scenarios/modelling/shapes.h"
#include "shaders/shading/grids/mesh_light.h"
#include "shaders/shading/matching.h"
#include "tests/shaders/shading/samples.h"

#include <omp.h>

#define CHEAP " bake.cells=600 bake.samples=9 shadows.resolution=256 "
#define KEY_OVERHEAD                                                                               \
    " shading=phong-shadows shadows.resolution=256 light.elevation=90 light.key=0.8 light.lamp=0 " \
    "light.sky=0 light.specular=0 "

enum {
    SIDE = 96
};

static SceneObject *add_ball(Scene *scene, vec3s centre, float radius) {
    Builder builder = builder_start(32);
    shape_ellipsoid(&builder, ORIGIN, glms_vec3_fill(radius));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    SceneObject *ball = scene_add(scene, mesh, "ball", "ball-%d", scene->object_count);
    ball->transform = placement_at(centre, direction_of(XYZ(1, 2, 3)), 0.1, 1);
    return ball;
}

// A white square at height 0, of two triangles, seen from in front and a little above.
static Scene *floor_scene(float half) {
    Scene *scene = scene_new();
    Builder builder = builder_start(0);
    shape_polygon(&builder, POINTS(XYZ(-half, 0, half), XYZ(half, 0, half), XYZ(half, 0, -half),
                                   XYZ(-half, 0, -half)));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    scene_add(scene, mesh, NULL, "floor")->backdrop = true;
    scene_frame(scene, (Box){XYZ(-4, 0, -4), XYZ(4, 4, 4)}, 0, 25);
    return scene;
}

static float light_on(Compositor *compositor, const Frame *frame, vec3s point) {
    g_autoptr(Image) image = compositor_picture(compositor, frame);
    vec2s pixel;
    g_assert_true(compositor_project(compositor, frame, point, &pixel));
    return light_at(image, (int)pixel.x, (int)pixel.y);
}

// A ball of radius r at height h hides r^2 h / d^3 of the sky from a point at distance d.
static void test_floor_under_ball(void) {
    g_autoptr(Scene) scene = floor_scene(4);
    add_ball(scene, XYZ(0, 2, 0), 1.3f);
    g_autoptr(Compositor) compositor =
        rig_compositor(scene, OCCLUSION EVEN_SKY "bake.cells=1500 bake.samples=300 "
                                                 "shadows.resolution=64");
    for (int x = 0; x < 4; x++)
        g_assert_cmpfloat_with_epsilon(
            light_on(compositor, &(Frame){255, 255, scene->start}, XYZ(x, 0, 0)),
            1 - 1.3 * 1.3 * 2 / pow(4 + x * x, 1.5), 0.025);
}

// The floor sends up its albedo's share of the sky, and of the key if that is on.
static void test_ball_over_plane(void) {
    const struct {
        const char *assignments;
        float sky, from_below;
    } cases[] = {{OCCLUSION, 1, 0},
                 {BOUNCES, 1, 0.5f},
                 {BOUNCES "light.sky=0 light.key=1 light.elevation=90 light.specular=0", 0, 0.5f}};
    g_autoptr(Scene) scene = floor_scene(400);
    scene->objects[0].colour = XYZ(0.735f, 0.735f, 0.735f);
    add_ball(scene, XYZ(0, 3, 0), 1);
    Frame frame = {SIDE, SIDE, {XYZ(0, 3, 5)}};
    scene->optics.near = 0.1f;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *assignments =
            g_strconcat(EVEN_SKY "bake.cells=300 bake.samples=500 shadows.resolution=64 ",
                        cases[i].assignments, NULL);
        g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
        g_assert_cmpfloat_with_epsilon(light_on(compositor, &frame, XYZ(0, 3, 1)),
                                       (cases[i].sky + cases[i].from_below) / 2, 0.035);
    }
}

static void test_white_furnace(void) {
    g_autoptr(Scene) scene = scene_new();
    add_ball(scene, XYZ(0, 1, 0), 1);
    add_ball(scene, XYZ(1.5f, 1.2f, 0.5f), 0.8f);
    rig_add_box(scene, ORIGIN, XYZ(4, 0.5f, 4), XYZ(1, 1, 1));
    rig_add_box(scene, XYZ(-1.5f, 1, 0), XYZ(0.5f, 2, 4), XYZ(1, 1, 1));
    scene_frame(scene, scene_measure(scene), 30, 30);
#define HALF_SKY EVEN_SKY "light.sky=0.5 bake.cells=1500 bake.samples=25 shadows.resolution=64"
    g_autoptr(Image) even = sample_picture(scene, HALF_SKY, SIDE);
    g_autoptr(Image) occluded = sample_picture(scene, OCCLUSION HALF_SKY, SIDE);
    g_autoptr(Image) white = sample_picture(scene, BOUNCES "bake.bounces=20" HALF_SKY, SIDE);
    g_assert_cmpint(rig_differences(even, occluded, 0, 0, 5), >, 1000);
    g_assert_cmpint(rig_differences(even, white, 0, 0, 5), <, 30);
}

// A thin two-sided plate also shows that the dark inside of a solid does not leak out.
static void test_lone_solid_looks_the_same(void) {
    for (int occluder = 0; occluder < 2; occluder++) {
        g_autoptr(Scene) scene = scene_new();
        if (occluder)
            rig_add_box(scene, ORIGIN, XYZ(3, 0.02f, 2), XYZ(0.8f, 0.7f, 0.6f))->mesh->two_sided =
                true;
        else
            add_ball(scene, ORIGIN, 1)->colour = XYZ(0.8f, 0.7f, 0.6f);
        scene_frame(scene, scene_measure(scene), 30, 30);
        g_autoptr(Image) local = sample_picture(scene, "", SIDE);
        for (const char *const *model = every_model + 1; *model; model++) {
            g_autofree char *assignments = g_strconcat(*model, CHEAP "bake.samples=25", NULL);
            g_autoptr(Image) image = sample_picture(scene, assignments, SIDE);
            g_assert_cmpint(rig_differences(local, image, 0, 0, 3), <, 10);
        }
    }
}

static void test_shadows_follow_opacity(void) {
    g_autoptr(Scene) scene = floor_scene(4);
    rig_add_box(scene, XYZ(-2.5f, 3, 0), XYZ(2, 0.1f, 2), ORIGIN);
    rig_add_box(scene, XYZ(0, 3, 0), XYZ(2, 0.1f, 2), ORIGIN)->opacity = 0.25f;
    g_autoptr(Compositor) compositor = rig_compositor(scene, KEY_OVERHEAD);
    Frame frame = {SIDE, SIDE, scene->start};
    g_assert_cmpfloat(light_on(compositor, &frame, XYZ(-2.5f, 0, 0)), ==, 0);
    g_assert_cmpfloat_with_epsilon(light_on(compositor, &frame, ORIGIN), 0.6, 0.01);
    g_assert_cmpfloat_with_epsilon(light_on(compositor, &frame, XYZ(2.5f, 0, 0)), 0.8, 0.01);
}

// The lit share of a box filter rises in a straight line across an edge, over the filter's width.
static void test_shadow_edges(void) {
    for (int glass = 0; glass < 2; glass++) {
        g_autoptr(Scene) scene = floor_scene(4);
        // It covers one quarter of the floor, and the map's middle is a corner of four texels.
        rig_add_box(scene, XYZ(-2, 3, -2), XYZ(4, 0.1f, 4), ORIGIN);
        if (glass)
            rig_add_box(scene, XYZ(3, 3, 3), XYZ(1, 0.1f, 1), ORIGIN)->opacity = 0.5f;
        scene->optics.near = 0.1f;
        g_autoptr(Compositor) compositor =
            rig_compositor(scene, KEY_OVERHEAD "shadows.resolution=64");
        Frame frame = {255, 255, viewpoint_orbiting(ORIGIN, 2, 0, -1.2f)};
        float width = (glass ? 4 : 2) * 8.0f / (64 - 16);
        for (int i = -3; i <= 3; i++) {
            vec3s point = XYZ(0.2f * i * width, 0, -0.1f * i * width);
            float shaded = glm_clamp_zo(0.5f - point.x / width) * (0.5f - point.z / width);
            g_assert_cmpfloat_with_epsilon(light_on(compositor, &frame, point), 0.8 * (1 - shaded),
                                           0.02);
        }
    }
}

static void slide(Scene *scene, double seconds) {
    scene->objects[1].transform = glms_translate_make(XYZ(seconds - 2, 3, 0));
}

static void test_moving_objects(void) {
    g_autoptr(Scene) scene = floor_scene(4);
    rig_add_box(scene, ORIGIN, XYZ(2, 0.1f, 2), ORIGIN)->moves = true;
    scene->animate = slide;
    slide(scene, 0);
    g_autoptr(Settings) baked = rig_settings(OCCLUSION);
    g_autoptr(GError) error = NULL;
    g_assert_false(renderer_check_scene(baked, scene, &error));
    assert_contains(error->message, "box-1 has moved");
    const char *const conditions[] = {KEY_OVERHEAD,
                                      KEY_OVERHEAD BOUNCES CHEAP "bake.moving=leave-out"};
    for (size_t i = 0; i < G_N_ELEMENTS(conditions); i++) {
        g_autoptr(Compositor) compositor = rig_compositor(scene, conditions[i]);
        for (int time = 0; time <= 4; time += 4) {
            Frame frame = {SIDE, SIDE, scene->start, time};
            g_assert_cmpfloat(light_on(compositor, &frame, XYZ(time - 2, 0, 0)), ==, 0);
            g_assert_cmpfloat(light_on(compositor, &frame, XYZ(2 - time, 0, 0)), >, 0.78);
        }
    }
}

// Only what may show is brought up to date in the shadow map, yet no frame may depend on another.
// The map of a fresh compositor has seen none, and a wide view first puts every object into it.
static void test_moving_shadows_in_any_order(gconstpointer assignments) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autofree char *shadowed =
        g_strconcat(assignments, " shading=phong-shadows shadows.resolution=512", NULL);
    g_autoptr(Compositor) used = rig_compositor(scene, shadowed);
    Random random = random_stream(1, "moving-shadows");
    Viewpoint overview = viewpoint_orbiting(scene->centre, 2 * box_radius(scene->bounds), 0, -1.5f);
    for (int i = 0; i < 6; i++) {
        Frame frame = {SIDE, SIDE / 2, rig_viewpoint(scene, &random), 1.5 * (i - i % 2)};
        g_autoptr(Image) picture = compositor_picture(used, &frame);
        g_autoptr(Compositor) fresh = rig_compositor(scene, shadowed);
        compositor_render(fresh, &(Frame){SIDE, SIDE, overview, frame.time});
        g_autoptr(Image) expected = compositor_picture(fresh, &frame);
        g_assert_cmpint(rig_differences(expected, picture, 0, 0, 0), ==, 0);
    }
}

static void stay(G_GNUC_UNUSED Scene *scene, G_GNUC_UNUSED double seconds) {
}

// As when a participant moves an object, which the view does not even hold.
static void test_shadow_follows_within_an_instant(void) {
    g_autoptr(Scene) scene = floor_scene(4);
    rig_add_box(scene, ORIGIN, XYZ(2, 0.1f, 2), ORIGIN)->moves = true;
    scene->animate = stay;
    scene->optics.near = 0.1f;
    g_autoptr(Compositor) compositor = rig_compositor(scene, KEY_OVERHEAD);
    Frame frame = {SIDE, SIDE, viewpoint_orbiting(ORIGIN, 2, 0, -1.2f)};
    for (int place = 0; place <= 4; place++) {
        slide(scene, 2 * (place % 3));
        g_assert_cmpfloat_with_epsilon(light_on(compositor, &frame, ORIGIN),
                                       place % 3 == 1 ? 0 : 0.8, 0.01);
    }
}

// `check` must say so, and not only the bake on the day of the study.
static void test_too_many_rays(void) {
    g_autoptr(Settings) most = rig_settings(OCCLUSION "bake.cells=100000 bake.samples=1000");
    g_autoptr(Settings) more = rig_settings(OCCLUSION "bake.cells=100000 bake.samples=1001");
    g_autoptr(Scene) meshes = floor_scene(4);
    g_autoptr(Particles) lone = SPHERES({{0, 0, 0, 1}});
    g_autoptr(Scene) spheres = particle_scene(lone);
    g_autoptr(GError) error = NULL;
    g_assert_true(renderer_check_scene(most, meshes, NULL));
    g_assert_true(renderer_check_scene(more, spheres, NULL));
    g_assert_false(renderer_check_scene(more, meshes, &error));
    assert_contains(error->message, "100 million rays");
}

static double mean_luminance(Scene *scene, const char *model, const char *more) {
    g_autofree char *assignments = g_strconcat(model, CHEAP, more, NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    g_autoptr(Image) image = compositor_picture(compositor, &(Frame){160, 100, scene->start});
    return matching_mean_luminance(image);
}

static void test_light_gets_indoors(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=walkthrough");
    double local = mean_luminance(scene, "", "");
    for (const char *const *model = every_model + 2; *model; model++) {
        double mean = mean_luminance(scene, *model, "");
        g_assert_cmpfloat(mean, >, 0.55 * local);
        g_assert_cmpfloat(mean, <, 0.98 * local);
    }
}

static void test_matching(void) {
    const char *const scenes[] = {"abstract.objects=60 abstract.size=9",
                                  "scenario=particles particles.set=lattice"};
    for (size_t i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_autoptr(Scene) scene = rig_scene(scenes[i]);
        scene->background = ORIGIN;
        double local = mean_luminance(scene, "", "");
        g_assert_cmpfloat(mean_luminance(scene, OCCLUSION, ""), <, 0.95 * local);
        g_assert_cmpfloat_with_epsilon(
            mean_luminance(scene, OCCLUSION, "light.match_luminance=true") / local, 1, 0.01);
    }
}

// One flat colour changes a whole level at a time, so no exposure matches exactly.
static void test_matching_flat_surfaces(void) {
    g_autoptr(Scene) scene = floor_scene(4);
    rig_add_box(scene, XYZ(1, 40, 1), XYZ(2, 0.1f, 2), ORIGIN);
    scene->background = ORIGIN;
#define DIM_KEY KEY_OVERHEAD "light.key=0.3 "
    double local = mean_luminance(scene, "", DIM_KEY "shading=phong");
    g_assert_cmpfloat_with_epsilon(
        mean_luminance(scene, "", DIM_KEY "light.match_luminance=true") / local, 1, 0.015);

    rig_add_box(scene, XYZ(0, 50, 0), XYZ(9, 0.1f, 9), ORIGIN);
    g_autoptr(Settings) settings = rig_settings(DIM_KEY "light.match_luminance=true");
    g_autoptr(GError) error = NULL;
    g_assert_null(compositor_new(rig_renderer(), scene, settings, &error));
    assert_contains(error->message, "gets no light");
}

// Different exposures would tell the two stills of a pair apart.
static void test_panes_share_an_exposure(void) {
    g_autoptr(Particles) lone = SPHERES({{0, 0, 0, 1}});
    g_autoptr(Particles) heap = sample_cloud(40, 3, 1);
    g_autoptr(Scene) scene = scene_new();
    Scene *left = particle_scene(lone), *right = particle_scene(heap);
    scene_add_pane(scene, (Pane){left, XY(0, 0), XY(0.5f, 1), left->start});
    scene_add_pane(scene, (Pane){right, XY(0.5f, 0), XY(1, 1), right->start});
#define DIM OCCLUSION CHEAP "light.exposure=0.5 "
    g_autoptr(Image) plain = sample_picture(scene, DIM, SIDE);
    g_autoptr(Image) matched = sample_picture(scene, DIM "light.match_luminance=true", SIDE);
    float gain = light_at(matched, SIDE / 4, SIDE / 2) / light_at(plain, SIDE / 4, SIDE / 2);
    g_assert_cmpfloat(gain, >, 1.04);
    g_assert_cmpfloat_with_epsilon(light_at(matched, 3 * SIDE / 4, SIDE / 2) /
                                       light_at(plain, 3 * SIDE / 4, SIDE / 2),
                                   gain, 0.04);
}

static GBytes *baked_bytes(const Scene *scene, const char *folder, int threads) {
    g_autoptr(Settings) settings = rig_settings(BOUNCES CHEAP);
    int usual = omp_get_max_threads();
    omp_set_num_threads(threads);
    g_autoptr(MeshLight) light =
        mesh_light_obtain(&(BakeStore){scratch_path(folder)}, scene, settings, NULL);
    omp_set_num_threads(usual);
    return g_bytes_new(light->texels, light->grids->texel_count * sizeof(GridTexel));
}

static void test_threads_change_nothing(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=panels panels.speed=0");
    g_autoptr(GBytes) one = baked_bytes(scene, "one", 1);
    g_autoptr(GBytes) three = baked_bytes(scene, "three", 3);
    g_assert_true(g_bytes_equal(one, three));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/meshes/floor-under-ball", test_floor_under_ball);
    g_test_add_func("/meshes/ball-over-plane", test_ball_over_plane);
    g_test_add_func("/meshes/white-furnace", test_white_furnace);
    g_test_add_func("/meshes/lone-solid-looks-the-same", test_lone_solid_looks_the_same);
    g_test_add_func("/meshes/shadows-follow-opacity", test_shadows_follow_opacity);
    g_test_add_func("/meshes/shadow-edges", test_shadow_edges);
    g_test_add_func("/meshes/moving-objects", test_moving_objects);
    g_test_add_data_func("/meshes/moving-shadows/city",
                         "scenario=city city.blocks=2 city.traffic=8 light.elevation=20",
                         test_moving_shadows_in_any_order);
    g_test_add_data_func("/meshes/moving-shadows/panels", "scenario=panels panels.count=100",
                         test_moving_shadows_in_any_order);
    g_test_add_func("/meshes/shadow-follows-within-an-instant",
                    test_shadow_follows_within_an_instant);
    g_test_add_func("/meshes/too-many-rays", test_too_many_rays);
    g_test_add_func("/meshes/light-gets-indoors", test_light_gets_indoors);
    g_test_add_func("/meshes/matching", test_matching);
    g_test_add_func("/meshes/matching-flat-surfaces", test_matching_flat_surfaces);
    g_test_add_func("/meshes/panes-share-an-exposure", test_panes_share_an_exposure);
    g_test_add_func("/meshes/threads-change-nothing", test_threads_change_nothing);
    return rig_run();
}
