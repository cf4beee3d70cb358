#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/platform/file.h"
#include "db/admin/share.h"
#include "db/read/results.h"
#include "harness/commands/options.h"
#include "harness/study/relocation.h"
#include "harness/study/temporary_folder.h"
#include "harness/study/zip.h"

#include <string.h>

#define PROTOCOL "study.yaml"
#define DATABASE "results.db"
#define MANIFEST "ARCHIVE.txt"

typedef struct {
    Study *study;
    const Relocation *relocation;
    const char *folder;   // where the files are gathered
    const char *protocol; // its name there
    GPtrArray *names, *rewritten;
    const char *database;
    gboolean consent, free_text;
} Archive;

static const char *reserve(Archive *archive, const char *name, GError **error) {
    Arena *arena = archive->study->arena;
    const char *path = arena_take(arena, g_build_filename(archive->folder, name, NULL));
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        fail_input(error, NOWHERE, "two files would be %s in the archive. Rename yours.", name);
        return NULL;
    }
    g_mkdir_with_parents(arena_take(arena, g_path_get_dirname(path)), 0700);
    g_ptr_array_add(archive->names, (gpointer)name);
    return path;
}

static bool add_bytes(Archive *archive, const char *name, const void *bytes, size_t size,
                      GError **error) {
    const char *path = reserve(archive, name, error);
    return path &&
           (g_file_set_contents_full(path, size ? bytes : "", (gssize)size,
                                     G_FILE_SET_CONTENTS_NONE, 0600, NULL) ||
            fail_system(error, "cannot copy %s. Check the room for temporary files.", name));
}

