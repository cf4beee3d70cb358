// Pictures, clips and panes with settings of their own, against the files' own values.
#include "scenarios/composition.h"
#include "scenarios/image/raster.h"
#include "scenarios/scenario.h"
#include "shaders/preload.h"
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#include <string.h>

static Image *saved_noise(const char *name, int width, int height, bool opaque) {
    Image *image = image_new(width, height);
    Random random = random_stream(1, name);
    for (int i = 0; i < 4 * width * height; i++)
        image->pixels[i] = opaque && i % 4 == 3 ? 255 : (uint8_t)random_below(&random, 256);
    g_assert_true(image_write_png(image, scratch_path(name), NULL));
    return image;
}

static Settings *settings_for(const char *scenario, const char *name, const char *more) {
    g_autofree char *assignments =
        g_strdup_printf("scenario=%s %s.file=%s %s", scenario, scenario, scratch_path(name), more);
    return rig_settings(g_strstrip(assignments));
}

static Image *photograph(Scene *scene, const Settings *settings, Frame frame) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Compositor) compositor = compositor_new(rig_renderer(), scene, settings, &error);
    g_assert_no_error(error);
    frame.viewpoint = scene->start;
    return compositor_picture(compositor, &frame);
}

static Image *shown(const char *name, const char *more, int width, int height) {
    g_autoptr(Settings) settings = settings_for("image", name, more);
    g_autoptr(Scene) scene = scene_create(settings, NULL);
    return photograph(scene, settings, (Frame){width, height});
}

static void assert_holds(const Image *frame, const Image *part, int left, int top) {
    for (int y = 0; y < part->height; y++)
        g_assert_cmpmem(rig_pixel(frame, left, top + y), 4 * part->width, rig_pixel(part, 0, y),
                        4 * part->width);
}

static void test_values_stay(void) {
    g_autoptr(Image) file = saved_noise("a.png", 31, 20, true);
    for (int width = 31; width <= 34; width++) {
        g_autoptr(Image) frame = shown("a.png", "", width, width - 11);
        assert_holds(frame, file, (width - 31) / 2, (width - 31) / 2);
    }
    g_autoptr(Image) doubled = shown("a.png", "image.scale=2 image.smooth=false", 62, 40);
    for (int i = 0; i < 62 * 40; i++)
        g_assert_cmpmem(rig_pixel(doubled, i % 62, i / 62), 4,
                        rig_pixel(file, i % 62 / 2, i / 62 / 2), 4);
}

static void test_alpha(void) {
    g_autoptr(Image) file = saved_noise("alpha.png", 16, 16, false);
    g_autoptr(Image) frame = shown("alpha.png", "", 18, 16);
    int background = rig_pixel(frame, 0, 0)[0];
    for (int i = 0; i < 256; i++) {
        const uint8_t *own = rig_pixel(file, i % 16, i / 16);
        double expected = background + (own[1] - background) * own[3] / 255.0;
        int blended = rig_pixel(frame, 1 + i % 16, i / 16)[1];
        g_assert_cmpfloat_with_epsilon(blended, expected, 0.51);
    }
}

// Half the light of white is 188, whatever the ratio.
static void test_shrinking(void) {
    g_autoptr(Image) file = image_new(120, 60);
    for (int i = 0; i < 4 * 120 * 60; i++)
        file->pixels[i] = i % 4 == 3 || (i / 4 + i / 480) % 2 ? 255 : 0;
    image_write_png(file, scratch_path("fine.png"), NULL);
    for (int width = 20; width <= 40; width += 5) {
        g_autoptr(Image) frame = shown("fine.png", "image.fit=shrink", width, 40);
        g_assert_cmpint(abs(rig_pixel(frame, width / 2, 20)[0] - 188), <=, 10);
        g_assert_cmpint(rig_pixel(frame, width / 2, 5)[0], ==, 128);
    }
}

