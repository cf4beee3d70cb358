// What own shading and effects are told, against the geometry of simple scenes.
#include "tests/shaders/rig.h"
#include "tests/support/support.h"

#include <string.h>

enum {
    WIDTH = 80,
    HEIGHT = 60
};

static int level_of(double light) {
    light = CLAMP(light, 0, 1);
    return (int)lround(255 *
                       (light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055));
}

static void assert_light(const Image *image, int x, int y, vec3s light) {
    for (int k = 0; k < 3; k++)
        g_assert_cmpint(abs(rig_pixel(image, x, y)[k] - level_of(light.raw[k])), <=, 1);
}

// A new file each time, as a registry reads each once.
static const char *shader_file(const char *text) {
    static int count;
    g_autofree char *name = g_strdup_printf("s%d.glsl", count++);
    return scratch_file(name, text);
}

static const char *returning(bool effect, const char *expression) {
    g_autofree char *text = g_strdup_printf(
        "vec3 %s { return %s; }", effect ? "effect(vec2 p)" : "shade(Surface s)", expression);
    g_autofree char *assignment =
        g_strconcat(effect ? "effects=" : "shading=", shader_file(text), NULL);
    return g_intern_string(assignment);
}

static Image *picture(Scene *scene, const char *first, const char *second) {
    g_autofree char *assignments = g_strconcat(first, " ", second, NULL);
    g_autoptr(Compositor) compositor = rig_compositor(scene, g_strstrip(assignments));
    return compositor_picture(compositor, &(Frame){WIDTH, HEIGHT, scene->start});
}

// The bounds run from 20 to 70 before the viewer. A wall's face lies at 30, on the left, and a
// target's at 60, in the middle and partly behind it.
static Scene *two_boxes(void) {
    Scene *scene = rig_empty_scene();
    scene->bounds = (Box){XYZ(-30, -30, -70), XYZ(30, 30, -20)};
    scene->centre = box_centre(scene->bounds);
    rig_add_box(scene, XYZ(-10, 0, -31), XYZ(20, 20, 2), XYZ(0.5f, 0.5f, 0.5f));
    rig_add_box(scene, XYZ(0, 0, -61), XYZ(24, 24, 2), XYZ(1, 0, 0))->target = true;
    return scene;
}

