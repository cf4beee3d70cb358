// The view settings and the orthographic camera, against the geometry.
#include "base/settings/display.h"
#include "scenarios/scenario.h"
#include "tests/shaders/rig.h"

enum {
    WIDTH = 160,
    HEIGHT = 120
};

#define SMALL "abstract.objects=60 particles.count=300 volume.size=32 walkthrough.objects=10 "
#define DISPLAY                                                                                    \
    "display.width_cm=40 display.distance_cm=50 display.width_px=160 display.picture_px=120 "

static const char *const KINDS[] = {
    "occlusion=none",          "occlusion=dynamic-transparency transparency.border=3",
    "occlusion=focus-context", "scenario=particles shading=phong-shadows",
    "scenario=volume",         "scenario=panels panels.count=40"};

static Image *picture_of(const char *assignments, vec2s shift) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    return compositor_picture(compositor,
                              &(Frame){WIDTH, HEIGHT, scene->start,
                                       .pointer = XY(80 + shift.x, 60 - shift.y), .shift = shift});
}

// Of a point that lies `right` and `nearer` than the scene's centre, in pixels from the middle.
static float offset_shown(const char *assignments, float right, float nearer) {
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    mat3s from_eye = glms_mat4_pick3t(viewpoint_matrix(scene->start));
    vec3s point = glms_vec3_add(scene->centre, glms_mat3_mulv(from_eye, XYZ(right, 0, nearer)));
    vec2s pixel;
    g_assert_true(
        compositor_project(compositor, &(Frame){WIDTH, HEIGHT, scene->start}, point, &pixel));
    return pixel.x - WIDTH / 2.0f;
}

static void test_placing(void) {
    g_autoptr(Scene) scene = rig_scene(SMALL "view.azimuth=90 view.elevation=30");
    vec3s way = direction_of(glms_vec3_sub(scene->start.position, scene->centre));
    g_assert_cmpfloat(glms_vec3_distance(way, XYZ(sqrtf(0.75f), 0.5f, 0)), <, 1e-5);
    g_assert_cmpfloat_with_epsilon(offset_shown(SMALL "view.zoom=2.5", 10, 30),
                                   2.5 * offset_shown(SMALL, 10, 30), 0.01);
    g_autoptr(Scene) wide = rig_scene(SMALL "view.field_of_view=90");
    float distance = glms_vec3_distance(wide->start.position, wide->centre);
    g_assert_cmpfloat_with_epsilon(offset_shown(SMALL "view.field_of_view=90", 10, 0),
                                   60 * 10 / distance, 0.01);
    g_assert_cmpfloat_with_epsilon(wide->view.radius / distance, sqrt(0.5), 1e-4);
}

// At 4 pixels a centimetre and 50 cm, a slope of 1 is 200 pixels.
static void test_known_display(void) {
    const char *matched = SMALL DISPLAY "view.perspective=display view.size=10deg";
    g_autoptr(Scene) scene = rig_scene(matched);
    float distance = glms_vec3_distance(scene->start.position, scene->centre);
    g_assert_cmpfloat_with_epsilon(offset_shown(matched, 10, 0), 200 * 10 / distance, 0.01);
    g_assert_cmpfloat_with_epsilon(2 * glm_deg(asinf(scene->view.radius / distance)), 10, 1e-3);
    g_autoptr(Settings) settings = rig_settings(DISPLAY "transparency.border=2deg");
    g_assert_cmpint(settings_integer(settings, "transparency.border"), ==, 7);
    g_assert_cmpfloat(display_focal_length(settings), ==, 200);
    g_autoptr(Settings) doubled = rig_settings("display.scale=2 transparency.border=5");
    g_assert_cmpint(settings_integer(doubled, "transparency.border"), ==, 10);
}

static void test_parallel_projection(void) {
    float middle = offset_shown(SMALL "camera=orthographic", 30, 0);
    g_assert_cmpfloat_with_epsilon(offset_shown(SMALL "camera=orthographic", 30, 70), middle, 0.01);
    g_assert_cmpfloat_with_epsilon(offset_shown(SMALL "camera=orthographic", 30, -70), middle,
                                   0.01);
}

