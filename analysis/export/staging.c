#include "analysis/export/staging.h"

#include "base/command.h"
#include "base/platform/file.h"
#include "base/platform/lock.h"
#include "base/platform/signals.h"

#include <errno.h>
#include <string.h>

#define HIDDEN_PREFIX ".sightline-export-"

typedef struct {
    char *name, *staged, *final;
    FILE *stream;
    char *moved_to; // where the file that was in the way went, or NULL
    bool kept;      // whether it stays there
    bool placed;
} StagedFile;

struct Staging {
    const char *name; // as the user gave it
    char *folder, *hidden;
    int lock;    // on the hidden folder, while this process lives
    int failure; // the first errno
    GPtrArray *files;
};

// A killed export leaves its hidden folder, with people's data in it.
static void remove_abandoned(const char *parent) {
    g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(parent, name, NULL);
        int lock = g_str_has_prefix(name, HIDDEN_PREFIX) ? lock_open_folder(path) : -1;
        if (lock >= 0 && lock_folder(lock, false))
            file_remove_tree(path);
        lock_close(lock);
    }
}

static bool check(Staging *staging, bool succeeded) {
    if (!succeeded && !staging->failure)
        staging->failure = errno ? errno : EIO;
    return !staging->failure;
}

static bool report(const Staging *staging, GError **error) {
    return !staging->failure ||
           fail_system(error,
                       "cannot export to %s: %s. Nothing was changed. Check that you may write "
                       "there and that the disk has room.",
                       staging->name, g_strerror(staging->failure));
}

// Another export's remove_abandoned may take a new folder before it is locked; then make another.
static void make_hidden(Staging *staging, const char *parent) {
    for (;;) {
        g_autofree char *path = g_build_filename(parent, HIDDEN_PREFIX "XXXXXX", NULL);
        if (!check(staging, g_mkdtemp_full(path, 0777) != NULL))
            return;
        int lock = lock_open_folder(path);
        if (lock < 0 && !check(staging, errno == ENOENT))
            return;
        if (lock < 0)
            continue;
        lock_folder(lock, true);
        if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
            staging->lock = lock;
            staging->hidden = g_steal_pointer(&path);
            return;
        }
        lock_close(lock);
    }
}

static void free_file(void *data) {
    StagedFile *file = data;
    if (file->stream)
        fclose(file->stream);
    g_free(file->name);
    g_free(file->staged);
    g_free(file->final);
    g_free(file->moved_to);
    g_free(file);
}

Staging *staging_begin(const char *folder, GError **error) {
    bool exists = g_file_test(folder, G_FILE_TEST_EXISTS);
    if (!*folder || (exists && !g_file_test(folder, G_FILE_TEST_IS_DIR))) {
        fail_input(error, IN_FILE(folder), "this is not a folder. Name a folder with --out.");
        return NULL;
    }
    g_autoptr(Staging) staging = g_new(Staging, 1);
    *staging = (Staging){folder, g_strdup(folder), .lock = -1,
                         .files = g_ptr_array_new_with_free_func(free_file)};
    for (size_t end = strlen(folder); end > 1 && folder[end - 1] == '/'; end--)
        staging->folder[end - 1] = '\0';
    g_autofree char *parent = exists ? g_strdup(folder) : g_path_get_dirname(staging->folder);
    if (check(staging, g_mkdir_with_parents(parent, 0777) == 0)) {
        remove_abandoned(parent);
        make_hidden(staging, parent);
    }
    return report(staging, error) ? g_steal_pointer(&staging) : NULL;
}

void staging_end(Staging *staging) {
    g_ptr_array_unref(staging->files);
    if (staging->hidden)
        file_remove_tree(staging->hidden);
    lock_close(staging->lock);
    g_free(staging->hidden);
    g_free(staging->folder);
    g_free(staging);
}

static bool make_parents(const char *path) {
    g_autofree char *parent = g_path_get_dirname(path);
    return g_mkdir_with_parents(parent, 0777) == 0;
}

