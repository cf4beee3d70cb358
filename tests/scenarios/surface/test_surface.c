// Surfaces against analytic answers, and against rays cast one by one.
#include "scenarios/modelling/shapes.h"
#include "scenarios/particles/particles.h"
#include "scenarios/surface/surface.h"
#include "scenarios/volume/block.h"

static Scene *ball_as_mesh(void) {
    Builder builder = builder_start(96);
    shape_ellipsoid(&builder, ORIGIN, XYZ(1, 1, 1));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    Scene *scene = scene_new();
    scene_add(scene, mesh, "ball", "ball")->transform = placement_at(ORIGIN, X_AXIS, 0.1, 20);
    scene_frame(scene, scene_measure(scene), 30, 20);
    return scene;
}

static Scene *ball_as_particle(void) {
    g_autoptr(Particles) particles = particles_new(g_memdup2(&(vec4s){{0, 0, 0, 20}}, 16), 1);
    return particle_scene(particles);
}

static Scene *ball_as_volume(float opacity) {
    Volume *volume = volume_new((int[]){48, 48, 48});
    float *sample = volume->samples;
    for (int z = 0; z < 48; z++)
        for (int y = 0; y < 48; y++)
            for (int x = 0; x < 48; x++)
                *sample++ = 20 - glms_vec3_norm(XYZ(x - 23.5f, y - 23.5f, z - 23.5f));
    volume->transfer = (Transfer){{{0}, {0.01f, .opacity = opacity}}, 2};
    return scene_of_volume(volume);
}

static void assert_ball(Scene *scene, float slack) {
    for (int parallel = 0; parallel < 2; parallel++) {
        SightLines lines = sight_lines(scene, scene->start, parallel);
        g_autofree SurfaceMap *map = surface_map_new(scene, &lines, 24);
        int met = 0;
        for (int cell = 0; cell < 24 * 24; cell++) {
            const SurfacePoint *point = &map->points[cell];
            if (!surface_map_unbroken(map, &lines, cell, 1))
                continue;
            met++;
            g_assert_cmpfloat_with_epsilon(glms_vec3_norm(point->point), 20, slack);
            g_assert_cmpfloat(glms_vec3_distance(point->normal, direction_of(point->point)), <,
                              0.01);
            g_assert_cmpfloat(glms_vec3_dot(point->normal, sight_axes(&lines, point->point).col[2]),
                              >, 0);
            vec2s place = sight_place(&lines, point->point);
            g_assert_cmpfloat(glms_vec2_distance(place, surface_map_place(map, cell)), <, 1e-4);
        }
        g_assert_cmpint(met, >, 30);
        g_assert_true(isinf(surface_at(scene, &lines, XY(0.02f, 0.02f)).distance));
    }
    scene_free(scene);
}

static void test_ball(void) {
    assert_ball(ball_as_mesh(), 0.03f);
    assert_ball(ball_as_particle(), 1e-3f);
    assert_ball(ball_as_volume(1), 1.1f);
}

static void test_haze_has_no_surface(void) {
    g_autoptr(Scene) scene = ball_as_volume(0.03f);
    SightLines lines = sight_lines(scene, scene->start, false);
    SurfacePoint point = surface_at(scene, &lines, XY(0.5f, 0.5f));
    g_assert_true(isfinite(point.distance));
    g_assert_false(surface_is_subject(scene, &point));
}

// From among the boxes, so that some triangles reach behind the eye.
static void test_against_single_rays(void) {
    Random random = random_stream(1, "boxes");
    Builder builder = builder_start(8);
    shape_box(&builder, ORIGIN, XYZ(1, 1, 12));
    g_autoptr(Mesh) mesh = builder_finish(&builder);
    g_autoptr(Scene) scene = scene_new();
    scene->optics.field_of_view = 1.2f;
    for (int i = 0; i < 40; i++) {
        vec3s place = random_point(&random, (Box){XYZ(-9, -9, -9), XYZ(9, 9, 2)});
        scene_add(scene, mesh, NULL, "%d", i)->transform = placement_tumbled(place, 1, &random);
    }
    SightLines lines = sight_lines(scene, (Viewpoint){XYZ(0, 0, 3)}, false);
    g_autofree SurfaceMap *map = surface_map_new(scene, &lines, 32);
    for (int cell = 0; cell < 32 * 32; cell++) {
        vec2s place = surface_map_place(map, cell);
        vec3s ray =
            direction_of(XYZ((2 * place.x - 1) * tanf(0.6f), (1 - 2 * place.y) * tanf(0.6f), -1));
        float nearest = 1000;
        for (int i = 0; i < scene->object_count; i++)
            nearest = fminf(nearest, scene_object_hit(&scene->objects[i], lines.eye, ray));
        g_assert_cmpfloat_with_epsilon(fminf(map->points[cell].distance, 1000), nearest, 1e-2);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/surface/ball", test_ball);
    g_test_add_func("/surface/haze", test_haze_has_no_surface);
    g_test_add_func("/surface/single-rays", test_against_single_rays);
    return g_test_run();
}
