#include "base/random.h"
#include "db/admin/people.h"
#include "db/file/sql.h"
#include "db/read/results.h"
#include "tests/db/files.h"

#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const Sample sample = {.participants = 1000, .repetitions = 1, .real = true};

// Progress that a child process has been told is stored.
static volatile int *confirmed_steps;

// One person's run, open for tests to step through.
typedef struct {
    SampleSetup setup;
    Store *store;
    SessionRecorder *recorder;
} Run;

static void run_begin(Run *run, const char *path, Sample chosen, const char *id) {
    GError *error = NULL;
    sample_setup(&run->setup, chosen, id);
    run->store = store_open(path, STORE_CREATE, &error);
    g_assert_no_error(error);
    run->recorder = recorder_begin(run->store, &run->setup.description, &error);
    g_assert_no_error(error);
}

static void run_steps(Run *run, int first, int end) {
    for (int step = first; step < end; step++) {
        GError *error = NULL;
        sample_step(&run->setup, run->recorder, step, &error);
        g_assert_no_error(error);
        *confirmed_steps += 1;
    }
}

static void run_end(Run *run) {
    recorder_end(run->recorder);
    store_close(run->store);
}

static void run_two_steps(const char *path) {
    Run run;
    run_begin(&run, path, sample, "A");
    run_steps(&run, recorder_history(run.recorder)->next_step, 2);
    run_end(&run);
}

// What a reader finds after a kill, without changing anything.
static int stored_steps(const char *path) {
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return 0;
    const char *before = folder_hash(path);
    GError *error = NULL;
    Store *store = store_open(path, STORE_READ, &error);
    g_assert_no_error(error);
    bool enrolled = false;
    g_assert_true(people_ever_enrolled(store, &enrolled, NULL));
    int steps = 0;
    Rows *rows =
        enrolled ? results_open(store, RESULTS_PARTICIPANTS, (ResultsFilter){0}, NULL) : NULL;
    while (rows && rows_next(rows, NULL))
        steps += (int)rows_number(rows, rows_find_column(rows, "completed_steps"));
    rows_close(rows);
    store_close(store);
    g_assert_cmpstr(folder_hash(path), ==, before);
    return steps;
}

static void survives_kills_between_writes(void) {
    const char *unbroken = fresh_path();
    run_two_steps(unbroken);
    int writes = 0;
    // A page takes two writes, so this stride stops both before pages and within them.
    for (bool killed = true; killed; writes += 5) {
        const char *path = fresh_path();
        *confirmed_steps = 0;
        killed = killed_at_write(writes, run_two_steps, path);
        g_assert_cmpint(stored_steps(path), >=, *confirmed_steps);
        run_two_steps(path);
        g_assert_cmpstr(files_beside(path), ==, "study.db");
        g_assert_cmpstr(confirmed(path), ==, confirmed(unbroken));
    }
    g_assert_cmpint(writes, >, 50);
}

static void reads_past_a_log_without_commits(void) {
    const char *path = fresh_path();
    sample_run(path, sample, "A", 1);
    for (int writes = 0; writes < 4; writes++) {
        g_assert_true(killed_at_write(writes, run_two_steps, path));
        g_assert_cmpint(stored_steps(path), ==, 1);
    }
    g_autofree char *log = g_strconcat(path, "-wal", NULL), *noise = g_strnfill(5000, 'x');
    g_file_set_contents(log, noise, -1, NULL);
    g_assert_cmpint(stored_steps(path), ==, 1);
    run_two_steps(path);
    g_assert_cmpstr(files_beside(path), ==, "study.db");
}

static void run_people(const char *path, int first, int end) {
    for (int person = first; person < end; person++) {
        g_autofree char *id = g_strdup_printf("P%d", person);
        Run run;
        run_begin(&run, path, sample, id);
        int steps = sample_step_count(&run.setup), next = recorder_history(run.recorder)->next_step;
        g_assert_cmpint(person * steps + next, >=, *confirmed_steps);
        *confirmed_steps = person * steps + next;
        run_steps(&run, next, steps);
        run_end(&run);
    }
}

