// Properties of edition 2's plans, over seeded random designs.
#include "tests/trials/rig.h"

#include "base/text.h"
#include "trials/session/progress.h"

#include <string.h>

enum {
    DESIGNS = 40
};

static Study *open_text(const char *text) {
    GError *error = NULL;
    Study *study = study_open(scratch_file("study.yaml", text), &error);
    g_assert_no_error(error);
    return study;
}

static void write_list(int rows) {
    g_autoptr(GString) list = g_string_new("abstract.objects,kind\n");
    for (int i = 0; i < rows; i++)
        g_string_append_printf(list, "%d,%s\n", 10 + i, i % 3 ? "common" : "rare");
    scratch_file("rows.csv", list->str);
}

typedef struct {
    int levels, groups, rows, repetitions;
    bool shared;
} Design;

static Design draw_design(Random *random) {
    Design design = {2 + random_below(random, 3)};
    design.groups = 1 + random_below(random, 2);
    design.rows = 1 + random_below(random, 4);
    design.repetitions = 1 + random_below(random, 5);
    design.shared = random_chance(random, 0.25);
    return design;
}

static Study *open_design(Design design, int seed, const char *task, const char *more) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "seed: %d\nrepetitions: %d\nscenes: %s\nsettings: {tasks: [%s]}\n%s\n"
                    "trial_list: rows.csv\nvariables: [kind]\nfactors:\n  f:\n",
                    seed, design.repetitions, design.shared ? "shared" : "counterbalanced", task,
                    more);
    for (int i = 0; i < design.levels; i++)
        g_string_append_printf(text, "    l%d: {light.key: 0.%d}\n", i, i + 1);
    if (design.groups > 1)
        g_string_append(text, "  g: {a: {light.sky: 0.1}, b: {light.sky: 0.2}}\nbetween: [g]\n");
    write_list(design.rows);
    return open_text(text->str);
}

// Counts by group and value.
static GHashTable *counts_new(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

enum {
    MOST_VALUES = 32
};

// Takes the group's name.
static void count(GHashTable *counts, char *group, int value) {
    if (!g_hash_table_contains(counts, group))
        g_hash_table_insert(counts, g_strdup(group), g_new0(int, MOST_VALUES));
    ((int *)g_hash_table_lookup(counts, group))[value]++;
    g_free(group);
}

static void assert_even(GHashTable *counts, int values) {
    g_assert_cmpuint(g_hash_table_size(counts), >, 0);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, counts);
    for (gpointer group, value; g_hash_table_iter_next(&iterator, &group, &value);)
        for (int i = 0; i < values * values; i++)
            if (((int *)value)[i / values] > ((int *)value)[i % values] + 1)
                g_error("%s is uneven", (const char *)group);
}

// Gives the next statement each trial as `step`.
#define EACH_TRIAL(schedule)                                                                       \
    for (const Step *step = (schedule)->steps; step < (schedule)->steps + (schedule)->count;       \
         step++)                                                                                   \
        if (step->kind == STEP_TRIAL)

// Who meets which scene in which condition and block, whatever the order within it.
static char *meetings(const Protocol *protocol, int slot) {
    g_autoptr(Schedule) schedule = schedule_new(protocol, slot);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    EACH_TRIAL(schedule)
    g_ptr_array_add(lines, g_strdup_printf("%d %d %d %d", step->block, step->condition,
                                           step->variant->row, step->seed));
    g_ptr_array_sort(lines, text_compare);
    g_ptr_array_add(lines, NULL);
    return g_strjoinv("\n", (char **)lines->pdata);
}

