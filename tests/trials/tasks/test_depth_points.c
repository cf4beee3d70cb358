// judge-depth between points, with its truth worked out again.
#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "scenarios/particles/particles.h"
#include "scenarios/surface/surface.h"
#include "tests/trials/rig.h"
#include "trials/protocol/shape.h"

#include <string.h>

static Trial *set_up(Arena *arena, const char *assignments, int seed) {
    const Registries *registries = registries_new(arena);
    Settings *settings = arena_settings(arena, settings_new(registries->settings));
    g_auto(GStrv) each = g_strsplit(
        arena_format(arena, "depth.between=points seed=%d %s", seed, assignments), " ", -1);
    for (char **one = each; *one; one++)
        g_assert_true(settings_assign(settings, *one, NULL));
    GError *error = NULL;
    Trial *trial = trial_new(task_find("judge-depth"), response_list, settings,
                             arena_settings(arena, settings_new(registries->strings)), &error);
    g_assert_no_error(error);
    return arena_keep(arena, trial, (GDestroyNotify)trial_free);
}

// Whether anything lies between the eye and the point, and something at it.
static bool lies_on_first_surface(const Scene *scene, vec3s point) {
    vec3s eye = scene->start.position, way = direction_of(glms_vec3_sub(point, eye));
    float nearest = INFINITY;
    for (int i = 0; i < scene->object_count; i++)
        nearest = fminf(nearest, scene_object_hit(&scene->objects[i], eye, way));
    const ParticleSeries *series = scene_particles(scene);
    for (int i = 0; series && i < series->shown[0]->count; i++) {
        vec4s sphere = series->shown[0]->spheres[i];
        vec3s offset = glms_vec3_sub(glms_vec3(sphere), eye);
        float inside = sphere.w * sphere.w - glms_vec3_norm2(glms_vec3_cross(offset, way));
        if (inside > 0)
            nearest = fminf(nearest, glms_vec3_dot(offset, way) - sqrtf(inside));
    }
    return fabsf(nearest / glms_vec3_distance(point, eye) - 1) < 2e-3f;
}

static void test_truth(gconstpointer scene) {
    int first_is_nearer = 0;
    for (int seed = 0; seed < 6; seed++) {
        g_autoptr(Arena) arena = arena_new();
        Trial *trial = set_up(arena, scene, seed);
        float distances[2];
        for (int i = 0; i < 2; i++) {
            const Mark *mark = &trial->screen.marks[i];
            distances[i] = glms_vec3_distance(mark->point, trial->scene->start.position);
            g_assert_true(mark->ring);
            g_assert_true(lies_on_first_surface(trial->scene, mark->point));
        }
        g_assert_cmpstr(trial->truth, ==, distances[0] < distances[1] ? "A" : "B");
        g_assert_cmpfloat_with_epsilon(fabsf(logf(distances[0] / distances[1])), logf(1.04f), 1e-3);
        first_is_nearer += distances[0] < distances[1];
    }
    g_assert_cmpint(first_is_nearer % 6, !=, 0);
}

static void test_alike_in_conditions(void) {
    g_autoptr(Arena) arena = arena_new();
    const char *particles = "scenario=particles particles.count=300";
    const Mark *usual = set_up(arena, particles, 3)->screen.marks;
    for (const char *const *other =
             CHOICES("shading=phong-shadows", "view.zoom=0.7", "camera=orthographic");
         *other; other++) {
        const Mark *marks =
            set_up(arena, arena_format(arena, "%s %s", particles, *other), 3)->screen.marks;
        for (int i = 0; i < 2; i++)
            g_assert_cmpfloat(glms_vec3_distance(marks[i].point, usual[i].point), <, 1e-2);
    }
}