static void survives_a_hundred_random_kills(void) {
    const char *path = fresh_path(), *unbroken = fresh_path();
    SampleSetup setup;
    sample_setup(&setup, sample, NULL);
    int steps = sample_step_count(&setup);
    Random random = random_stream(3, "kills");
    *confirmed_steps = 0;
    for (int round = 0; round < 100; round++) {
        int before = *confirmed_steps;
        pid_t child = fork();
        if (child == 0) {
            run_people(path, before / steps, sample.participants);
            _exit(0);
        }
        // Every other kill waits for progress, so that they spread over a run on any machine.
        while (round % 2 && *confirmed_steps == before && waitpid(child, NULL, WNOHANG) == 0)
            g_usleep(200);
        g_usleep(random_below(&random, 3000));
        g_assert_cmpint(kill(child, SIGKILL), ==, 0);
        int status = 0;
        waitpid(child, &status, 0);
        g_assert_cmpint(WTERMSIG(status), ==, SIGKILL);
        if (round % 5 == 0)
            g_assert_cmpint(stored_steps(path), >=, *confirmed_steps);
    }
    int last = *confirmed_steps / steps;
    run_people(path, last, last + 1);
    *confirmed_steps = 0;
    run_people(unbroken, 0, last + 1);
    g_assert_cmpstr(files_beside(path), ==, "study.db");
    g_assert_cmpstr(confirmed(path), ==, confirmed(unbroken));
    g_assert_cmpstr(query(path, "SELECT count(*) FROM trials WHERE status = 'started'"), ==, "0");
}

static const sqlite3_io_methods *plain_methods;
static int syncs;

static int counting_sync(sqlite3_file *file, int flags) {
    syncs++;
    return plain_methods->xSync(file, flags);
}

static void syncs_every_commit(void) {
    Run run;
    run_begin(&run, fresh_path(), (Sample){0}, "A");
    sqlite3_file *log = NULL;
    sqlite3_file_control(run.store->connection, "main", SQLITE_FCNTL_JOURNAL_POINTER, (void *)&log);
    plain_methods = log->pMethods;
    sqlite3_io_methods counting = *plain_methods;
    counting.xSync = counting_sync;
    log->pMethods = &counting;
    run_steps(&run, 0, 3); // one questionnaire, and two trials that start and end
    g_assert_cmpint(syncs, >=, 5);
    run_end(&run);
}

static void keeps_the_main_file_complete(void) {
    const char *path = fresh_path();
    Run run;
    run_begin(&run, path, sample, "A");
    run_steps(&run, 0, 4);
    g_assert_cmpint(stored_steps(copy_of(path)), ==, 4);
    run_end(&run);
}

static void retries_after_a_full_disk(void) {
    const char *path = fresh_path(), *unbroken = fresh_path();
    g_autoptr(GError) error = NULL;
    Run run;
    sample_setup(&run.setup, sample, "A");
    for (int room = 0; fill_disk_after(room), !(run.store = store_open(path, STORE_CREATE, &error));
         room += 5)
        assert_failure(&error, ERROR_SYSTEM, "full");
    for (int room = 0; fill_disk_after(room),
             !(run.recorder = recorder_begin(run.store, &run.setup.description, &error));
         room++)
        assert_failure(&error, ERROR_SYSTEM, "Free some space");
    for (int step = 0; step < 3; step++) {
        int room = 0;
        for (; fill_disk_after(room), !sample_step(&run.setup, run.recorder, step, &error); room++)
            assert_failure(&error, ERROR_SYSTEM, "Free some space");
        g_assert_cmpint(room, >, 0);
    }
    fill_disk_after(-1);
    run_end(&run);
    sample_run(unbroken, sample, "A", 3);
    g_assert_cmpstr(files_beside(path), ==, "study.db");
    g_assert_cmpstr(confirmed(path), ==, confirmed(unbroken));
    g_assert_cmpstr(query(path, "SELECT count(*) FROM sessions"), ==, "1");
}

static void retries_when_locked_or_moved(void) {
    const char *path = fresh_path(), *elsewhere = fresh_path();
    g_autoptr(GError) error = NULL;
    Run run;
    run_begin(&run, path, sample, "A");
    sqlite3 *other = NULL;
    sqlite3_open(path, &other);
    g_assert_cmpint(sqlite3_exec(other, "BEGIN IMMEDIATE", NULL, NULL, NULL), ==, SQLITE_OK);
    g_assert_false(sample_step(&run.setup, run.recorder, 0, &error));
    assert_failure(&error, ERROR_SYSTEM, "locked by another program. Close");
    sqlite3_close(other);
    g_assert_cmpint(rename(path, elsewhere), ==, 0);
    g_assert_false(sample_step(&run.setup, run.recorder, 0, &error));
    assert_failure(&error, ERROR_SYSTEM, "Move it back");
    g_assert_cmpint(rename(elsewhere, path), ==, 0);
    run_steps(&run, 0, 1);
    run_end(&run);
    g_assert_cmpint(stored_steps(path), ==, 1);
}