static void places_rotate_and_the_balance_stays(void) {
    Random random = {1};
    for (int seed = 0; seed < DESIGNS; seed++) {
        Design design = draw_design(&random);
        g_autoptr(Study) old = open_design(design, seed, "count-targets", "");
        g_autoptr(Study) study = open_design(design, seed, "count-targets", "edition: 2");
        g_autoptr(GHashTable) rows = counts_new(), scenes = counts_new();
        int slots = 1 + random_below(&random, 24), size = design.rows * design.repetitions;
        for (int slot = 1; slot <= slots; slot++) {
            g_autofree char *before = meetings(old->protocol, slot),
                            *after = meetings(study->protocol, slot);
            g_assert_cmpstr(before, ==, after);
            g_autoptr(Schedule) schedule = schedule_new(study->protocol, slot);
            int seen[MOST_VALUES][MOST_VALUES] = {0}, group = slot % design.groups;
            EACH_TRIAL(schedule) {
                int row = step->variant->row, condition = design.shared ? step->condition : 0;
                count(scenes, g_strdup_printf("scene %d %d %d", group, condition, step->seed),
                      seen[step->block][row]++);
                if (slots % (design.rows * design.groups) == 0 || design.shared)
                    count(rows,
                          g_strdup_printf("place %d %d %d", group, condition,
                                          (step->trial - 1) % size),
                          row);
            }
        }
        assert_even(scenes, design.repetitions);
        if (g_hash_table_size(rows))
            assert_even(rows, design.rows);
    }
}

// Its tasks differ between conditions, so only half the people meet a scene under one.
static void scenes_rotate_where_tasks_differ(void) {
    g_autoptr(Study) study = open_text(
        "edition: 2\nrepetitions: 3\nfactors:\n  a: {x: {light.key: 0.1}, y: {light.key: 0.2}}\n"
        "  b: {x: {tasks: [count-targets]}, y: {tasks: [identify-pattern]}}\n");
    g_autoptr(GHashTable) scenes = counts_new();
    for (int slot = 1; slot <= 16; slot++) {
        g_autoptr(Schedule) schedule = schedule_new(study->protocol, slot);
        EACH_TRIAL(schedule)
        count(scenes, g_strdup_printf("%d", step->seed), (step->trial - 1) % 3);
        assert_even(scenes, 3);
    }
}

static void answers_are_even(void) {
    static const struct {
        const char *task;
        int answers;
        bool in_scene;
    } tasks[] = {{"identify-pattern", 5, true},
                 {"judge-depth", 2},
                 {"recall-path", 4},
                 {"same-different", 2, true},
                 {"match-shape", 2}};
    Random random = {2};
    for (int seed = 0; seed < DESIGNS; seed++) {
        Design design = draw_design(&random);
        int kind = seed % (int)G_N_ELEMENTS(tasks);
        design.shared &= !tasks[kind].in_scene;
        g_autoptr(Study) study =
            open_design(design, seed, tasks[kind].task,
                        seed % 3 ? "edition: 2" : "edition: 2\norder: interleaved");
        g_autoptr(GHashTable) counts = counts_new();
        for (int slot = 1, slots = 1 + random_below(&random, 24); slot <= slots; slot++) {
            g_autoptr(Schedule) schedule = schedule_new(study->protocol, slot);
            EACH_TRIAL(schedule) {
                g_assert_cmpint(step->answer, >, 0);
                count(counts, g_strdup_printf("person %d", slot), step->answer - 1);
                count(counts, g_strdup_printf("condition %d", step->condition), step->answer - 1);
                count(counts, g_strdup_printf("cell %d %d", slot, step->condition),
                      step->answer - 1);
                count(counts,
                      g_strdup_printf("row %d %d %d", slot, step->condition, step->variant->row),
                      step->answer - 1);
            }
        }
        assert_even(counts, tasks[kind].answers);
    }
}

// Of the 20 even sequences of six answers, each is about as likely.
static void answers_cannot_be_foretold(void) {
    g_autoptr(Study) study =
        open_text("edition: 2\nrepetitions: 6\nsettings: {tasks: [judge-depth]}\n");
    int sequences[64] = {0}, kinds = 0;
    for (int slot = 1; slot <= 2000; slot++) {
        g_autoptr(Schedule) schedule = schedule_new(study->protocol, slot);
        int bits = 0;
        EACH_TRIAL(schedule)
        bits = 2 * bits + step->answer - 1;
        sequences[bits]++;
    }
    for (int i = 0; i < 64; i++) {
        kinds += sequences[i] > 0;
        g_assert_true(!sequences[i] || (sequences[i] > 55 && sequences[i] < 155));
    }
    g_assert_cmpint(kinds, ==, 20);
}