static void test_surface(void) {
    g_autoptr(Scene) scene = two_boxes();
    Frame frame = {WIDTH, HEIGHT, scene->start};
    vec3s ray = rig_ray(scene, &frame, 45, 25), point = glms_vec3_scale(ray, -60 / ray.z);
    const struct {
        const char *expression;
        vec3s light;
    } cases[] = {
        {"s.position / vec3(12, 12, -100)", glms_vec3_div(point, XYZ(12, 12, -100))},
        {"s.normal", {{0, 0, 1}}},
        {"s.albedo", {{1, 0, 0}}},
        {"abs(s.to_viewer)", glms_vec3_abs(ray)},
        {"s.to_light", {{0, 0.5f, sqrtf(0.75f)}}},
        {"vec3(s.depth, s.target, s.object)", {{0.8f, 1, 1}}},
        {"vec3(s.pixel / frame_size, s.range / 100.0)",
         {{45.5f / WIDTH, 25.5f / HEIGHT, -0.6f / ray.z}}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        for (const char *const *occlusion = CHOICES("none", "dynamic-transparency"); *occlusion;
             occlusion++) {
            g_autofree char *rest =
                g_strdup_printf("light.azimuth=0 light.elevation=30 occlusion=%s", *occlusion);
            g_autoptr(Image) image = picture(scene, returning(false, cases[i].expression), rest);
            assert_light(image, 45, 25, cases[i].light);
        }
}

static void test_maps(void) {
    g_autoptr(Scene) scene = two_boxes();
    const char *all = returning(true, "vec3(depth_at(p), normal_at(p).z, target_at(p))");
    const char *depth = returning(true, "vec3(depth_at(p))");
    for (const char *const *rest =
             CHOICES("", "camera=orthographic", "camera=curved bend.angle=0", "antialiasing=4",
                     "occlusion=dynamic-transparency", "occlusion=focus-context");
         *rest; rest++) {
        g_test_message("%s", *rest);
        g_autoptr(Image) image = picture(scene, all, *rest), depths = picture(scene, depth, *rest);
        assert_light(image, 22, 30, XYZ(0.2f, 1, 0));
        assert_light(image, 45, 30, XYZ(0.8f, 1, 1));
        assert_light(image, 75, 5, XYZ(1, 0, 0));
        bool revealed = strstr(*rest, "occlusion");
        assert_light(image, 35, 30, revealed ? XYZ(0.8f, 1, 1) : XYZ(0.2f, 1, 0));
        for (int x = 0; x < WIDTH; x++)
            g_assert_cmpint(rig_pixel(depths, x, 30)[0], ==, rig_pixel(image, x, 30)[0]);
    }
    scene->objects[0].opacity = 0.5f; // which leaves no depth in the picture
    g_autoptr(Image) glass = picture(scene, depth, "");
    assert_light(glass, 22, 30, XYZ(0.2f, 0.2f, 0.2f));
}

// Shading and effects work these out in different ways.
static void test_particles(void) {
    const char *shading = returning(false, "vec3(s.depth, abs(s.normal.xy))");
    const char *effect = returning(
        true, "normal_at(p) == vec3(0) ? colour_at(p) : vec3(depth_at(p), abs(normal_at(p).xy))");
    for (const char *const *camera = CHOICES("pinhole", "orthographic", "curved"); *camera;
         camera++) {
        g_autofree char *rest =
            g_strconcat("scenario=particles particles.count=200 camera=", *camera, NULL);
        g_autoptr(Scene) scene = rig_scene(rest);
        g_autoptr(Image) plain = picture(scene, rest, ""), first = picture(scene, rest, shading),
                         second = picture(scene, rest, effect);
        g_assert_cmpint(rig_differences(plain, first, 0, 0, 8), >, 100);
        g_assert_cmpint(rig_differences(first, second, 0, 0, 1), ==, 0);
    }
}

static void test_volume(void) {
    g_autoptr(Scene) scene = rig_scene("scenario=volume volume.size=32");
    const char *effect = returning(true, "vec3(depth_at(p), length(normal_at(p)), 0)");
    g_autoptr(Image) image = picture(scene, "scenario=volume", effect);
    const uint8_t *middle = rig_pixel(image, WIDTH / 2, HEIGHT / 2);
    g_assert_cmpint(middle[0], >, 0);
    g_assert_cmpint(middle[0], <, level_of(0.7));
    g_assert_cmpint(middle[1], ==, 255);
    assert_light(image, 0, 0, XYZ(1, 0, 0));
}

static void test_chain(void) {
    g_autoptr(Scene) scene = rig_scene("abstract.objects=60");
    g_autoptr(Image) plain = picture(scene, "", "");
    // Light may pass 1 between effects, and every level comes back.
    g_autofree char *there_and_back =
        g_strdup_printf("%s,%s", returning(true, "colour_at(p) * 4.0 + 1.0"),
                        strchr(returning(true, "(colour_at(p) - 1.0) / 4.0"), '=') + 1);
    g_autoptr(Image) same = picture(scene, there_and_back, "");
    g_assert_cmpint(rig_differences(plain, same, 0, 0, 0), ==, 0);
    g_autoptr(Image) moved = picture(scene, returning(true, "colour_at(p + vec2(3, 2))"), "");
    g_assert_cmpmem(rig_pixel(moved, 0, 30), 4 * (WIDTH - 3), rig_pixel(plain, 3, 32),
                    4 * (WIDTH - 3));
    g_autoptr(Image) places = picture(scene, returning(true, "vec3(p / 100.0, 0)"), "");
    assert_light(places, 0, 0, XYZ(0.005f, 0.005f, 0));
    assert_light(places, 70, 50, XYZ(0.705f, 0.505f, 0));
}

static void test_sparing_the_background(void) {
    g_autoptr(Scene) scene = rig_scene("abstract.objects=60");
    bool software = rig_renderer()->software;
    Image *images[2];
    for (int spared = 0; spared < 2; spared++) {
        rig_renderer()->software = spared;
        images[spared] = picture(scene, "effects=chromadepth,fog", "fog.colour=red");
    }
    rig_renderer()->software = software;
    g_assert_cmpint(rig_differences(images[0], images[1], 0, 0, 0), ==, 0);
    image_free(images[0]);
    image_free(images[1]);
}

// Its names are those of the renderer's own uniforms and functions, and of Surface's fields.
static void test_uniforms(void) {
    g_autoptr(Image) paper = image_new(2, 2);
    memcpy(paper->pixels, (uint8_t[]){255, 255, 255, 255}, 4);
    g_assert_true(image_write_png(paper, scratch_path("paper.png"), NULL));
    const char *path =
        scratch_file("mine.glsl", "#version 330 core\n"
                                  "uniform float shininess = 0.25; // 0 to 1: R\u00e9d\n"
                                  "uniform int\u00a0depth = 2; // 0\u00a0to 10: Green\n"
                                  "uniform bool result = false; // Blue\n"
                                  "uniform vec3 r = vec3(1.0); // colour: Tint\n"
                                  "uniform sampler2D picture; // Paper\n"
                                  "struct Open { float depth, lit; };\n"
                                  "const float specular = 0.1, eye = 1.0;\n"
                                  "vec3 lit(Open o) { return vec3(o.lit, o.depth, result); }\n"
                                  "vec3 shade(Surface s) {\n"
                                  "    vec3 paper = textureLod(picture, vec2(0.25), 0.0).rgb;\n"
                                  "    return s.albedo.r * eye * r * paper * lit(Open(depth * "
                                  "specular + 0.0 * s.depth, shininess));\n}");
    g_autofree char *base =
        g_strdup_printf("shading=%s mine.picture=%s", path, scratch_path("paper.png"));
    g_autoptr(Scene) scene = two_boxes();
    g_autoptr(Image) defaults = picture(scene, base, "");
    assert_light(defaults, 45, 30, XYZ(0.25f, 0.2f, 0));
    g_autoptr(Image) given =
        picture(scene, base, "mine.shininess=0.5 mine.depth=7 mine.result=true mine.r=#ffff80");
    assert_light(given, 45, 30, XYZ(0.5f, 0.7f, 0.2159f));
}

static void test_live(void) {
    static const char *const cases[][3] = {{"shading=toon", "toon.bands", "2"},
                                           {"effects=outlines,fog", "fog.density", "0.1"}};
    g_autoptr(Scene) scene = rig_scene("abstract.objects=60");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Compositor) live = rig_compositor(scene, cases[i][0]);
        Frame frame = {WIDTH, HEIGHT, scene->start};
        g_autoptr(Image) first = compositor_picture(live, &frame);
        compositor_set(live, -1, cases[i][1], cases[i][2]);
        g_autofree char *assignment = g_strconcat(cases[i][1], "=", cases[i][2], NULL);
        g_autoptr(Image) changed = compositor_picture(live, &frame),
                         wanted = picture(scene, cases[i][0], assignment);
        g_assert_cmpint(rig_differences(first, changed, 0, 0, 0), >, 0);
        g_assert_cmpint(rig_differences(changed, wanted, 0, 0, 0), ==, 0);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_setenv("GALLIVM_PERF", "nopt", TRUE); // many shaders, and few pixels
    g_test_add_func("/own/surface", test_surface);
    g_test_add_func("/own/maps", test_maps);
    g_test_add_func("/own/particles", test_particles);
    g_test_add_func("/own/volume", test_volume);
    g_test_add_func("/own/chain", test_chain);
    g_test_add_func("/own/sparing-the-background", test_sparing_the_background);
    g_test_add_func("/own/uniforms", test_uniforms);
    g_test_add_func("/own/live", test_live);
    return rig_run();
}
