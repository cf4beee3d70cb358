// Disparities against the geometry, and the formats in which two eyes share a display.
#include "scenarios/scenario.h"
#include "shaders/stereo/output.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

enum {
    WIDTH = 240,
    HEIGHT = 120
};

// Four pixels to a centimetre, so the eyes are 24 pixels apart.
#define DISPLAY "display.width_cm=60 display.width_px=240 stereo.eye_distance_cm=6 "

static vec2s centroid(const Image *image) {
    vec3s sum = ORIGIN;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (rig_pixel(image, x, y)[1] > 0)
                sum = glms_vec3_add(sum, XYZ(x + 0.5f, y + 0.5f, 1));
    g_assert_cmpfloat(sum.z, >, 0);
    return XY(sum.x / sum.z, sum.y / sum.z);
}

// Similar triangles: eyes e apart see a point at z through a screen at Z, e (1 - Z / z) apart.
static void test_disparities(void) {
    for (int i = 0; i < 5; i++) {
        float depth = 10 * (float)(1 << i);
        g_autoptr(Scene) scene = rig_empty_scene();
        vec3s place = XYZ(0.3f * depth, 0.2f * depth, -depth);
        rig_add_box(scene, place, XYZ(0.113f * depth, 0.1f * depth, 1e-3f), XYZ(1, 1, 1));
        g_autoptr(Compositor) compositor =
            rig_compositor(scene, DISPLAY "stereo=anaglyph stereo.screen_distance=20");
        vec2s seen[2], projected[2];
        for (int side = 0; side < 2; side++) {
            Frame frame = {WIDTH, HEIGHT, .eye = 2 * side - 1};
            g_autoptr(Image) picture = compositor_picture(compositor, &frame);
            seen[side] = centroid(picture);
            g_assert_true(compositor_project(compositor, &frame, place, &projected[side]));
        }
        g_assert_cmpfloat_with_epsilon(seen[1].x - seen[0].x, 24 * (1 - 20 / depth), 0.6);
        g_assert_cmpfloat_with_epsilon(projected[1].x - projected[0].x, 24 * (1 - 20 / depth),
                                       0.01);
        g_assert_cmpfloat(seen[0].y, ==, seen[1].y); // which eyes that toe in would not give
    }
}

static void test_screen_plane(void) {
    const char *assignments =
        DISPLAY "abstract.objects=40 stereo=interleaved stereo.screen_plane=0.5";
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    for (int eye = -1; eye <= 1; eye += 2) {
        vec2s pixel;
        compositor_project(compositor, &(Frame){WIDTH, HEIGHT, scene->start, .eye = eye},
                           scene->centre, &pixel);
        g_assert_cmpfloat_with_epsilon(pixel.x, WIDTH / 2.0, 0.01);
    }
}

static Image *flat(int red, int green, int blue) {
    Image *image = image_new(4, 4);
    for (int i = 0; i < 16; i++)
        memcpy(image->pixels + 4 * i, (uint8_t[]){red, green, blue, 255}, 4);
    return image;
}

static void assert_combines(DisplayFormat format, int x, int y, uint32_t expected) {
    g_autoptr(Image) left = flat(200, 100, 0), right = flat(10, 20, 30);
    g_autoptr(Image) both = format_combine(format, (Image *[]){left, right});
    const uint8_t *pixel = rig_pixel(both, x, y);
    g_assert_cmphex(pixel[0] << 16 | pixel[1] << 8 | pixel[2], ==, expected);
}

static void test_formats(void) {
    assert_combines((DisplayFormat){STEREO_ANAGLYPH, ANAGLYPH_FULL}, 0, 0, 0xc8141e);
    assert_combines((DisplayFormat){STEREO_ANAGLYPH, ANAGLYPH_HALF}, 0, 0, 0x77141e);
    assert_combines((DisplayFormat){STEREO_SIDE_BY_SIDE}, 3, 0, 0xc86400);
    assert_combines((DisplayFormat){STEREO_SIDE_BY_SIDE}, 4, 0, 0x0a141e);
    assert_combines((DisplayFormat){STEREO_TOP_AND_BOTTOM, .squeezed = true}, 0, 1, 0xc86400);
    assert_combines((DisplayFormat){STEREO_TOP_AND_BOTTOM, .squeezed = true}, 0, 2, 0x0a141e);
    assert_combines((DisplayFormat){STEREO_INTERLEAVED}, 0, 2, 0xc86400);
    assert_combines((DisplayFormat){STEREO_INTERLEAVED}, 0, 3, 0x0a141e);
    // A linear display is sent the light itself: 0.578 and 0.127.
    assert_combines((DisplayFormat){.gamma = 1}, 0, 0, 0x932000);
}