static void trials_have_the_answers_dealt(void) {
    static const char *const settings[] = {
        "tasks: [identify-pattern], abstract.objects: 100",
        "tasks: [judge-depth], abstract.objects: 60",
        "tasks: [judge-depth], depth.between: points, abstract.objects: 20",
        "tasks: [recall-path], scenario: city",
        "tasks: [same-different], scenario: particles",
        "tasks: [match-shape], scenario: particles"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_autofree char *text =
            g_strdup_printf("edition: 2\nrepetitions: 4\nsettings: {%s}\n", settings[i]);
        g_autoptr(Study) study = open_text(text);
        g_autoptr(Progress) progress = progress_new(study->protocol, 1, &(History){0}, true);
        for (const Step *step; (step = progress_step(progress)); progress_advance(progress)) {
            if (step->kind != STEP_TRIAL)
                continue;
            g_autoptr(Settings) own = progress_settings(progress);
            g_autoptr(Trial) trial = trial_or_substitute(study->protocol, step->variant, own, NULL);
            g_assert_cmpstr(trial->truth, ==, trial->question.options[step->answer - 1]);
        }
    }
}

static int longest_of(const Protocol *protocol, int slot, bool by_kind) {
    g_autoptr(Schedule) schedule = schedule_new(protocol, slot);
    int longest = 0, run = 0, last = -1;
    EACH_TRIAL(schedule) {
        int label = 100 * step->block + (by_kind ? step->variant->row % 3 > 0 : step->variant->row);
        run = label == last ? run + 1 : 1;
        longest = MAX(longest, run);
        last = label;
    }
    return longest;
}

static void whole_blocks_are_shuffled_within_a_limit(void) {
    Design two = {2, 1, 2, 20};
    g_autoptr(Study) old = open_design(two, 1, "count-targets", "");
    g_autoptr(Study) whole = open_design(two, 1, "count-targets", "edition: 2");
    g_assert_cmpint(longest_of(old->protocol, 1, false), ==, 2);
    g_assert_cmpint(longest_of(whole->protocol, 1, false), >, 3);
    Random random = {3};
    for (int seed = 0; seed < DESIGNS; seed++) {
        Design design = draw_design(&random);
        design.rows++;
        bool by_kind = seed % 2;
        int limit = 1 + by_kind + random_below(&random, 3);
        g_autofree char *keys = g_strdup_printf("edition: 2\nlongest_run: %d\n%s", limit,
                                                by_kind ? "runs_of: kind" : "");
        g_autoptr(Study) study = open_design(design, seed, "count-targets", keys);
        g_autoptr(Study) unlimited = open_design(design, seed, "count-targets", "");
        for (int slot = 1; slot <= 12; slot++) {
            g_assert_cmpint(longest_of(study->protocol, slot, by_kind), <=, limit);
            g_autofree char *before = meetings(unlimited->protocol, slot),
                            *after = meetings(study->protocol, slot);
            g_assert_cmpstr(before, ==, after);
        }
    }
}

#define LISTED "trial_list: rows.csv\nvariables: [kind]\nrepetitions: 4\n"

static void a_limit_that_cannot_be_kept_is_refused(void) {
    write_list(3);
    assert_contains(refusal_of("longest_run: 1\nruns_of: kind\nedition: 2\n" LISTED),
                    "study.yaml:2: so many trials are alike");
    assert_contains(refusal_of("longest_run: 2\n" LISTED), "shuffle_within: block");
    assert_contains(refusal_of("longest_run: 2\nruns_of: sort\nedition: 2\n" LISTED),
                    "which is unknown");
    assert_contains(refusal_of("longest_run: 2\nedition: 2\nrepetitions: 5\n"), "are all alike");
    assert_contains(refusal_of("runs_of: row\n"), "Add longest_run");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/order/places", places_rotate_and_the_balance_stays);
    g_test_add_func("/order/tasks-differ", scenes_rotate_where_tasks_differ);
    g_test_add_func("/order/even-answers", answers_are_even);
    g_test_add_func("/order/unforeseeable", answers_cannot_be_foretold);
    g_test_add_func("/order/truth", trials_have_the_answers_dealt);
    g_test_add_func("/order/runs", whole_blocks_are_shuffled_within_a_limit);
    g_test_add_func("/order/refusals", a_limit_that_cannot_be_kept_is_refused);
    return g_test_run();
}