// The limit of a longer and longer lens, under every technique.
static void test_parallel_pictures(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        g_autofree char *common = g_strconcat(SMALL "light.falloff=0 ", KINDS[i], NULL);
        g_autofree char *first = g_strconcat(common, " camera=orthographic", NULL);
        g_autofree char *second = g_strconcat(common, " view.field_of_view=2", NULL);
        g_autoptr(Image) parallel = picture_of(first, XY(0, 0));
        g_autoptr(Image) long_lens = picture_of(second, XY(0, 0));
        g_autoptr(Image) pinhole = picture_of(common, XY(0, 0));
        int near = rig_differences(parallel, long_lens, 0, 0, 24);
        g_test_message("%s: %d", KINDS[i], near);
        g_assert_cmpint(3 * near, <, rig_differences(parallel, pinhole, 0, 0, 24));
    }
}

static void test_shifted_frustum(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS) + 1; i++) {
        g_autofree char *assignments =
            g_strconcat(SMALL "view.zoom=2 ",
                        i < G_N_ELEMENTS(KINDS) ? KINDS[i] : "scenario=walkthrough", NULL);
        g_autoptr(Image) centred = picture_of(assignments, XY(0, 0));
        g_autoptr(Image) shifted = picture_of(assignments, XY(32, -16));
        int differences = 0;
        for (int y = 8; y < HEIGHT - 24; y++)
            for (int x = 8; x < WIDTH - 40; x++)
                differences +=
                    abs(rig_pixel(centred, x, y)[1] - rig_pixel(shifted, x + 32, y + 16)[1]) > 12;
        g_test_message("%s", assignments);
        g_assert_cmpint(differences, <, 60);
    }
}

// From any side it stays in the picture, and it comes near the edge.
static void test_tight_framing(void) {
    const char *assignments = SMALL "scenario=vehicle view.framing=tight";
    g_autoptr(Scene) scene = rig_scene(assignments);
    float widest = 0, distance = glms_vec3_distance(scene->start.position, scene->centre);
    for (int id = 0; id < scene->object_count; id++)
        for (int i = 0; i < scene->objects[id].mesh->vertex_count; i++) {
            vec3s point = place_point(scene->objects[id].transform,
                                      scene->objects[id].mesh->vertices[i].position);
            widest = fmaxf(widest, 2 * asinf(glms_vec3_distance(point, scene->centre) / distance));
        }
    g_assert_cmpfloat_with_epsilon(widest / scene->optics.field_of_view, 0.985, 0.01);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"background=mauvish", "no colour"},
        {"camera=orthographic view.field_of_view=20", "no perspective"},
        {"view.perspective=display", "display.distance_cm"},
        {"view.size=5deg", "display.distance_cm"},
        {DISPLAY "transparency.border=170deg", "outside its range"},
        {DISPLAY "view.perspective=display view.navigation=zoom", "from the display"},
        {"view.azimuth=3 orbit.random_start=true", "where the orbit starts"},
        {"scenario=walkthrough view.position=1,2", "no place"},
        {"scenario=canyon canyon.triangles=10000 view.spin=3", "a ride"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *assignments = g_strconcat(SMALL, cases[i][0], NULL);
        g_autoptr(Settings) settings = rig_settings(assignments);
        g_autoptr(GError) error = NULL;
        g_assert_null(scene_create(settings, &error));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/viewing/placing", test_placing);
    g_test_add_func("/viewing/known-display", test_known_display);
    g_test_add_func("/viewing/parallel-projection", test_parallel_projection);
    g_test_add_func("/viewing/parallel-pictures", test_parallel_pictures);
    g_test_add_func("/viewing/shifted-frustum", test_shifted_frustum);
    g_test_add_func("/viewing/tight-framing", test_tight_framing);
    g_test_add_func("/viewing/refusals", test_refusals);
    return rig_run();
}
