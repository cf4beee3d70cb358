// If `check` passes, the run finishes. SIGHTLINE_SWEEP=FIRST-LAST tries the random protocols with
// those seeds in place of the usual few.
#include "base/random.h"
#include "harness/study/registries.h"
#include "tests/harness/desk.h"

#include <math.h>
#include <signal.h>

static Outcome pilot(const char *name) {
    g_autofree char *database = g_strconcat(name, ".db", NULL);
    return run_program("sightline", "pilot", name, "--db", database, "--size", "32x32");
}

static void assert_refused(const char *text, const char *cause) {
    g_auto(Outcome) check = run_program("sightline", "check", scratch_file("refused.yaml", text));
    g_assert_cmpint(check.status, ==, 2);
    assert_contains(check.err, cause);
    assert_contains(check.err, "refused.yaml");
}

#define TRACKING "camera: curved, bend.constructor: tracking, "

static void test_refusals(void) {
    assert_refused("settings: {abstract.objects: 10, shading: ambient-occlusion, bake.cells: 100, "
                   "bake.samples: 2, light.match_luminance: true, light.exposure: 100, "
                   "light.sky: 0, light.key: 0, light.lamp: 0.01, light.diffusion: 1}",
                   "no exposure");
    assert_refused("settings: {scenario: particles, particles.set: lattice, particles.side: 4, "
                   "tasks: [same-different], shading: ambient-occlusion, bake.samples: 4, "
                   "bake.compression: pca, bake.error: 0.001}",
                   "PCA cannot reach");
    assert_refused("settings: {" TRACKING "tracking.target: nothing}", "no object \"nothing\"");
}

// The seed decides the first object's shape, and so its name.
static void test_other_scenes(void) {
    scratch_file("track.yaml",
                 "participants: 2\nrepetitions: 4\nsettings: {" TRACKING "tracking.target: box-0}");
    g_auto(Outcome) outcome = pilot("track.yaml");
    g_assert_cmpint(outcome.status, ==, 0);
    assert_contains(outcome.err, "another takes its place");
    g_assert_cmpstr(query(scratch_path("track.yaml.db"),
                          "SELECT status, count(*), count(DISTINCT seed), max(attempt) FROM trials "
                          "GROUP BY status"),
                    ==, "answered|8|4|4");
    scratch_file("track.yaml",
                 "participants: 2\nrepetitions: 5\nsettings: {" TRACKING "tracking.target: box-0}");
    must_run("sightline", "correct", "track.yaml", "--db", "track.yaml.db", "--reason", "more");
}

#define BAKED                                                                                      \
    "settings: {abstract.objects: 5, shading: ambient-occlusion, bake.cells: 100, bake.samples: 1"

static void test_resuming_with_bake_file(void) {
    scratch_file("baked.yaml", "participants: 1\n" BAKED "}");
    g_auto(Outcome) planned = pilot("baked.yaml");
    must_run("sightline", "bake", "--set", "abstract.objects=5", "--set",
             "shading=ambient-occlusion", "--set", "bake.cells=100", "--set", "bake.samples=1",
             "--set", query(scratch_path("baked.yaml.db"), "SELECT 'seed=' || seed FROM trials"),
             "--out", "light.bake");
    scratch_file("baked.yaml", "participants: 1\n" BAKED ", bake.file: light.bake}");
    desk_open();
    for (int i = 0; i < 2; i++) {
        desk_start("run baked.yaml --db baked.db --participant A --size 320x240 --verbose");
        desk_go_to("stimulus");
        desk_finish(SIGKILL);
    }
    desk_close();
    g_assert_cmpstr(
        query(scratch_path("baked.db"), "SELECT count(*), count(DISTINCT seed) FROM trials"), ==,
        "2|1");
}

#define PICK(random, ...)                                                                          \
    CHOICES(__VA_ARGS__)[random_below(random, (int)G_N_ELEMENTS(CHOICES(__VA_ARGS__)) - 1)]

static const char *random_scene(Random *random) {
    return PICK(random, "tasks: [count-targets]", "tasks: [identify-pattern], abstract.objects: 40",
                "tasks: [judge-depth]", "tasks: [pick-target]",
                "scenario: panels, panels.count: 6, panels.targets: 2",
                "scenario: panels, panels.count: 6, panels.targets: 2, tasks: [pick-target]",
                "scenario: molecule, molecule.motion: spin",
                "scenario: particles, particles.set: lattice, particles.side: 4, "
                "tasks: [same-different]");
}

static const char *random_technique(Random *random) {
    return PICK(random, "shading: phong", "occlusion: dynamic-transparency",
                "occlusion: focus-context", "occlusion: focus-context, video.ground: true",
                "camera: curved", "camera: orthographic", "stereo: side-by-side",
                "camera: curved, bend.constructor: tracking",
                "camera: curved, bend.constructor: tracking, tracking.target: sphere-1",
                "shading: ambient-occlusion, bake.cells: 100, bake.samples: 2",
                "shading: ambient-occlusion, bake.cells: 100, bake.samples: 2, "
                "light.match_luminance: true");
}

