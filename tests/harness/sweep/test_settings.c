// Whatever the settings, nothing crashes or hangs, and if `check` passes, the run finishes.
// SIGHTLINE_SWEEP=FIRST-LAST tries the random protocols with those seeds in place of the usual few.
#include "harness/study/registries.h"
#include "harness/study/study.h"
#include "tests/harness/sweep/random_study.h"
#include "tests/support/support.h"
#include "trials/tasks/task.h"

#include <string.h>
#include <unistd.h>

enum {
    REFUSED = 2,
    MOST_LINES_DROPPED = 6
};

// Processor time finds an endless loop however busy the machine is; the clock finds a deadlock.
#define run_limited(...)                                                                           \
    run_program("timeout", "-s", "KILL", "400", "prlimit", "--cpu=60", program_path("sightline"),  \
                __VA_ARGS__)

static const char *write_study(Arena *arena, GPtrArray *lines) {
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < lines->len; i++)
        g_string_append_printf(text, "%s\n", (const char *)lines->pdata[i]);
    scratch_file("random.yaml", text->str);
    return arena_take(arena, g_string_free(text, FALSE));
}

// Most random settings do not go together, so the line that is blamed makes way.
static bool drop_refused_line(GPtrArray *lines, const char *message) {
    const char *place = g_strrstr(message, "random.yaml:");
    guint line = place ? (guint)g_ascii_strtoull(place + strlen("random.yaml:"), NULL, 10) : 0;
    if (line < 1 || line > lines->len)
        return false;
    g_ptr_array_remove_index(lines, line - 1);
    return true;
}

static void expect(bool held, int seed, const char *what, const Outcome *outcome,
                   const char *text) {
    if (held)
        return;
    g_test_fail();
    g_test_message("FAULT in seed %d: %s ends with %d for\n%s%s", seed, what, outcome->status, text,
                   outcome->err);
}

// A pilot draws no response's widget, no later moment and no stereo pair.
static void try_others(int seed, const char *database, const char *text) {
    g_auto(Outcome) view = run_limited("view", "random.yaml", "--screen", "--size=320x240",
                                       "--time=3", "--out=view.png");
    expect(view.status == 0 || view.status == REFUSED, seed, "view", &view, text);
    g_auto(Outcome) replay =
        seed % 2 ? (Outcome){0}
                 : run_limited("replay", database, "--participant=sim001", "--out=replay.png");
    expect(replay.status == 0, seed, "replay", &replay, text);
}

static bool try_commands(Arena *arena, GPtrArray *lines, int seed) {
    for (int dropped = 0;; dropped++) {
        const char *text = write_study(arena, lines);
        const char *database = arena_format(arena, "%d-%d.db", seed, dropped);
        g_auto(Outcome) pilot =
            run_limited("pilot", "random.yaml", "--db", database, "--size=32x32");
        bool began = g_file_test(scratch_path(database), G_FILE_TEST_EXISTS);
        if (pilot.status == REFUSED && !began && dropped < MOST_LINES_DROPPED &&
            drop_refused_line(lines, pilot.err))
            continue;
        g_test_message("%d: pilot gives %d. %s", seed, pilot.status, pilot.status ? pilot.err : "");
        g_auto(Outcome) check = (pilot.status == REFUSED && began) || seed % 4 == 1
                                    ? run_limited("check", "random.yaml")
                                    : (Outcome){pilot.status ? REFUSED : 0};
        expect(check.status == 0 || check.status == REFUSED, seed, "check", &check, text);
        expect(pilot.status == 0 || (pilot.status == REFUSED && check.status != 0), seed, "pilot",
               &pilot, text);
        if (pilot.status == 0)
            try_others(seed, database, text);
        return pilot.status == 0;
    }
}

// Without drawing, many more can be tried: the scene is made, and moved through time.
static bool try_scene(Arena *arena, GPtrArray *lines, int seed) {
    g_test_message("seed %d", seed);
    alarm(400);
    g_autoptr(Study) study = NULL;
    for (int dropped = 0; !study && dropped <= MOST_LINES_DROPPED; dropped++) {
        write_study(arena, lines);
        g_autoptr(GError) error = NULL;
        study = study_open_quietly(scratch_path("random.yaml"), &error);
        if (error && !drop_refused_line(lines, error->message))
            break;
    }
    const Protocol *protocol = study ? study->protocol : NULL;
    const Variant *variant = study ? protocol->main->variants : NULL;
    g_autoptr(Trial) trial = study ? trial_new(variant->task, protocol->responses,
                                               variant->settings, protocol->strings, NULL)
                                   : NULL;
    for (int i = 0; trial && i < 4; i++)
        scene_set_time(trial->scene, (const double[]){0.3, 3, 3600, 1}[i]);
    alarm(0);
    return trial != NULL;
}

static void sweep(const char *usual, bool (*attempt)(Arena *arena, GPtrArray *lines, int seed)) {
    const char *wanted = g_getenv("SIGHTLINE_SWEEP");
    char *end = NULL;
    int first = (int)g_ascii_strtoll(wanted ? wanted : usual, &end, 10);
    int last = *end ? (int)g_ascii_strtoll(end + 1, NULL, 10) : first, accepted = 0;
    g_autoptr(Arena) lasting = arena_new();
    const Registries *registries = registries_new(lasting);
    for (int seed = first; seed <= last; seed++) {
        g_autoptr(Arena) arena = arena_new();
        accepted += attempt(arena, random_study(arena, registries, seed), seed);
    }
    g_test_message("%d were accepted", accepted);
    g_assert_cmpint(accepted, >=, (last - first + 1) / 4);
}

static void test_commands(void) {
    sweep("1-2", try_commands);
}

static void test_scenes(void) {
    sweep("1-12", try_scene);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_setenv("GALLIVM_PERF", "nopt", TRUE); // compiling takes longer than these few pixels
    random_study_write_files();
    g_test_add_func("/settings/scenes", test_scenes);
    g_test_add_func("/settings/commands", test_commands);
    return g_test_run();
}
