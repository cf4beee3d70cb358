// Figures, the view window's reloading, and a measured display in stereo, in the real program.
#include "harness/screens/theme.h"
#include "shaders/shading/linear_light.h"
#include "tests/harness/desk.h"

#define FIGURE "view", "--set", "abstract.objects=30", "--set", "occlusion=dynamic-transparency"

static Image *picture_at(const char *name) {
    Image *image = image_read(scratch_path(name), NULL);
    g_assert_nonnull(image);
    return image;
}

static void assert_same(const char *first, const char *second) {
    g_autoptr(Image) a = picture_at(first), b = picture_at(second);
    g_assert_cmpmem(a->pixels, 4 * a->width * a->height, b->pixels, 4 * b->width * b->height);
}

static void test_scale(void) {
    must_run("sightline", FIGURE, "--size", "60x40", "--scale", "3", "--set",
             "transparency.border=2", "--out", "scaled.tif");
    must_run("sightline", FIGURE, "--size", "180x120", "--set", "transparency.border=6", "--out",
             "large.png");
    assert_same("scaled.tif", "large.png");
    g_autofree char *bytes = read_file(scratch_path("scaled.tif"));
    g_assert_true(g_str_has_prefix(bytes, "II*"));
    g_auto(Outcome) outcome = run_program("sightline", FIGURE, "--out", "figure.gif");
    g_assert_cmpint(outcome.status, ==, 2);
    g_assert_false(g_file_test(scratch_path("figure.gif"), G_FILE_TEST_EXISTS));
}

// Laid over any colour, it gives the picture with that background.
static void test_transparent(void) {
    must_run("sightline", FIGURE, "--size", "120x90", "--set", "antialiasing=off", "--transparent",
             "--out", "clear.png");
    must_run("sightline", FIGURE, "--size", "120x90", "--set", "antialiasing=off", "--set",
             "background=#ff8000", "--out", "orange.png");
    g_autoptr(Image) clear = picture_at("clear.png"), orange = picture_at("orange.png");
    const int background[] = {255, 128, 0};
    int partial = 0;
    for (int i = 0; i < 4 * 120 * 90; i += 4) {
        int alpha = clear->pixels[i + 3];
        partial += alpha > 0 && alpha < 255;
        for (int k = 0; k < 3; k++)
            g_assert_cmpint(
                abs((clear->pixels[i + k] * alpha + background[k] * (255 - alpha)) / 255 -
                    orange->pixels[i + k]),
                <=, 4);
    }
    g_assert_cmpint(clear->pixels[3], ==, 0);
    g_assert_cmpint(partial, >, 0);
}

static double luminance(uint32_t colour) {
    return 0.2126 * linear_light((colour >> 16) / 255.0f) +
           0.7152 * linear_light((colour >> 8 & 255) / 255.0f) +
           0.0722 * linear_light((colour & 255) / 255.0f);
}

// Contrast ratios as WCAG defines them.
static void test_pages_stay_legible(void) {
    const uint32_t inks[] = {COLOUR_BRIGHT, COLOUR_BODY, COLOUR_MUTED, COLOUR_ACCENT, COLOUR_WRONG};
    for (int grey = 0; grey < 256; grey++) {
        uint32_t page = theme_colour((Theme){true, grey}, COLOUR_BACKGROUND);
        g_assert_cmpint(abs((int)(page >> 8 & 255) - grey), <=, 1);
        for (size_t i = 0; i < G_N_ELEMENTS(inks); i++) {
            double ratio = (luminance(theme_colour((Theme){true, grey}, inks[i])) + 0.05) /
                           (luminance(page) + 0.05);
            g_assert_cmpfloat(fmax(ratio, 1 / ratio), >, i < 2 ? 4.2 : 3.7);
        }
    }
}

