// Whole frames of dynamic transparency, against the brute-force reference.
#include "tests/shaders/reference.h"
#include "tests/shaders/rig.h"

enum {
    WIDTH = 90,
    HEIGHT = 70,
    ROUNDING = 4 // levels lost in blending bytes
};

typedef struct {
    const char *name, *assignments;
    int tolerance;
    bool glass, impenetrable; // some objects are
} Case;

// Shapes one behind another, each in a slab of its own, so that there is one right order.
static Scene *stacked(const Case *which, int seed) {
    g_autofree char *assignments = g_strdup_printf("abstract.objects=14 seed=%d", seed);
    Scene *scene = rig_scene(assignments);
    Random random = random_stream(seed, "stack");
    scene->start = (Viewpoint){XYZ(0, 0, 120)};
    for (int id = 0; id < scene->object_count; id++) {
        SceneObject *object = &scene->objects[id];
        float depth = 50 * powf(1.13f, (float)(id * 5 % 14)), spread = depth / 15;
        vec3s centre = random_point(
            &random, (Box){XYZ(-spread, -spread, 120 - depth), XYZ(spread, spread, 120 - depth)});
        object->transform = placement_tumbled(centre, depth / 17, &random);
        object->target = id % 3 == 0;
        if (which->glass && id % 4 == 1)
            object->opacity = 0.5f;
        if (which->impenetrable && id % 4 == 2)
            object->impenetrable_beyond = 0;
    }
    scene->optics = (Optics){glm_rad(16), 10, 1000};
    return scene;
}

static int differences(Scene *scene, const char *own, Viewpoint viewpoint, int tolerance) {
    g_autofree char *assignments = g_strconcat("occlusion=dynamic-transparency ", own, NULL);
    Frame frame = {WIDTH, HEIGHT, viewpoint, .pointer = XY(35, 40)};
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    g_autoptr(Image) drawn = compositor_picture(compositor, &frame);
    g_autoptr(Image) expected = reference_picture(scene, assignments, &frame);
    int count = rig_differences(expected, drawn, 0, 0, tolerance);
    g_test_message("%d pixels differ", count);
    return count;
}

static void test_separate_objects(gconstpointer data) {
    const Case *which = data;
    for (int seed = 1; seed <= 2; seed++) {
        g_autoptr(Scene) scene = stacked(which, seed);
        g_assert_cmpint(differences(scene, which->assignments, scene->start, which->tolerance), ==,
                        0);
    }
}

// No order of objects is right where they cut through each other, but those places are small.
static void test_intersecting_objects(void) {
    for (int seed = 1; seed <= 3; seed++) {
        g_autofree char *assignments = g_strdup_printf("abstract.objects=40 seed=%d", seed);
        g_autoptr(Scene) scene = rig_scene(assignments);
        for (int id = 0; id < scene->object_count; id++)
            scene->objects[id].transform = glms_scale_uni(scene->objects[id].transform, 2.5f);
        Random random = random_stream(seed, "view");
        g_assert_cmpint(
            differences(scene, "transparency.border=0", rig_viewpoint(scene, &random), 16), <,
            WIDTH * HEIGHT / 100);
    }
}

// From inside, walls reach behind the viewer, and are culled and drawn in windows.
static void test_a_building(void) {
    g_autoptr(Scene) scene = rig_crated_building();
    Random random = random_stream(1, "view");
    for (int i = 0; i < 4; i++) {
        Viewpoint viewpoint = rig_viewpoint(scene, &random);
        viewpoint.yaw = atan2f(viewpoint.position.x, viewpoint.position.z);
        g_assert_cmpint(differences(scene,
                                    i % 2 ? "transparency.border=0"
                                          : "transparency.border=0 transparency.blending=paper",
                                    viewpoint, ROUNDING),
                        <=, 2);
    }
}

// A border's distances are found on a coarser grid, so they are good to about a pixel.
static const Case cases[] = {
    {"guaranteed", "transparency.border=0", ROUNDING},
    {"paper", "transparency.border=0 transparency.blending=paper", ROUNDING},
    {"strengths", "transparency.border=0 transparency.share=0.2 transparency.opacity=0.8",
     ROUNDING},
    {"glass", "transparency.border=0", ROUNDING, .glass = true},
    {"impenetrable", "transparency.border=0", ROUNDING, .impenetrable = true},
    {"layers", "transparency.border=0 transparency.layers=1", ROUNDING},
    {"searchlight", "transparency.border=0 transparency.mode=active transparency.searchlight=20",
     ROUNDING},
    {"narrow-border", "transparency.border=7", 48},
    {"wide-border", "transparency.border=16", 48},
    {"paper-border", "transparency.border=12 transparency.blending=paper", 64},
};

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/reference/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_separate_objects);
    }
    g_test_add_func("/reference/intersecting", test_intersecting_objects);
    g_test_add_func("/reference/building", test_a_building);
    return rig_run();
}