// Each column must tell the truth about the picture, and take both values.
static void test_balance(gconstpointer assignments) {
    int nearer_has[4] = {0}, traits = 0;
    const int scenes = 10;
    for (int seed = 0; seed < scenes; seed++) {
        g_autoptr(Arena) arena = arena_new();
        Trial *trial = set_up(arena, assignments, seed);
        const Scene *scene = trial->scene;
        float amounts[2][4], depths[2], distances[2];
        for (int i = 0; i < 2; i++) {
            const Mark *mark = &trial->screen.marks[i != (*trial->truth == 'B')]; // nearer first
            const SceneObject *object = &scene->objects[mark->object];
            vec3s point = mark->ring ? mark->point : scene_object_centre(object);
            vec3s eye = glms_mat4_mulv3(viewpoint_matrix(scene->start), point, 1);
            float scale = scene->view.parallel ? 1 : -1 / eye.z;
            amounts[i][0] = -eye.x * scale;
            amounts[i][1] = -eye.y * scale;
            amounts[i][2] = -hypotf(eye.x, eye.y) * scale;
            amounts[i][3] = glms_decompose_scalev(object->transform).x * scale;
            depths[i] = -eye.z;
            distances[i] = glms_vec3_norm(eye);
        }
        g_assert_cmpint(trial->screen.marks[0].object, !=, trial->screen.marks[1].object);
        g_assert_cmpfloat_with_epsilon(distances[1] / distances[0], 1.04, 0.004);
        g_assert_cmpfloat_with_epsilon(depths[1] / depths[0], 1.04, 0.013);
        traits = (int)trial->notes->len - 1; // the last is the difference that was shown
        for (int k = 0; k < traits && k < 4; k++) {
            bool has = amounts[0][k] > amounts[1][k];
            g_assert_cmpstr(g_array_index(trial->notes, ValueRecord, k).text, ==,
                            has ? "nearer" : "farther");
            nearer_has[k] += has;
        }
    }
    g_assert_cmpint(traits, ==, strstr(assignments, "and-size") ? 4 : 3);
    for (int k = 0; k < traits; k++)
        g_assert_cmpint(nearer_has[k] % scenes, !=, 0);
}

// A rod along x, whose width in the picture follows from its radius.
static void test_width(void) {
    g_autoptr(Arena) arena = arena_new();
    const char *rod =
        scratch_file("rod.csv", "shape,x,y,z,x2,y2,z2,radius\ntube,-50,0,0,50,0,0,4\n");
    const Scene *scene =
        set_up(arena, arena_format(arena, "scenario=shapes shapes.fit=none shapes.file=%s", rod), 1)
            ->scene;
    SightLines lines = sight_lines(scene, scene->start, false);
    g_autofree SurfaceMap *map = surface_map_new(scene, &lines, 256);
    g_assert_cmpfloat_with_epsilon(
        surface_map_width(map, &lines, surface_map_cell(map, XY(0.5f, 0.5f))),
        8 / sight_side_at(&lines, ORIGIN), 2.0 / 256);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_autofree char *mesh = g_strconcat(
        "scenario=model model.file=",
        scratch_file("wedge.obj",
                     "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"),
        NULL);
    g_test_add_data_func("/depth-points/one-mesh", mesh, test_truth);
    g_test_add_data_func("/depth-points/particles", "scenario=particles particles.count=300",
                         test_truth);
    g_test_add_func("/depth-points/alike", test_alike_in_conditions);
    g_test_add_data_func("/depth-points/balance",
                         "abstract.objects=30 depth.marks=clear depth.balance=position",
                         test_balance);
    g_test_add_data_func(
        "/depth-points/balance-parallel",
        "abstract.objects=30 depth.marks=clear depth.balance=position camera=orthographic",
        test_balance);
    g_autofree char *balls =
        g_strconcat("depth.between=objects depth.difference=0.04 depth.balance=position-and-size "
                    "scenario=shapes shapes.file=",
                    source_path("studies/templates/depth-threshold/balls.csv"), NULL);
    g_test_add_data_func("/depth-points/balance-objects", balls, test_balance);
    g_test_add_func("/depth-points/width", test_width);
    return g_test_run();
}