static void await_colour(int x, int y, uint32_t colour) {
    for (int tries = 0;; tries++) {
        g_autoptr(Image) screen = desk_photograph();
        const uint8_t *pixel = screen->pixels + (size_t)4 * (y * screen->width + x);
        if ((uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]) == colour)
            return;
        g_assert_cmpint(tries, <, 300);
        g_usleep(G_USEC_PER_SEC / 10);
    }
}

static void test_reloading(void) {
#define PROTOCOL "settings: {abstract.objects: 30, "
    scratch_file("live/study.yaml", PROTOCOL "background: red}\n");
    scratch_file("live/own/fill.glsl", "vec3 effect(vec2 pixel) { return vec3(0.0, 1.0, 0.0); }\n");
    desk_start("view live/study.yaml --size 640x480");
    await_colour(5, 200, 0xff0000);
    scratch_file("live/study.yaml", PROTOCOL "backgrund: blue}\n");
    await_colour(5, 200, COLOUR_BACKGROUND);
    scratch_file("live/study.yaml", PROTOCOL "effects: [own/fill.glsl]}\n");
    await_colour(5, 200, 0x00ff00);
    scratch_file("live/own/fill.glsl", "vec3 effect(vec2 pixel) { return nothing; }\n");
    await_colour(5, 200, COLOUR_BACKGROUND);
    scratch_file("live/own/fill.glsl", "vec3 effect(vec2 pixel) { return vec3(0.0, 0.0, 1.0); }\n");
    await_colour(5, 200, 0x0000ff);
    desk_do("key Escape");
    g_assert_cmpint(desk_finish(0), ==, 0);
}

static void test_measured_stereo_run(void) {
    scratch_file("card.yaml",
                 "settings: {abstract.objects: 30, frame_rate: 10, stereo: top-and-bottom,\n"
                 "  display.card: true, display.width_cm: 32, display.distance_cm: 50,\n"
                 "  view.navigation: zoom}\n");
    desk_start("run --verbose --participant P card.yaml");
    await_colour(320, 160, COLOUR_ACCENT);
    desk_do("key shift+Right Return"); // from 171 pixels
    desk_go_to("stimulus: How many");
    desk_do("mousemove 300 330 click 4 click 4 sleep 1");
    g_autoptr(Image) seen = desk_photograph();
    desk_do("key 3 Return");
    desk_go_to("page: Thank you");
    desk_do("key Return");
    g_assert_cmpint(desk_finish(0), ==, 0);
    const char *database = scratch_path("card.db");
    g_assert_cmpstr(query(database, "SELECT display_width_cm, display_distance_cm FROM sessions"),
                    ==, "30.27|50.0");
    g_assert_cmpstr(
        query(database, "SELECT zoom, pointer_y FROM frames ORDER BY frame DESC LIMIT 1"), ==,
        "0.5|90.0");
    must_run("sightline", "replay", "card.db", "--participant", "P", "--trial", "1", "--at",
             query(database, "SELECT max(shown_s) FROM frames"), "--out", "again.png");
    g_autoptr(Image) again = picture_at("again.png");
    int differences = 0;
    for (int y = 0; y < DESK_HEIGHT; y++)
        for (int x = 0; x < DESK_WIDTH && y % 240 < 180; x++)
            differences += seen->pixels[4 * (y * DESK_WIDTH + x) + 1] !=
                           again->pixels[4 * (y * DESK_WIDTH + x) + 1];
    // The pointer, once for each eye.
    g_assert_cmpint(differences, >, 200);
    g_assert_cmpint(differences, <, 700);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/viewing/scale", test_scale);
    g_test_add_func("/viewing/transparent", test_transparent);
    g_test_add_func("/viewing/pages-stay-legible", test_pages_stay_legible);
    g_test_add_func("/viewing/reloading", test_reloading);
    g_test_add_func("/viewing/measured-stereo-run", test_measured_stereo_run);
    desk_open();
    int status = g_test_run();
    desk_close();
    return status;
}
