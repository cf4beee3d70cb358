#include "tests/db/files.h"

#include "db/read/results.h"

#include <errno.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NOBODY = 65534
};

const char *fresh_path(void) {
    static int count;
    g_autofree char *name = g_strdup_printf("%d/study.db", ++count);
    g_autofree char *folder = g_path_get_dirname(scratch_path(name));
    g_assert_cmpint(mkdir(folder, 0777), ==, 0);
    return scratch_path(name);
}

static GList *paths_beside(const char *path) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    GList *paths = NULL;
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *entry = g_build_filename(folder, name, NULL);
        paths =
            g_list_insert_sorted(paths, (gpointer)g_intern_string(entry), (GCompareFunc)g_strcmp0);
    }
    return paths;
}

const char *files_beside(const char *path) {
    g_autoptr(GList) paths = paths_beside(path);
    g_autoptr(GString) names = g_string_new(NULL);
    for (GList *entry = paths; entry; entry = entry->next)
        g_string_append_printf(names, "%s%s", names->len ? " " : "", strrchr(entry->data, '/') + 1);
    return g_intern_string(names->str);
}

static GString *bytes_beside(const char *path) {
    g_autoptr(GList) paths = paths_beside(path);
    GString *all = g_string_new(files_beside(path));
    for (GList *entry = paths; entry; entry = entry->next) {
        g_autofree char *bytes = NULL;
        gsize size = 0;
        g_assert_true(g_file_get_contents(entry->data, &bytes, &size, NULL));
        g_string_append_len(all, bytes, (gssize)size);
    }
    return all;
}

const char *folder_hash(const char *path) {
    g_autoptr(GString) all = bytes_beside(path);
    g_autofree char *hash =
        g_compute_checksum_for_data(G_CHECKSUM_MD5, (guchar *)all->str, all->len);
    return g_intern_string(hash);
}

bool folder_holds(const char *path, const char *text) {
    g_autoptr(GString) all = bytes_beside(path);
    return memmem(all->str, all->len, text, strlen(text)) != NULL;
}

const char *copy_of(const char *path) {
    const char *copy = fresh_path();
    must_run("cp", path, copy);
    return copy;
}

const char *confirmed(const char *path) {
    return query(
        path,
        "SELECT participant, step, trial, seed, time_s, answer, (SELECT count(*) FROM frames f "
        "WHERE f.participant = t.participant AND f.attempt = t.attempt) "
        "FROM trials t WHERE status = 'answered' ORDER BY 1, 2;"
        "SELECT participant, step, item, answer FROM answers ORDER BY 1, 2, 3;"
        "SELECT id, slot, finished_at IS NULL FROM participants ORDER BY 1;"
        "PRAGMA integrity_check; PRAGMA foreign_key_check");
}

int completed_trials(Store *store) {
    GError *error = NULL;
    g_autoptr(Rows) rows =
        results_open(store, RESULTS_TRIALS, (ResultsFilter){.training = true}, &error);
    int count = 0;
    while (rows && rows_next(rows, &error))
        count++;
    g_assert_no_error(error);
    return count;
}

static int writes_left;
static bool kill_then;

static ssize_t failing_write(int descriptor, const void *bytes, size_t size, off_t offset) {
    if (writes_left > 0) {
        writes_left--;
        return pwrite(descriptor, bytes, size, offset);
    }
    if (kill_then)
        raise(SIGKILL);
    errno = ENOSPC;
    return -1;
}

void fill_disk_after(int writes) {
    writes_left = writes;
    sqlite3_vfs *system = sqlite3_vfs_find(NULL);
    static const char *const calls[] = {"pwrite", "pwrite64"};
    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++)
        if (system->xGetSystemCall(system, calls[i]))
            system->xSetSystemCall(system, calls[i],
                                   writes < 0 ? NULL : (sqlite3_syscall_ptr)failing_write);
}

static int wait_for(pid_t child) {
    int status = 0;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return status;
}

bool killed_at_write(int writes, void (*work)(const char *path), const char *path) {
    pid_t child = fork();
    if (child == 0) {
        kill_then = true;
        fill_disk_after(writes);
        work(path);
        _exit(0);
    }
    int status = wait_for(child);
    g_assert_true(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    return status != 0;
}

void as_plain_user(void (*work)(const char *path), const char *path) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GList) paths = g_list_prepend(paths_beside(path), folder);
    chmod(scratch_path(""), 0755);
    pid_t child = fork();
    if (child == 0) {
        for (GList *entry = paths; entry && getuid() == 0; entry = entry->next)
            g_assert_cmpint(chown(entry->data, NOBODY, NOBODY), ==, 0);
        g_assert_true(getuid() != 0 || setuid(NOBODY) == 0);
        work(path);
        _exit(0);
    }
    g_assert_cmpint(wait_for(child), ==, 0);
}

void assert_failure(GError **error, ErrorCode code, const char *part) {
    g_assert_error(*error, SIGHTLINE_ERROR, (int)code);
    assert_contains((*error)->message, part);
    g_clear_error(error);
}
