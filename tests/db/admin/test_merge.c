#include "db/admin/merge.h"
#include "db/admin/people.h"
#include "tests/db/files.h"

static const Sample sample = {.participants = 6, .repetitions = 1, .real = true, .staircase = true};
static const char *stations[3];

// The notes, or the message of an input error.
static const char *merge_with(MergeRequest request, bool succeeds) {
    g_autoptr(GError) error = NULL;
    MergeOutcome outcome = {0};
    const char *before = folder_hash(request.output);
    merge_databases(&request, &outcome, &error);
    g_autofree char *notes = outcome.notes;
    if (succeeds) {
        g_assert_no_error(error);
        g_assert_cmpstr(files_beside(request.output), ==, "study.db");
        return g_intern_string(notes);
    }
    g_assert_error(error, SIGHTLINE_ERROR, ERROR_INPUT);
    g_assert_cmpstr(folder_hash(request.output), ==, before);
    return g_intern_string(error->message);
}

#define INPUTS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define merge(output, ...) merge_with((MergeRequest){INPUTS(__VA_ARGS__), output}, true)
#define refusal(output, ...) merge_with((MergeRequest){INPUTS(__VA_ARGS__), output}, false)

static void joins_stations(void) {
    const char *all = fresh_path(), *whole = sample_database("whole.db", sample);
    g_autofree char *said =
        output_of("sightline", "merge", stations[0], stations[1], stations[2], "--out", all);
    assert_contains(said, "holds 6 participants");
    g_assert_cmpstr(confirmed(all), ==, confirmed(whole));
    g_auto(GStrv) tables =
        g_strsplit(query(all, "SELECT name FROM sqlite_schema WHERE type = 'table'"), "\n", -1);
    for (char **table = tables; *table; table++) {
        g_autofree char *count = g_strdup_printf("SELECT count(*) FROM %s", *table);
        g_assert_cmpstr(query(all, count), ==, query(whole, count));
    }
    const char *hash = folder_hash(all), *reversed = fresh_path(), *stepwise = fresh_path();
    merge(all, stations[0], stations[1], stations[2]);
    merge(reversed, stations[2], stations[1], stations[0], stations[1]);
    merge(stepwise, stations[1]);
    merge(stepwise, stepwise, stations[2], stations[0]);
    g_assert_cmpstr(folder_hash(all), ==, hash);
    g_assert_cmpstr(folder_hash(reversed), ==, hash);
    g_assert_cmpstr(folder_hash(stepwise), ==, hash);
}

static void takes_the_longer_copy_and_the_latest_decision(void) {
    const char *shorter = fresh_path(), *out = fresh_path(), *other = fresh_path();
    sample_run(shorter, sample, "A", 4);
    const char *longer = copy_of(shorter);
    Sample raised = sample;
    raised.participants = 9;
    sample_run(longer, raised, "A", 6);
    must_run("sightline", "exclude", shorter, "A", "--reason", "unwell");
    const char *notes = merge(out, shorter, longer);
    assert_contains(notes, "\"A\" is excluded");
    merge(other, longer, shorter);
    g_assert_cmpstr(folder_hash(out), ==, folder_hash(other));
    g_assert_cmpstr(confirmed(out), ==, confirmed(longer));
    g_assert_cmpstr(query(out, "SELECT exclusion, participants FROM participants, study"), ==,
                    "unwell|9");
    // As if the clock were then set back.
    for (int i = 0; i < 2; i++)
        query(i ? out : shorter,
              "UPDATE participants SET exclusion_changed_at = '2999-01-01T00:00:00.000Z'");
    must_run("sightline", "exclude", out, "A", "--undo");
    merge(out, shorter);
    g_assert_cmpstr(query(out, "SELECT exclusion FROM participants"), ==, "");
    sample_run(out, raised, "A", SAMPLE_TO_THE_END);
}

static void names_every_conflict(void) {
    const char *a = fresh_path(), *out = fresh_path();
    sample_run(a, sample, "split", 0);
    const char *b = copy_of(a);
    Sample differently = sample;
    differently.comment = "something else";
    sample_run(a, sample, "split", 2);
    sample_run(b, differently, "split", 3);
    for (int i = 0; i < 4; i++)
        sample_run(i % 2 ? a : b, sample, i / 2 ? "twin" : "007", 2);
    const char *message = refusal(out, a, b);
    assert_contains(message, "The run of \"split\" went different ways");
    assert_contains(message, "The ID \"007\"");
    assert_contains(message, "The ID \"twin\"");

    const char *notes = merge_with((MergeRequest){INPUTS(a, b), out, true, true}, true);
    assert_contains(notes, "is now \"007~");
    assert_contains(notes, "Slot 3 is shared");
    g_assert_cmpstr(query(out, "SELECT count(*), count(DISTINCT participant) FROM trials"), ==,
                    "6|5");
    const char *hash = folder_hash(out);
    merge(out, b);
    g_assert_cmpstr(folder_hash(out), ==, hash);
}