static void test_fit(void) {
    image_free(saved_noise("b.png", 40, 30, true));
    g_autoptr(Settings) exact = settings_for("image", "b.png", "");
    g_autoptr(Scene) scene = scene_create(exact, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_true(preload_check_fit(scene, 40, 30, NULL));
    g_assert_false(preload_check_fit(scene, 40, 29, &error));
    assert_contains(error->message, "b.png: it needs 40x30 pixels");
    g_autoptr(Settings) scaled = settings_for("image", "b.png", "image.fit=shrink");
    g_autoptr(Scene) other = scene_create(scaled, NULL);
    g_assert_true(preload_check_fit(other, 10, 10, NULL));
}

// Each pane looks as it would alone, whatever stands beside it.
static void test_own_settings(void) {
    g_autoptr(Image) file = saved_noise("c.png", 100, 80, true);
    g_autoptr(Settings) picture = settings_for("image", "c.png", "");
    g_autoptr(Settings) plain = rig_settings("abstract.objects=30");
    g_autoptr(Settings) other = rig_settings("abstract.objects=30 occlusion=dynamic-transparency");
    const Settings *panes[] = {plain, picture, other};
    g_autoptr(Scene) scene = composition_new(plain, panes, 3, false, NULL);
    g_autoptr(Image) frame = photograph(scene, plain, (Frame){302, 80});
    assert_holds(frame, file, 101, 0);
    for (int i = 0; i < 3; i += 2) {
        g_autoptr(Scene) own = scene_create(panes[i], NULL);
        g_autoptr(Image) alone = photograph(own, panes[i], (Frame){100, 80});
        assert_holds(frame, alone, 101 * i, 0);
    }
}

static void test_sequence(void) {
    g_autoptr(Image) first = saved_noise("1.png", 20, 20, true);
    g_autoptr(Image) second = saved_noise("2.png", 20, 20, true);
    g_autoptr(Image) mask = saved_noise("mask.png", 20, 20, true);
    g_autofree char *timing =
        g_strconcat("panes.layout=sequence panes.duration=0.25 panes.gap=0.5 panes.mask_file=",
                    scratch_path("mask.png"), NULL);
    g_autoptr(Settings) a = settings_for("image", "1.png", timing);
    g_autoptr(Settings) b = settings_for("image", "2.png", timing);
    g_autoptr(Scene) scene = composition_new(a, (const Settings *[]){a, b}, 2, false, NULL);
    g_autoptr(Compositor) compositor = compositor_new(rig_renderer(), scene, a, NULL);
    const struct {
        double time;
        const Image *image;
    } moments[] = {{0, first},   {0.24, first}, {0.25, mask}, {0.75, second},
                   {1.49, mask}, {1.5},         {0.1, first}, {0.99, second}};
    for (size_t i = 0; i < G_N_ELEMENTS(moments); i++) {
        g_autoptr(Image) frame =
            compositor_picture(compositor, &(Frame){20, 20, .time = moments[i].time});
        if (moments[i].image)
            assert_holds(frame, moments[i].image, 0, 0);
        else
            g_assert_cmpmem(rig_pixel(frame, 7, 7), 3, "\x80\x80\x80", 3);
    }
}

static void test_clip(void) {
    g_autofree char *ffmpeg = g_find_program_in_path("ffmpeg");
    if (!ffmpeg) {
        g_test_skip("ffmpeg is not installed");
        return;
    }
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)image_free);
    for (const char *const *name = CHOICES("f0.png", "f1.png", "f2.png", "f3.png"); *name; name++)
        g_ptr_array_add(files, saved_noise(*name, 16, 12, true));
    must_run("ffmpeg", "-nostdin", "-framerate", "10", "-i", "f%d.png", "-c:v", "png", "a.mov");
    for (int loops = 0; loops < 2; loops++) {
        g_autoptr(Settings) settings = settings_for("clip", "a.mov", loops ? "clip.loop=true" : "");
        g_autoptr(Scene) scene = scene_create(settings, NULL);
        for (int tenth = 0; tenth < 10; tenth++) {
            g_autoptr(Image) frame =
                photograph(scene, settings, (Frame){16, 12, .time = tenth / 10.0});
            assert_holds(frame, files->pdata[loops ? tenth % 4 : MIN(tenth, 3)], 0, 0);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/raster/values-stay", test_values_stay);
    g_test_add_func("/raster/alpha", test_alpha);
    g_test_add_func("/raster/shrinking", test_shrinking);
    g_test_add_func("/raster/fit", test_fit);
    g_test_add_func("/raster/own-settings", test_own_settings);
    g_test_add_func("/raster/sequence", test_sequence);
    g_test_add_func("/raster/clip", test_clip);
    return rig_run();
}
