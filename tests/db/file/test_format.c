#include "db/file/format.h"
#include "db/file/store.h"
#include "tests/db/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *original;

static void assert_refused_untouched(const char *path, const char *cause) {
    const char *before = folder_hash(path);
    for (int access = STORE_READ; access <= STORE_CREATE; access++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(store_open(path, access, &error));
        assert_failure(&error, ERROR_INPUT, cause);
        g_assert_cmpstr(folder_hash(path), ==, before);
    }
}

static const char *changed_by(const char *sql) {
    const char *path = copy_of(original);
    query(path, sql);
    return path;
}

static void is_stamped(void) {
    g_assert_cmpstr(query(original, "PRAGMA application_id; PRAGMA user_version"), ==,
                    "1397180500\n2");
}

static void refuses_newer_and_foreign_files(void) {
    assert_refused_untouched(changed_by("PRAGMA user_version = 99"), "Update Sightline");
    const char *foreign = fresh_path(), *text = fresh_path();
    query(foreign, "PRAGMA journal_mode = WAL; CREATE TABLE trials (x)");
    assert_refused_untouched(foreign, "another program's");
    g_file_set_contents(text, "participant,time_s\n", -1, NULL);
    assert_refused_untouched(text, "not a Sightline database");
    g_assert_true(store_is_database(foreign));
    g_assert_false(store_is_database(text));
}

static void refuses_damaged_files(void) {
    struct stat status;
    stat(original, &status);
    const off_t sizes[] = {200, status.st_size / 2, status.st_size - 4096, status.st_size - 1};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        const char *path = copy_of(original);
        g_assert_cmpint(truncate(path, sizes[i]), ==, 0);
        assert_refused_untouched(path, "damaged");
    }
    static const char zeros[4096];
    for (off_t page = sizeof zeros; page < status.st_size; page += 3 * sizeof zeros) {
        const char *path = copy_of(original);
        int descriptor = open(path, O_WRONLY);
        g_assert_cmpint(pwrite(descriptor, zeros, sizeof zeros, page), ==, sizeof zeros);
        close(descriptor);
        assert_refused_untouched(path, "damaged");
    }
    assert_refused_untouched(changed_by("DROP TABLE answers"), "answers is missing");
    assert_refused_untouched(changed_by("ALTER TABLE trials ADD note TEXT"),
                             "trials is missing or altered");
}

static void accepts_what_people_do_to_files(void) {
    const char *path = changed_by("CREATE TABLE notes (text); PRAGMA journal_mode = DELETE");
    g_autofree char *odd = g_strconcat(path, " ?#%41 \u7814\u7a76", NULL);
    g_assert_cmpint(link(path, odd), ==, 0);
    sample_run(odd, (Sample){0}, "B", 2);
    g_autoptr(Store) store = store_open(odd, STORE_READ, NULL);
    g_assert_cmpint(completed_trials(store), ==, 35 + 1);
}

static void creates_only_when_asked(void) {
    const char *path = fresh_path();
    g_autoptr(GError) error = NULL;
    g_assert_null(store_open(path, STORE_WRITE, &error));
    assert_failure(&error, ERROR_INPUT, "no such file");
    g_assert_null(store_open(scratch_path("absent/study.db"), STORE_CREATE, &error));
    assert_failure(&error, ERROR_INPUT, "no such file or folder");
    g_assert_null(store_open(scratch_path(""), STORE_CREATE, &error));
    assert_failure(&error, ERROR_INPUT, "not a file");
    g_assert_cmpstr(files_beside(path), ==, "");
    g_file_set_contents(path, "", 0, NULL);
    sample_run(path, (Sample){0}, "A", 1);
    g_assert_cmpstr(query(path, "SELECT id FROM participants"), ==, "A");
}

static void migrates(void) {
    const char *path = copy_of(original), *before = folder_hash(path);
    EmbeddedFile later[] = {
        {"migrations/1.sql", embedded_text(sql_files, "migrations/1.sql")},
        {"migrations/2.sql", embedded_text(sql_files, "migrations/2.sql")},
        {"migrations/3.sql", "ALTER TABLE participants ADD hand TEXT"},
        {"migrations/4.sql", "UPDATE participants SET hand = 'unknown'; SELECT a mistake"},
        {0}};
    g_autoptr(GError) error = NULL;
    g_assert_null(store_open_format(path, STORE_WRITE, later, &error));
    g_assert_cmpstr(folder_hash(path), ==, before);

    later[3].text = "UPDATE participants SET hand = 'unknown'";
    for (int access = STORE_READ; access <= STORE_WRITE; access++) {
        g_assert_cmpstr(folder_hash(path), ==, before);
        g_autoptr(Store) store = store_open_format(path, access, later, NULL);
        g_autofree char *hand = sql_text(store, "SELECT hand FROM participants", NULL);
        g_assert_cmpstr(hand, ==, "unknown");
        g_assert_cmpint(completed_trials(store), ==, 35);
    }
    g_assert_cmpstr(query(path, "PRAGMA user_version"), ==, "4");
    assert_refused_untouched(path, "format version 4");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    original = sample_database("original.db", (Sample){.participants = 1});
    g_test_add_func("/format/stamp", is_stamped);
    g_test_add_func("/format/newer-and-foreign", refuses_newer_and_foreign_files);
    g_test_add_func("/format/damaged", refuses_damaged_files);
    g_test_add_func("/format/accepted", accepts_what_people_do_to_files);
    g_test_add_func("/format/creation", creates_only_when_asked);
    g_test_add_func("/format/migration", migrates);
    return g_test_run();
}
