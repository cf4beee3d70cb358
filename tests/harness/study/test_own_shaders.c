// A study with shaders of its own, through the real programs.
#include "base/io/image.h"
#include "base/platform/file.h"
#include "tests/support/support.h"

#include <string.h>

static const char TOON[] =
    "uniform float bands = 4.0; // 2 to 16: Steps between dark and light\n"
    "uniform sampler2D paper; // The paper\n"
    "vec3 shade(Surface s) {\n"
    "    float light = max(dot(s.normal, s.to_light), 0.0);\n"
    "    return texture(paper, s.position.xy).rgb * ceil(light * bands) / bands;\n"
    "}\n";
static const char MIST[] =
    "uniform float howThick = 0.8; // 0 to 1: How much fades\n"
    "vec3 effect(vec2 pixel) {\n"
    "    return mix(colour_at(pixel), vec3(1.0), howThick * depth_at(pixel));\n"
    "}\n";

// Settings come before the files that bring them, and the folder's name has a comma.
static void write_study(void) {
    scratch_file("a, b/toon.glsl", TOON);
    scratch_file("a, b/more/mist.glsl", MIST);
    scratch_file("a, b/rows.csv", "mist.howThick,effects\n0.25,\"more/mist.glsl, outlines\"\n");
    scratch_file("a, b/study.yaml", "edition: 2\nparticipants: 2\ntrial_list: rows.csv\n"
                                    "settings: {toon.paper: paper.png, scenario: abstract, "
                                    "abstract.objects: 20, tasks: count-targets}\n"
                                    "factors:\n  bands:\n    few: {toon: {bands: 2}, shading: "
                                    "toon.glsl}\n    many: {shading: toon.glsl}\n");
    g_autoptr(Image) paper = image_new(1, 1);
    memcpy(paper->pixels, (uint8_t[]){255, 128, 0, 255}, 4);
    g_assert_true(image_write_png(paper, scratch_path("a, b/paper.png"), NULL));
}

static void test_listed(void) {
    write_study();
    g_autofree char *list = output_of("sightline", "settings", "a, b");
    assert_contains(list, "toon.bands: 2 to 16 (default 4)\n    Steps between dark and light.");
    assert_contains(list, "mist.howThick: 0 to 1");
    g_assert_null(strstr(list, "toon.rim")); // the example's
    g_autofree char *schema = output_of("sightline", "settings", "a, b/study.yaml", "--schema");
    assert_contains(schema, "\"toon.paper\"");
}

static void test_stored_and_replayed(void) {
    write_study();
    must_run("sightline", "pilot", "a, b", "--db", "own.db", "--participants", "1");
    g_assert_cmpstr(
        query(scratch_path("own.db"), "SELECT contents FROM files WHERE path = 'toon.glsl'"), ==,
        TOON);
    const char *id = query(scratch_path("own.db"), "SELECT id FROM participants");
    must_run("sightline", "replay", "own.db", "--participant", id, "--out", "before.png");
    scratch_file("a, b/more/mist.glsl",
                 "uniform float howThick; // 0 to 1\nvec3 effect(vec2 p) { return vec3(0); }");
    g_auto(Outcome) changed = run_program("sightline", "pilot", "a, b", "--db", "own.db");
    g_assert_cmpint(changed.status, ==, 2);
    assert_contains(changed.err, "+ file more/mist.glsl");
    file_remove_tree(scratch_path("a, b"));
    must_run("sightline", "replay", "own.db", "--participant", id, "--out", "after.png");
    must_run("cmp", "before.png", "after.png");
}

static void test_staircase(void) {
    scratch_file("stairs/mist.glsl", MIST);
    scratch_file("stairs/study.yaml", "settings: {scenario: abstract, abstract.objects: 20, tasks: "
                                      "count-targets, effects: [mist.glsl]}\n"
                                      "staircases:\n  up: {setting: mist.howThick, start: 0.5, "
                                      "step: 0.1, harder: higher, trials: 4}\n");
    must_run("sightline", "pilot", "stairs", "--db", "stairs.db", "--participants", "1");
    g_assert_cmpstr(query(scratch_path("stairs.db"),
                          "SELECT count(DISTINCT intensity) > 1, min(instr(settings, 'howThick=') "
                          "> 0) FROM trials WHERE NOT training"),
                    ==, "1|1");
}

