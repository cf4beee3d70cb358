#include "tests/analysis/pair_study.h"
#include "tests/analysis/results.h"

#define HEADER "particles.radius,light.azimuth,pair.first,pair.second,note\n"
#define FIRST "0.4,-30,\"a, b\",kind0,8 of 8 simulated participants said same\n"
#define SECOND "0.5,-30,\"a, b\",kind1,5 of 8 simulated participants said same\n"

static void lists_what_most_took_for_the_same(void) {
    g_auto(Outcome) outcome = analyze("lookalikes screening.db");
    g_assert_cmpstr(outcome.out, ==, HEADER FIRST SECOND);
    assert_contains(outcome.err, "Of 4 pairs that differ, 2 looked the same to more than 50%");
    g_free(analyzed("lookalikes screening.db --share 0.9 --out pairs.csv"));
    g_autofree char *strict = read_file(scratch_path("pairs.csv"));
    g_assert_cmpstr(strict, ==, HEADER FIRST);
}

static void counts_people_and_not_trials(void) {
    const char *path = screening_database("changed.db");
    query(path, "UPDATE participants SET exclusion = 'asleep' WHERE slot = 8;"
                "UPDATE trials SET status = 'timeout', answer = NULL WHERE participant IN (SELECT "
                "id FROM participants WHERE slot = 7);"
                "CREATE TEMP TABLE again AS SELECT * FROM trials WHERE participant IN (SELECT id "
                "FROM participants WHERE slot = 6);"
                "UPDATE again SET attempt = attempt + 9, trial = trial + 9;"
                "INSERT INTO trials SELECT * FROM again");
    g_autofree char *csv = analyzed("lookalikes changed.db --where slot!=1");
    assert_contains(csv, "kind2,3 of 5 simulated");
}

static void refuses_other_input(void) {
    assert_refused("lookalikes screening.db --where task=other", "no answered trial");
    assert_refused("lookalikes screening.db --share 50", "out of range");
    assert_refused("lookalikes screening.db --out screening.db", "this is a database");
    assert_refused("lookalikes absent.db", "no such file");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    screening_database("screening.db");
    g_test_add_func("/lookalikes/list", lists_what_most_took_for_the_same);
    g_test_add_func("/lookalikes/people", counts_people_and_not_trials);
    g_test_add_func("/lookalikes/refusals", refuses_other_input);
    return g_test_run();
}
