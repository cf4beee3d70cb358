// judge-depth between points, with its truth worked out again.
#include "harness/screens/widget.h"
#include "harness/study/registries.h"
#include "scenarios/particles/particles.h"
#include "tests/trials/rig.h"
#include "trials/protocol/shape.h"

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
    return g_test_run();
}