static void meet_read_only_files(const char *path) {
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_path_get_dirname(path);
    const char *protected[] = {path, folder}, *before = folder_hash(path);
    for (int i = 0; i < 2; i++) {
        chmod(protected[i], 0555);
        g_assert_null(store_open(path, STORE_CREATE, &error));
        assert_failure(&error, ERROR_SYSTEM, "read-only");
        g_assert_cmpint(stored_steps(path), ==, 1);
        g_assert_cmpstr(folder_hash(path), ==, before);
        chmod(protected[i], 0755);
    }
    run_two_steps(path);
}

static void retries_when_read_only(void) {
    const char *path = fresh_path();
    sample_run(path, sample, "A", 1);
    as_plain_user(meet_read_only_files, path);
    g_assert_cmpint(stored_steps(path), ==, 2);
}

static void die_after_five_steps(const char *path) {
    Run run;
    run_begin(&run, path, (Sample){0}, "A"); // simulated, so that all of it stays in the log
    run_steps(&run, 0, 5);
    raise(SIGKILL);
}

static void read_protected(const char *path) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_auto(GStrv) names = g_strsplit(files_beside(path), " ", -1);
    for (char **name = names; *name; name++) {
        g_autofree char *file = g_build_filename(folder, *name, NULL);
        chmod(file, 0444);
    }
    chmod(folder, 0555);
    g_assert_cmpint(stored_steps(path), ==, 5);
    chmod(folder, 0755);
}

static void reads_a_killed_run_on_read_only_media(void) {
    const char *path = fresh_path();
    g_assert_true(killed_at_write(-1, die_after_five_steps, path));
    as_plain_user(read_protected, path);
    g_autofree char *index = g_strconcat(path, "-shm", NULL);
    g_assert_cmpint(unlink(index), ==, 0);
    as_plain_user(read_protected, path);
    g_assert_cmpint(stored_steps(path), ==, 5);
}

static void ignores_the_log_of_a_deleted_file(void) {
    const char *path = fresh_path();
    g_assert_true(killed_at_write(-1, die_after_five_steps, path));
    unlink(path);
    run_two_steps(path);
    g_assert_cmpint(stored_steps(path), ==, 2);
}

static void readers_see_one_moment_and_block_nothing(void) {
    const char *path = fresh_path();
    sample_run(path, sample, "A", 3);
    Store *early = store_open(path, STORE_READ, NULL);
    Run run;
    run_begin(&run, path, sample, "A");
    run_steps(&run, 3, 5);
    Store *late = store_open(path, STORE_READ, NULL);
    run_steps(&run, 5, 20);
    g_assert_cmpint(completed_trials(early), ==, 2);
    store_close(early);
    run_steps(&run, 20, 22);
    g_assert_cmpint(completed_trials(late), ==, 4);
    store_close(late);
    run_end(&run);
    g_assert_cmpstr(files_beside(path), ==, "study.db");
    g_assert_cmpint(stored_steps(path), ==, 22);
}

static void processes_share_a_file(void) {
    const char *path = fresh_path();
    enum {
        WRITERS = 3
    };
    for (int i = 0; i < WRITERS; i++)
        if (fork() == 0) {
            confirmed_steps = &(int){0}; // its own
            run_people(path, 2 * i, 2 * i + 2);
            _exit(0);
        }
    for (int running = WRITERS, status = 0; running > 0; g_usleep(20000)) {
        running -= waitpid(-1, &status, WNOHANG) > 0;
        g_assert_cmpint(status, ==, 0);
        GError *error = NULL;
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            store_close(store_open(path, STORE_READ, &error));
        g_assert_no_error(error);
    }
    g_assert_cmpstr(
        query(path, "SELECT count(DISTINCT slot), max(slot), count(finished_at) FROM participants"),
        ==, "6|6|6");
    g_assert_cmpstr(files_beside(path), ==, "study.db");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    confirmed_steps =
        mmap(NULL, sizeof(int), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    g_test_add_func("/durability/kills-between-writes", survives_kills_between_writes);
    g_test_add_func("/durability/empty-log", reads_past_a_log_without_commits);
    g_test_add_func("/durability/random-kills", survives_a_hundred_random_kills);
    g_test_add_func("/durability/synced", syncs_every_commit);
    g_test_add_func("/durability/main-file-complete", keeps_the_main_file_complete);
    g_test_add_func("/durability/full-disk", retries_after_a_full_disk);
    g_test_add_func("/durability/locked-or-moved", retries_when_locked_or_moved);
    g_test_add_func("/durability/read-only", retries_when_read_only);
    g_test_add_func("/durability/read-only-media", reads_a_killed_run_on_read_only_media);
    g_test_add_func("/durability/stale-log", ignores_the_log_of_a_deleted_file);
    g_test_add_func("/durability/readers", readers_see_one_moment_and_block_nothing);
    g_test_add_func("/durability/shared", processes_share_a_file);
    return g_test_run();
}
