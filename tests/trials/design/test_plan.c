// The plan is read as an experimenter would: as a table, with SQL.
#include "tests/trials/rig.h"

#include <string.h>

#define TWO_BY_THREE "factors:\n  a: {a1: {}, a2: {}}\n  b: {b1: {}, b2: {}, b3: {}}\n"

static const char *database;

static void load_plan(const char *study) {
    g_autofree char *plan = output_of("sightline", "plan", study);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(plan), "\n", -1);
    g_autoptr(GString) sql = g_string_new(NULL);
    g_strdelimit(lines[0], ".", '_'); // a list's columns are named after settings
    g_string_printf(sql, "DROP TABLE IF EXISTS plan; BEGIN; CREATE TABLE plan (%s);", lines[0]);
    for (char **line = lines + 1; *line; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, ",", -1);
        g_autofree char *texts = g_strjoinv("','", cells + 3);
        g_string_append_printf(sql, "INSERT INTO plan VALUES (%s, %s, %s, '%s');", cells[0],
                               cells[1], cells[2], texts);
    }
    database = scratch_path("plan.db");
    query(database, g_string_append(sql, "COMMIT")->str);
}

static void load_text(const char *text) {
    load_plan(scratch_file("study.yaml", text));
}

// The different numbers of rows that the groups have.
static const char *sizes(const char *grouping) {
    g_autofree char *sql =
        g_strdup_printf("SELECT DISTINCT count(*) FROM plan GROUP BY %s", grouping);
    return query(database, sql);
}

static void test_bundled(void) {
    load_plan("dynamic-transparency");
    g_assert_cmpstr(sizes("slot, seed"), ==, "1");
    g_assert_cmpstr(query(database, "SELECT count(*) FROM plan WHERE task = 'judge-depth'"), ==,
                    "256");
    query(database, "DELETE FROM plan WHERE transparency = ''");
    g_assert_cmpstr(sizes("''"), ==, "384");
    g_assert_cmpstr(sizes("slot, transparency, scenario, task"), ==, "3");
    g_assert_cmpstr(sizes("block, transparency, scenario"), ==, "24");
    g_assert_cmpstr(query(database,
                          "SELECT DISTINCT sum(transparency = 'active') - sum(transparency = "
                          "'inactive') FROM plan GROUP BY (slot - 1) / 4, seed, task"),
                    ==, "0");
}

// A stored study resumes by its plan, so this may never change.
static void test_same_everywhere(void) {
    g_autofree char *plan = output_of(
        "sightline", "plan",
        scratch_file("study.yaml", "seed: 7\norder: interleaved\nrepetitions: 2\n" TWO_BY_THREE));
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_MD5, plan, -1);
    g_assert_cmpstr(hash, ==, "eae738786439a19bf72a0f202c989bb7");
}

static void test_every_order(void) {
    const char *const *orders = CHOICES("balanced-latin-square", "latin-square", "permutations",
                                        "random", "interleaved", "fixed");
    const char *const *shapes = CHOICES("", "between: [a]", "outer: [b]", "fixed_order: [a]");
    for (int i = 0; i < 6 * 4; i++) {
        g_autofree char *text = g_strdup_printf("repetitions: 2\norder: %s\n%s\n" TWO_BY_THREE,
                                                orders[i / 4], shapes[i % 4]);
        g_test_message("%s", text);
        load_text(text);
        g_assert_cmpstr(sizes("slot, a, b"), ==, "2");
        g_assert_cmpstr(sizes("slot, seed"), ==, "1");
        g_assert_null(strchr(sizes("seed, a, b"), '\n'));
        g_assert_cmpstr(
            query(database, "SELECT DISTINCT count(DISTINCT a || b) FROM plan GROUP BY seed"), ==,
            "6");
        if (i / 4 < 3) // a square: each condition equally often at each place
            g_assert_null(strchr(sizes("block, a, b"), '\n'));
        if (i % 4 == 1)
            g_assert_cmpstr(sizes("slot, a"), ==, "6");
        if (i % 4 == 2)
            g_assert_cmpstr(sizes("slot, (trial - 1) / 4, b"), ==, "4");
        if (i % 4 == 3)
            g_assert_cmpstr(query(database, "SELECT max(trial) FROM plan WHERE a = 'a1'"), ==, "6");
    }
}

static void test_interleaved_and_shared(void) {
    load_text(
        "order: interleaved\nscenes: shared\nparticipants: 3\nrepetitions: 20\n" TWO_BY_THREE);
    g_assert_cmpstr(sizes("slot, block"), ==, "120");
    g_assert_cmpstr(sizes("slot, seed"), ==, "6");
    // By chance, about five in six trials differ from the one before.
    g_assert_cmpstr(query(database,
                          "SELECT avg(p.a || p.b != q.a || q.b) BETWEEN 0.75 AND 0.92 FROM plan p "
                          "JOIN plan q ON p.slot = q.slot AND p.trial = q.trial + 1"),
                    ==, "1");
}

static void test_partial_square(void) {
    g_auto(Outcome) outcome = run_program(
        "sightline", "check",
        scratch_file("study.yaml", "participants: 9\nfactors:\n  b: {x: {}, y: {}, z: {}}\n"));
    g_assert_cmpint(outcome.status, ==, 0);
    assert_contains(outcome.err, "Use 6 or 12");
    assert_contains(outcome.out, "27 measured trials");
    assert_contains(outcome.out, "minutes a run");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plan/bundled", test_bundled);
    g_test_add_func("/plan/same-everywhere", test_same_everywhere);
    g_test_add_func("/plan/every-order", test_every_order);
    g_test_add_func("/plan/interleaved-and-shared", test_interleaved_and_shared);
    g_test_add_func("/plan/partial-square", test_partial_square);
    return g_test_run();
}