#define EFFECT "vec3 effect(vec2 p) { return vec3(0); }\n"

static void test_refusals(void) {
    static const char *const cases[][3] = {
        {"/* one\ntwo */\nvec3 effect(vec2 p) {\n    return missing;\n}", "",
         "bad.glsl:4: this shader does not compile: `missing'"},
        {"float own;\nvec3 effect(vec2 p) {\n    own = vec2(0);\n}", "", "bad.glsl:3: "},
        {"\n#if\n" EFFECT, "", "bad.glsl:2: "},
        {"vec3 effect(vec2 p) {\n discard; }", "", "bad.glsl:2: with discard"},
        {"vec3 shade(Surface s) { return s.albedo; }", "", "belongs under `shading`"},
        {"", "", "must define vec3 effect(vec2 pixel)"},
        {"\nuniform float k = 9.0; // 0 to 1: K\n" EFFECT, "", "bad.glsl:2: the range"},
        {"uniform float k = 1.0; // 0-1: K\n" EFFECT, "", "bad.glsl:1: k cannot be a setting"},
        {"uniform vec2 k; // 0 to 1: K\n" EFFECT, "", "bad.glsl:1: k cannot be a setting"},
        {"uniform sampler2D k; // K\n" EFFECT, "", "Set bad.k to a picture"},
        {"uniform sampler2D k; // K\n" EFFECT, ", bad.k: bad.yaml", "bad.yaml"},
        {"uniform vec3 k; // K\n" EFFECT, ", bad.k: blu", "bad.yaml:1: bad.k"},
        {"uniform int k; // 0 to 3: K\n" EFFECT, ", bad.k: 4", "bad.yaml:1: bad.k is 4"},
        {EFFECT, ", shading: toon, scenario: volume", "cannot show a volume"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        scratch_file("bad.glsl", cases[i][0]);
        g_autofree char *protocol = g_strdup_printf(
            "settings: {tasks: count-targets, abstract.objects: 20, effects: bad.glsl%s}\n",
            cases[i][1]);
        scratch_file("bad.yaml", protocol);
        g_auto(Outcome) outcome = run_program("sightline", "check", "bad.yaml");
        assert_contains(outcome.err, cases[i][2]);
        g_assert_cmpint(outcome.status, ==, 2);
    }
}

static void test_pictures(void) {
    g_autoptr(Image) noise = image_new(32, 24);
    for (int i = 0; i < 4 * 32 * 24; i++)
        noise->pixels[i] = i % 4 == 3 ? 255 : (uint8_t)(i * i / 7);
    g_assert_true(image_write_png(noise, scratch_path("noise.png"), NULL));
    scratch_file("swap.glsl", "vec3 effect(vec2 p) { return colour_at(p).bgr; }");
    for (int swap = 0; swap < 2; swap++) {
        must_run("sightline", "view", "--set", "scenario=image", "--set", "image.file=noise.png",
                 "--set", "antialiasing=4", "--set", swap ? "effects=swap.glsl" : "effects=none",
                 "--size", "32x24", "--out", "shown.png");
        g_autoptr(Image) shown = image_read(scratch_path("shown.png"), NULL);
        for (size_t i = 0; i < 32 * 24; i++)
            g_assert_cmpint(shown->pixels[4 * i], ==, noise->pixels[4 * i + (swap ? 2 : 0)]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/own-shaders/listed", test_listed);
    g_test_add_func("/own-shaders/stored-and-replayed", test_stored_and_replayed);
    g_test_add_func("/own-shaders/staircase", test_staircase);
    g_test_add_func("/own-shaders/refusals", test_refusals);
    g_test_add_func("/own-shaders/pictures", test_pictures);
    return g_test_run();
}