FILE *staging_create(Staging *staging, const char *name) {
    StagedFile *file = g_new(StagedFile, 1);
    *file = (StagedFile){g_strdup(name), g_build_filename(staging->hidden, name, NULL),
                         g_build_filename(staging->folder, name, NULL)};
    g_ptr_array_add(staging->files, file);
    file->stream = make_parents(file->staged) ? fopen(file->staged, "wb") : NULL;
    if (!check(staging, file->stream != NULL) && !file->stream)
        file->stream = file_open_sink(); // so that callers need not test for NULL
    return file->stream;
}

const char *staging_reserve(Staging *staging, const char *name) {
    staging_create(staging, name);
    return ((StagedFile *)staging->files->pdata[staging->files->len - 1])->staged;
}

void staging_fail(Staging *staging) {
    check(staging, false);
}

bool staging_has_failed(Staging *staging) {
    for (guint i = 0; i < staging->files->len; i++)
        check(staging, !ferror(((StagedFile *)staging->files->pdata[i])->stream));
    return staging->failure != 0;
}

static bool same_bytes(const char *path, const char *other_path) {
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    g_autoptr(GMappedFile) other = g_mapped_file_new(other_path, FALSE, NULL);
    g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : NULL;
    g_autoptr(GBytes) other_bytes = other ? g_mapped_file_get_bytes(other) : NULL;
    return bytes && other_bytes && g_bytes_equal(bytes, other_bytes);
}

static char *unused_name(const char *path) {
    char *name = g_strconcat(path, ".bak", NULL);
    for (int number = 2; g_file_test(name, G_FILE_TEST_EXISTS); number++) {
        g_free(name);
        name = g_strdup_printf("%s.bak%d", path, number);
    }
    return name;
}

static void make_way(Staging *staging, StagedFile *file, GHashTable *replaceable) {
    FileStatus status = file_link_status(file->final);
    if (!status.exists)
        return;
    file->kept = !status.regular || !(g_hash_table_contains(replaceable, file->name) ||
                                      same_bytes(file->final, file->staged));
    file->moved_to =
        file->kept ? unused_name(file->final) : g_strconcat(file->staged, ".old", NULL);
    if (!check(staging, file_replace(file->final, file->moved_to)))
        g_clear_pointer(&file->moved_to, g_free);
}

// All old files go before any new one comes, so that not even a kill mixes two exports.
static void replace_files(Staging *staging, GHashTable *replaceable) {
    StagedFile **files = (StagedFile **)staging->files->pdata;
    int count = (int)staging->files->len;
    for (int i = 0; i < count && !staging->failure; i++)
        make_way(staging, files[i], replaceable);
    for (int i = count - 1; i >= 0 && !staging->failure; i--)
        files[i]->placed = check(staging, make_parents(files[i]->final) &&
                                              file_replace(files[i]->staged, files[i]->final));
    for (int i = 0; i < count; i++) {
        if (staging->failure && files[i]->placed)
            file_remove(files[i]->final);
        if (staging->failure && files[i]->moved_to)
            file_replace(files[i]->moved_to, files[i]->final);
        if (!staging->failure && files[i]->kept)
            command_say("%s was not known to be from an earlier export, so it is kept as %s.",
                        files[i]->final, files[i]->moved_to);
    }
}

bool staging_publish(Staging *staging, GHashTable *replaceable, GError **error) {
    for (guint i = 0; i < staging->files->len && !staging_has_failed(staging); i++) {
        FILE *stream = ((StagedFile *)staging->files->pdata[i])->stream;
        check(staging, file_sync(stream));
    }
    if (staging->failure)
        return report(staging, error);
    signals_block();
    if (g_file_test(staging->folder, G_FILE_TEST_IS_DIR))
        replace_files(staging, replaceable);
    else if (check(staging, file_replace(staging->hidden, staging->folder)))
        g_clear_pointer(&staging->hidden, g_free);
    signals_unblock();
    file_sync_path(staging->folder);
    return report(staging, error);
}