// What a window gets is what a file gets.
static void test_output(gconstpointer software) {
    static const char *const formats[] = {
        "stereo=anaglyph",
        "stereo=anaglyph stereo.colours=full background=orange antialiasing=fast",
        "stereo=anaglyph stereo.colours=grey stereo.swap=true view.zoom=3",
        "stereo=anaglyph stereo.colours=grey display.gamma=2.6",
        "stereo=side-by-side stereo.swap=true",
        "stereo=side-by-side stereo.squeeze=true",
        "stereo=top-and-bottom display.gamma=1.8",
        "stereo=top-and-bottom stereo.squeeze=true",
        "stereo=interleaved grid.views=2"};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *assignments =
            g_strconcat(DISPLAY "abstract.objects=40 ", formats[i], NULL);
        g_autoptr(Settings) settings = rig_settings(assignments);
        g_autoptr(Scene) scene = rig_scene(assignments);
        g_autoptr(Compositor) compositor = rig_compositor_as(software, scene, assignments);
        DisplayFormat format = format_read(settings);
        Frame frame = {WIDTH, HEIGHT, scene->start, .eye = format_eye(format, 0)};
        g_autoptr(Image) first = compositor_picture(compositor, &frame);
        frame.eye = format_eye(format, 1);
        g_autoptr(Image) second = compositor_picture(compositor, &frame);
        g_assert_cmpint(rig_differences(first, second, 0, 0, 8), >, 100);
        g_autoptr(Image) expected = format_combine(format, (Image *[]){first, second});
        g_autoptr(Image) drawn = image_new(expected->width, expected->height);
        compositor_render(compositor, &frame);
        for (int y = 0; y < drawn->height; y++)
            glReadPixels(0, drawn->height - 1 - y, drawn->width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                         drawn->pixels + (size_t)4 * y * drawn->width);
        g_test_message("%s", formats[i]);
        g_assert_cmpint(rig_differences(expected, drawn, 0, 0, 2), ==, 0);
    }
}

static void test_picture_pair(void) {
    g_autoptr(Image) left = flat(200, 100, 0), right = flat(10, 20, 30);
    const char *paths[] = {scratch_path("left.png"), scratch_path("right.png")};
    g_assert_true(image_write_png(left, paths[0], NULL) && image_write_png(right, paths[1], NULL));
    g_autofree char *assignments = g_strdup_printf(
        "scenario=image stereo=anaglyph image.file=%s image.right_file=%s", paths[0], paths[1]);
    g_autoptr(Scene) scene = rig_scene(assignments);
    g_autoptr(Compositor) compositor = rig_compositor(scene, assignments);
    for (int eye = -1; eye <= 1; eye++) {
        g_autoptr(Image) picture = compositor_picture(compositor, &(Frame){4, 4, .eye = eye});
        g_assert_cmpint(rig_differences(picture, eye > 0 ? right : left, 0, 0, 0), ==, 0);
    }
}

static void test_refusal(void) {
    g_autoptr(Settings) settings =
        rig_settings("abstract.objects=40 stereo=anaglyph camera=curved");
    g_autoptr(Scene) scene = scene_create(settings, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_false(compositor_check(settings, scene, &error));
    g_assert_nonnull(strstr(error->message, "straight rays"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stereo/disparities", test_disparities);
    g_test_add_func("/stereo/screen-plane", test_screen_plane);
    g_test_add_func("/stereo/formats", test_formats);
    g_test_add_data_func("/stereo/output/software", GINT_TO_POINTER(true), test_output);
    g_test_add_data_func("/stereo/output/card", GINT_TO_POINTER(false), test_output);
    g_test_add_func("/stereo/picture-pair", test_picture_pair);
    g_test_add_func("/stereo/refusal", test_refusal);
    return rig_run();
}