// A document, such as a trial list, may name other files. It keeps its bytes unless those move.
static bool add_file(Archive *archive, const char *path, const char *name, bool document,
                     GError **error) {
    g_autofree char *text = document ? text_file_read(path, G_MAXINT, NULL) : NULL;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *changed = text ? relocation_rewrite(archive->relocation, text, folder) : NULL;
    if (text && !g_str_equal(text, changed)) {
        g_ptr_array_add(archive->rewritten, (gpointer)name);
        return add_bytes(archive, name, changed, strlen(changed), error);
    }
    g_autoptr(GBytes) bytes = path_contents(path, "the file", error);
    return bytes &&
           add_bytes(archive, name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

static bool add_files(Archive *archive, GError **error) {
    const Study *study = archive->study;
    const Protocol *protocol = study->protocol;
    g_autofree char *own = g_canonicalize_filename(protocol->path, NULL);
    bool added = add_file(archive, own, archive->protocol, true, error);
    for (int i = 0; added && i < study->record->file_count; i++) {
        g_autofree char *path =
            g_canonicalize_filename(study->record->files[i].path, protocol->folder);
        added = add_file(archive, path, relocation_place(archive->relocation, path),
                         g_ptr_array_find_with_equal_func(protocol->files, path, g_str_equal, NULL),
                         error);
    }
    const Node *language = node_child(protocol->root, "language");
    if (!added || !language || strpbrk(language->text, "./"))
        return added;
    g_autofree char *path =
        g_canonicalize_filename(arena_format(study->arena, "../languages/%s.yaml", language->text),
                                study->registries->questionnaires);
    return !g_file_test(path, G_FILE_TEST_EXISTS) ||
           add_file(archive, path, relocation_place(archive->relocation, path), false, error);
}

// The copy must stand alone, or the archive would work on this machine only.
static Study *open_copy(const Archive *archive, GError **error) {
    g_autofree char *protocol = g_build_filename(archive->folder, archive->protocol, NULL);
    g_autoptr(Study) copy = study_open_quietly(protocol, error);
    for (int i = 0; copy && !*error && i < copy->record->file_count; i++) {
        g_autofree char *path =
            g_canonicalize_filename(copy->record->files[i].path, copy->protocol->folder);
        g_autofree char *name = path_relative(path, archive->folder);
        if (g_str_has_prefix(name, "../") &&
            !g_str_has_prefix(path, copy->registries->questionnaires))
            fail_input(error, IN_FILE(path), "a file names this by a path that cannot be changed.");
    }
    // A model may load without its materials, and then look different.
    if (copy && !*error && copy->record->file_count < archive->study->record->file_count)
        fail_input(error, NOWHERE, "The copy does not find all of its files.");
    if (!*error)
        return g_steal_pointer(&copy);
    g_prefix_error(error, "the study would not work elsewhere. Move its files into its folder, and "
                          "name them by relative paths. ");
    return NULL;
}

static char *relocate(const char *text, void *data) {
    const Archive *archive = data;
    return relocation_rewrite(archive->relocation, text, archive->study->protocol->folder);
}

static bool add_database(Archive *archive, const Study *copy, GError **error) {
    g_autoptr(Store) store = store_open(archive->database, STORE_READ, error);
    g_autoptr(StudyRecord) stored = store ? results_study(store, error) : NULL;
    if (!stored)
        return false;
    if (!g_str_equal(stored->design, archive->study->record->design)) {
        archive->study->record->simulated = stored->simulated;
        if (!store_check_study(store, archive->study->record, error))
            return false;
    }
    ShareRequest request = {archive->consent,     archive->free_text, archive->protocol,
                            copy->record->design, relocate,           archive};
    const char *path = reserve(archive, DATABASE, error);
    return path && share_copy(store, &request, path, error);
}

static char *data_summary(const Archive *archive) {
    return archive->database ? g_strdup_printf("the data, %s consent records and %s free text",
                                               archive->consent ? "with" : "without",
                                               archive->free_text ? "with" : "without")
                             : g_strdup("no data");
}

static bool add_manifest(Archive *archive, GError **error) {
    g_autofree char *data = data_summary(archive);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "%s\n\nArchived with Sightline " SIGHTLINE_VERSION ". It holds %s.\n"
                    "Begin with `sightline check %s`.\n\nSHA-256 of each file:\n",
                    archive->study->protocol->title, data, archive->protocol);
    for (guint i = 0; i < archive->names->len; i++) {
        const char *name = archive->names->pdata[i];
        g_autofree char *path = g_build_filename(archive->folder, name, NULL);
        g_autofree char *hash = path_sha256(path, error);
        if (!hash)
            return false;
        g_string_append_printf(text, "%s  %s\n", hash, name);
    }
    return add_bytes(archive, MANIFEST, text->str, text->len, error);
}

static Study *gather(Archive *archive, bool whole_tree, GError **error) {
    Study *study = archive->study;
    file_remove_tree(archive->folder);
    archive->relocation = relocation_new(study, whole_tree);
    archive->protocol = relocation_place(
        archive->relocation, arena_format(study->arena, "%s/" PROTOCOL, study->protocol->folder));
    archive->names = arena_pointers(study->arena);
    archive->rewritten = arena_pointers(study->arena);
    return add_files(archive, error) ? open_copy(archive, error) : NULL;
}

static bool write_archive(Archive *archive, const char *out, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    const char *scratch = temporary_folder(arena, error);
    if (!scratch)
        return false;
    const char *folder = archive->folder =
        arena_take(archive->study->arena, g_canonicalize_filename("copy", scratch));
    // A model that names a texture outside the folder cannot be rewritten, as its hash is stored.
    g_autoptr(GError) cause = NULL;
    g_autoptr(Study) copy = gather(archive, false, &cause);
    if (!copy)
        copy = gather(archive, true, error);
    bool written = copy && (!archive->database || add_database(archive, copy, error)) &&
                   add_manifest(archive, error) && zip_write(out, folder, archive->names, error);

    for (guint i = 0; written && i < archive->rewritten->len; i++)
        command_say("Paths in %s were changed, to lead to the archive's own copies.",
                    (const char *)archive->rewritten->pdata[i]);
    return written;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *database = NULL, *out = NULL;
    Archive archive = {0};
    const GOptionEntry options[] = {
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &out, "The archive to write", "FILE.zip"},
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &database, "Add these results, as " DATABASE, "FILE"},
        {"consent", 0, 0, G_OPTION_ARG_NONE, &archive.consent, "Keep their consent records"},
        {"free-text", 0, 0, G_OPTION_ARG_NONE, &archive.free_text,
         "Keep typed answers, and the reasons for exclusions"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    if (!arguments)
        return false;
    // The ending also keeps a slip from replacing the database or the protocol.
    if (!out || !(g_str_has_suffix(out, ".zip") || g_str_has_suffix(out, ".ZIP")))
        return fail_input(error, NOWHERE, "name the archive with --out FILE.zip.");
    if (!database && (archive.consent || archive.free_text))
        return fail_input(error, NOWHERE, "--consent and --free-text concern the data. Add --db.");
    if (!option_destination("--out", out, error))
        return false;
    g_autofree char *version =
        database ? study_version_for(arguments[0], database) : g_strdup(arguments[0]);
    g_autoptr(Study) study = archive.study = study_open_checked(version, error);
    archive.database = database;
    if (!study || !write_archive(&archive, out, error))
        return false;
    g_autofree char *data = data_summary(&archive);
    printf("%s holds %u files: the study, and %s.\n", out, archive.names->len, data);
    return true;
}

const Command archive_command = {
    "archive", "STUDY --out FILE.zip", "Packs a study, its files and its data, to run anywhere",
    "sightline archive study.yaml --db results.db --out study.zip", run};