// Sizes and times stay as they are, so that each protocol is quick.
static const Setting *random_setting(Random *random, const SettingsRegistry *registry,
                                     const char *chosen, bool number) {
    for (;;) {
        const Setting *setting =
            registry_setting(registry, random_below(random, registry_count(registry)));
        g_autofree char *family = g_strndup(setting->name, strcspn(setting->name, "."));
        bool is_number = setting->type == SETTING_NUMBER || setting->type == SETTING_INTEGER;
        bool is_word = setting->type == SETTING_BOOLEAN || setting->type == SETTING_CHOICE;
        g_autofree char *key = g_strconcat(setting->name, ":", NULL);
        if ((is_number ? setting->maximum <= 400 && setting->minimum >= -400
                       : is_word && !number) &&
            strchr(setting->name, '.') && !strstr(chosen, key) &&
            (strstr(chosen, family) ||
             g_strv_contains(CHOICES("light", "objects", "view", "orbit", "grid"), family)))
            return setting;
    }
}

static void add_random_value(GString *text, Random *random, const Setting *setting) {
    g_autofree const char **choices = setting_choices(setting);
    double share = fmin(fmax(1.4 * random_unit(random) - 0.2, 0), 1);
    double value = setting->minimum + share * share * (setting->maximum - setting->minimum);
    g_string_append_printf(text, ", %s: ", setting->name);
    if (setting->type == SETTING_BOOLEAN)
        g_string_append(text, PICK(random, "true", "false"));
    else if (setting->type == SETTING_CHOICE)
        g_string_append(text, choices[random_below(random, (int)g_strv_length((char **)choices))]);
    else
        g_string_append_printf(text, setting->type == SETTING_INTEGER ? "%.0f" : "%g", value);
}

static char *random_protocol(const SettingsRegistry *registry, int seed) {
    Random random = random_stream((uint64_t)seed, "protocol");
    GString *text = g_string_new(NULL);
    const char *scene = random_scene(&random), *technique = random_technique(&random);
    g_string_append_printf(
        text, "edition: %d\nseed: %d\nparticipants: 2\nsettings: {%s, %s%s", 1 + seed % 2, seed,
        scene, technique,
        strstr(scene, "scenario") || strstr(scene, "objects") ? "" : ", abstract.objects: 12");
    for (int i = random_below(&random, 4); i > 0; i--)
        add_random_value(text, &random, random_setting(&random, registry, text->str, false));
    g_string_append(text, "}\n");
    if (random_below(&random, 4)) {
        g_string_append(text, "repetitions: 3\n");
    } else {
        const Setting *driven = random_setting(&random, registry, text->str, true);
        double range = driven->maximum - driven->minimum;
        g_string_append_printf(text,
                               "staircases: {level: {setting: %s, start: %g, step: [%g], "
                               "down: 1, trials: 4}}\n",
                               driven->name, driven->minimum + (int)(range / 4),
                               range >= 8 ? (int)(range / 8) : range / 8);
    }
    return g_string_free(text, FALSE);
}

static void test_sweep(void) {
    const char *wanted = g_getenv("SIGHTLINE_SWEEP");
    char *end = NULL;
    int first = (int)g_ascii_strtoll(wanted ? wanted : "1-6", &end, 10);
    int last = *end ? (int)g_ascii_strtoll(end + 1, NULL, 10) : first, passed = 0;
    g_autoptr(Arena) arena = arena_new();
    const Registries *registries = registries_new(arena);
    for (int seed = first; seed <= last; seed++) {
        const char *text = arena_take(arena, random_protocol(registries->settings, seed));
        const char *name = arena_format(arena, "random-%d.yaml", seed);
        g_auto(Outcome) check = run_program("sightline", "check", scratch_file(name, text));
        g_test_message("%d: check gives %d. %s", seed, check.status, check.status ? check.err : "");
        g_auto(Outcome) run = check.status == 0 ? pilot(name) : (Outcome){0};
        passed += check.status == 0;
        if ((check.status == 0 || check.status == 2) && run.status == 0)
            continue;
        g_test_fail();
        g_test_message("seed %d: check gives %d and pilot %d for\n%s%s", seed, check.status,
                       run.status, text, check.status ? check.err : run.err);
    }
    g_assert_cmpint(passed, >, 0);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/finishing/refusals", test_refusals);
    g_test_add_func("/finishing/other-scenes", test_other_scenes);
    g_test_add_func("/finishing/resuming-with-bake-file", test_resuming_with_bake_file);
    g_test_add_func("/finishing/sweep", test_sweep);
    return g_test_run();
}
