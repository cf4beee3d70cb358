#include "scenarios/modifiers/ride.h"
#include "scenarios/scenario.h"
#include "tests/scenarios/landscapes.h"

#include <math.h>

static void assert_near(vec3s found, vec3s expected, float tolerance) {
    g_assert_cmpfloat(glms_vec3_distance(found, expected), <, tolerance);
}

// The arc is a parabola, whose length has a closed form.
static void test_right_angle(void) {
    g_autoptr(Route) route = route_new((vec3s[]){ORIGIN, XYZ(0, 0, -10), XYZ(10, 0, -10)}, 3, 4);
    double arc = 4 * (1 + asinh(1) / sqrt(2));
    g_assert_cmpfloat_with_epsilon(route->length, 12 + arc, 0.005);
    assert_near(route_point(route, 3), XYZ(0, 0, -3), 1e-5f);
    assert_near(route_point(route, route->length / 2), XYZ(1, 0, -9), 1e-4f);
    assert_near(route_point(route, -2), XYZ(0, 0, 2), 1e-5f);
    assert_near(route_point(route, route->length + 2), XYZ(12, 0, -10), 1e-4f);
    g_assert_cmpfloat_with_epsilon(route_nearest(route, XYZ(-5, 1, -3)), 3, 1e-4);
}

static void test_even_and_smooth(void) {
    Random random = {1};
    for (int round = 0; round < 20; round++) {
        vec3s points[8] = {ORIGIN};
        for (int i = 1; i < 8; i++)
            points[i] = glms_vec3_add(points[i - 1],
                                      random_point(&random, (Box){XYZ(-8, -3, 6), XYZ(8, 3, 12)}));
        g_autoptr(Route) route = route_new(points, 8, round % 2 ? INFINITY : 2);
        const float step = 0.05f;
        for (int i = 0; i * step < route->length; i++) {
            vec3s move =
                glms_vec3_sub(route_point(route, (i + 1) * step), route_point(route, i * step));
            assert_near(glms_vec3_divs(move, step), route_direction(route, (i + 0.5f) * step),
                        0.06f);
        }
        float along = random_between(&random, 0, route->length);
        g_assert_cmpfloat_with_epsilon(route_nearest(route, route_point(route, along)), along,
                                       0.05);
    }
}

static void test_ride_from_file(void) {
    const char *path =
        scratch_file("way.csv", "note;Z;Y;X\r\na;0;1,5;0\r\nb;0;1,5;0\r\nc;0;1,5;-40\r\n");
    const Settings *settings =
        rig_settings("scenario=walkthrough route.file=%s route.duration=8 route.start=0.25", path);
    g_autoptr(Scene) scene = rig_scene(settings);
    g_assert_cmpint(scene->navigation, ==, NAVIGATION_RIDE);
    assert_near(scene->start.position, XYZ(-10, 1.5f, 0), 1e-4f);
    assert_near(viewpoint_forward(scene->start), XYZ(-1, 0, 0), 1e-4f);
    assert_near(scene->ride(scene, 2).position, XYZ(-20, 1.5f, 0), 1e-4f);
    assert_near(scene->ride(scene, 100).position, XYZ(-40, 1.5f, 0), 1e-4f);
    g_auto(GStrv) files = scene_files(settings, NULL);
    g_assert_cmpstr(files[0], ==, path);
}

static void test_bad_files(void) {
    static const char *const cases[][2] = {
        {"x,y\n1,2\n3,4\n", "bad.csv:1: there is no column z"},
        {"x,y,z\n1,2,3\n1,,3\n", "bad.csv:3: the point has no y"},
        {"x,y,z\n1,2,3\n1,2,east\n", "bad.csv:3: "},
        {"x,y,z\n1,2,3\n1e30,2,3\n", "bad.csv:3: x is beyond"},
        {"x,y,z\n1,2,3\n1,2,3\n", "has no length"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_refuses(
            NULL,
            rig_settings("scenario=panels route.file=%s", scratch_file("bad.csv", cases[i][0])),
            cases[i][1]);
    g_autoptr(GString) text = g_string_new("x,y,z\n");
    for (int i = 0; i <= ROUTE_MOST_CORNERS; i++)
        g_string_append(text, "1,2,3\n");
    rig_refuses(NULL,
                rig_settings("scenario=panels route.file=%s", scratch_file("long.csv", text->str)),
                "more than 100000 points");
    rig_refuses(NULL, rig_settings("scenario=panels route.start=0.5"), "route.start has no effect");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/route/right-angle", test_right_angle);
    g_test_add_func("/route/even-and-smooth", test_even_and_smooth);
    g_test_add_func("/route/ride-from-file", test_ride_from_file);
    g_test_add_func("/route/bad-files", test_bad_files);
    return rig_run();
}
