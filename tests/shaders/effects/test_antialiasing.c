// Anti-aliasing against a much larger picture, averaged down.
#include "shaders/shading/linear_light.h"
#include "tests/shaders/rig.h"

enum {
    WIDTH = 120,
    HEIGHT = 96,
    SCALE = 6
};

static Compositor *load(Scene *scene, const char *condition, const char *method) {
    g_autofree char *all = g_strdup_printf("%s antialiasing=%s", condition, method);
    return rig_compositor(scene, all);
}

static Image *picture(Scene *scene, const char *condition, const char *method, int scale) {
    g_autoptr(Compositor) compositor = load(scene, condition, method);
    Frame frame = {scale * WIDTH, scale * HEIGHT, scene->start, 0, XY(scale * 60, scale * 48)};
    return compositor_picture(compositor, &frame);
}

// The root mean square, in linear light.
static double error_of(const Image *image, const Image *large) {
    double sum = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            for (int k = 0; k < 3; k++) {
                double light = 0;
                for (int row = SCALE * y; row < SCALE * (y + 1); row++)
                    for (int column = SCALE * x; column < SCALE * (x + 1); column++)
                        light += linear_light(rig_pixel(large, column, row)[k] / 255.0f);
                sum += pow(
                    linear_light(rig_pixel(image, x, y)[k] / 255.0f) - light / (SCALE * SCALE), 2);
            }
    return sqrt(sum / (3 * WIDTH * HEIGHT));
}

#define FEW "abstract.objects=12 "
#define MASKS "abstract.objects=100 occlusion=dynamic-transparency transparency.mask=circle "
#define LENS                                                                                       \
    FEW "occlusion=focus-context focus.graph='near = lens context rim=false; show near "           \
        "colour=black' "

static void test_nears_the_truth(void) {
    static const char *const conditions[][2] = {
        {FEW},
        {FEW "camera=curved shading=gooch effects=fog"},
        {"scenario=particles particles.count=30 particles.radius_scale=6"},
        {"scenario=particles particles.count=30 particles.radius_scale=6 camera=orthographic"},
        {MASKS "transparency.border=0"},
        {MASKS "transparency.border=3", MASKS "transparency.border=18"},
        {LENS "focus.lens_radius=20", LENS "focus.lens_radius=120"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(conditions); i++) {
        const char *own = conditions[i][0], *scaled = conditions[i][1] ? conditions[i][1] : own;
        g_autoptr(Scene) scene = rig_scene(own);
        g_autoptr(Image) large = picture(scene, scaled, "off", SCALE);
        static const char *const methods[] = {"off", "fast", "4", "16"};
        static const double most[] = {1, 0.9, 0.5, 0.35};
        double errors[4];
        for (int m = 0; m < 4; m++) {
            g_autoptr(Image) image = picture(scene, own, methods[m], 1);
            errors[m] = error_of(image, large);
            g_test_message("%s, %s: %.2f", own, methods[m], errors[m] / errors[0]);
            g_assert_cmpfloat(errors[m], <=, most[m] * errors[0]);
            g_assert_cmpmem(image->pixels, 4, large->pixels, 4); // the background is exact
        }
    }
}

static double darkness(const Image *image) {
    double sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        sum += 1 - linear_light(image->pixels[4 * (size_t)i] / 255.0f);
    return sum;
}

static void test_edges_keep_their_width(void) {
    g_autoptr(Scene) scene = rig_empty_scene();
    scene->background = XYZ(1, 1, 1);
    SceneObject *box = rig_add_box(scene, XYZ(0, 0, -30), XYZ(20, 20, 1), XYZ(1, 1, 1));
    box->transform = glms_rotate_z(box->transform, 0.3f);
    for (int width = 1; width <= 3; width++) {
        g_autofree char *lines = g_strdup_printf(
            "occlusion=focus-context focus.graph='a = edges context width=%d; show a colour=black'",
            width);
        g_autoptr(Image) plain = picture(scene, lines, "off", 1);
        g_assert_cmpfloat(darkness(plain), >, 150 * width);
        for (const char *const *method = CHOICES("fast", "4", "16"); *method; method++) {
            g_autoptr(Image) image = picture(scene, lines, *method, 1);
            g_assert_cmpfloat_with_epsilon(darkness(image) / darkness(plain), 1, 0.04);
        }
    }
}

static void test_measures_stay(void) {
    g_autoptr(Scene) scene = rig_scene(MASKS);
    Frame frame = {WIDTH, HEIGHT, scene->start};
    g_autoptr(Compositor) plain = load(scene, MASKS, "off");
    g_autofree ObjectVisibility *wanted = rig_visibility(plain, scene, &frame);
    for (const char *const *method = CHOICES("fast", "4"); *method; method++) {
        g_autoptr(Compositor) smooth = load(scene, MASKS "effects=outlines", *method);
        compositor_render(smooth, &frame);
        g_autofree ObjectVisibility *found = rig_visibility(smooth, scene, &frame);
        for (int id = 0; id < scene->object_count; id++) {
            g_assert_cmpint(found[id].pixels, ==, wanted[id].pixels);
            g_assert_cmpfloat(found[id].share, ==, wanted[id].share);
        }
        for (int x = 30; x < 90; x += 7)
            g_assert_cmpint(compositor_pick(smooth, &frame, XY(x, 48)), ==,
                            compositor_pick(plain, &frame, XY(x, 48)));
    }
}

static void test_software_agrees(void) {
    bool software = rig_renderer()->software;
    for (const char *const *condition =
             CHOICES("abstract.objects=100",
                     "scenario=walkthrough walkthrough.objects=10 effects=outlines");
         *condition; condition++) {
        g_autoptr(Scene) scene = rig_scene(*condition);
        rig_renderer()->software = false;
        g_autoptr(Image) card = picture(scene, *condition, "fast", 2);
        rig_renderer()->software = true;
        g_autoptr(Image) processor = picture(scene, *condition, "fast", 2);
        g_assert_cmpint(rig_differences(card, processor, 0, 0, 1), ==, 0);
    }
    rig_renderer()->software = software;
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/antialiasing/nears-the-truth", test_nears_the_truth);
    g_test_add_func("/antialiasing/edges-keep-their-width", test_edges_keep_their_width);
    g_test_add_func("/antialiasing/measures-stay", test_measures_stay);
    g_test_add_func("/antialiasing/software-agrees", test_software_agrees);
    return rig_run();
}