static void refuses_other_studies_and_files(void) {
    const char *design = fresh_path(), *simulated = fresh_path(), *foreign = fresh_path();
    sample_run(design, (Sample){.real = true}, "X", 1);
    sample_run(simulated, (Sample){.repetitions = 1}, "Y", 1);
    const char *message = refusal(fresh_path(), design, stations[0], simulated);
    assert_contains(message, "+ repetitions: 3");
    assert_contains(message, "never mixed");
    message = refusal(design, stations[0]);
    assert_contains(message, "The designs of");
    g_file_set_contents(foreign, "my notes", -1, NULL);
    message = refusal(foreign, stations[0]);
    assert_contains(message, "not a Sightline database");
}

static void never_drops_added_tables(void) {
    const char *annotated = copy_of(stations[0]);
    query(annotated, "CREATE TABLE notes (text); INSERT INTO notes VALUES ('wore glasses');"
                     "CREATE VIEW totals AS SELECT count(*) FROM trials; ANALYZE");
    const char *message = refusal(annotated, stations[1]);
    assert_contains(message, "of your own (notes, totals)");
    merge(fresh_path(), annotated, stations[1]);
}

static void two_runs_of_a_pilot_are_the_same_people(void) {
    const char *a = fresh_path(), *b = fresh_path(), *out = fresh_path();
    sample_run(a, (Sample){0}, NULL, 3);
    sample_run(b, (Sample){0}, NULL, 5);
    merge(out, a, b);
    g_assert_cmpstr(confirmed(out), ==, confirmed(b));
    must_run("sightline", "withdraw", a, "sim001");
    sample_run(a, (Sample){0}, NULL, 2);
    merge(out, a, b);
    g_assert_cmpstr(confirmed(out), ==, confirmed(a));
}

static void never_brings_anyone_back(void) {
    const char *all = fresh_path(), *again = fresh_path();
    merge(all, stations[0], stations[1]);
    const char *token = query(all, "SELECT token FROM participants WHERE id = 'P02'");
    must_run("sightline", "withdraw", all, "P02");
    const char *notes = merge(again, stations[1], all);
    assert_contains(notes, "\"P02\" withdrew");
    merge(all, stations[0], stations[1]);
    g_assert_cmpstr(folder_hash(all), ==, folder_hash(again));
    g_assert_false(folder_holds(all, "P02"));
    g_assert_cmpstr(query(all, "SELECT token FROM withdrawals"), ==, token);
}

static void add_a_station(const char *path) {
    merge(path, stations[1]);
}

static void is_whole_or_not_at_all(void) {
    const char *before = confirmed(stations[0]), *whole = copy_of(stations[0]);
    add_a_station(whole);
    bool killed = true;
    for (int writes = 0; killed; writes += 37) {
        const char *path = copy_of(stations[0]), *absent = fresh_path();
        killed = killed_at_write(writes, add_a_station, path);
        g_assert_cmpstr(confirmed(path), ==, killed ? before : confirmed(whole));
        add_a_station(path);
        g_assert_cmpstr(folder_hash(path), ==, folder_hash(whole));

        fill_disk_after(writes);
        MergeOutcome outcome = {0};
        bool merged = merge_databases(&(MergeRequest){INPUTS(stations[1]), absent}, &outcome, NULL);
        fill_disk_after(-1);
        g_free(outcome.notes);
        g_assert_cmpstr(files_beside(absent), ==, merged ? "study.db" : "");
    }
}

static void leaves_a_running_output_alone(void) {
    const char *path = copy_of(stations[0]);
    g_autoptr(Store) run = store_open(path, STORE_WRITE, NULL);
    g_auto(Outcome) outcome = run_program("sightline", "merge", stations[1], "--out", path);
    g_assert_cmpint(outcome.status, ==, 1);
    assert_contains(outcome.err, "has the database open");
    g_assert_true(people_exclude(run, "P01", "still writable", NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    for (int i = 0; i < 3; i++) {
        g_autofree char *name = g_strdup_printf("station%d.db", i + 1);
        Sample share = sample;
        share.station = (Station){i + 1, 3};
        stations[i] = sample_database(name, share);
    }
    g_test_add_func("/merge/stations", joins_stations);
    g_test_add_func("/merge/copies", takes_the_longer_copy_and_the_latest_decision);
    g_test_add_func("/merge/conflicts", names_every_conflict);
    g_test_add_func("/merge/other-studies", refuses_other_studies_and_files);
    g_test_add_func("/merge/added-tables", never_drops_added_tables);
    g_test_add_func("/merge/pilots", two_runs_of_a_pilot_are_the_same_people);
    g_test_add_func("/merge/withdrawn", never_brings_anyone_back);
    g_test_add_func("/merge/atomic", is_whole_or_not_at_all);
    g_test_add_func("/merge/running", leaves_a_running_output_alone);
    return g_test_run();
}
