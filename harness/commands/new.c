#include "base/command.h"
#include "base/io/output.h"
#include "base/io/path.h"
#include "harness/study/reference.h"
#include "harness/study/study.h"

#include <errno.h>
#include <string.h>

#define SCHEMA_FILE "study.schema.json"
#define SCHEMA_LINE "# yaml-language-server: $schema=" SCHEMA_FILE "\n"

// Relative names, each followed by its contents.
typedef struct {
    GPtrArray *names, *contents;
} StudyFiles;

static void add_file(Arena *arena, StudyFiles *bundle, const char *name, GBytes *contents) {
    g_ptr_array_add(bundle->names, (gpointer)name);
    g_ptr_array_add(bundle->contents, arena_keep(arena, contents, (GDestroyNotify)g_bytes_unref));
}

static bool gather(Study *study, StudyFiles *bundle, GError **error) {
    const Protocol *protocol = study->protocol;
    char *schema = reference_schema(study->registries);
    char *text =
        g_strconcat(strstr(protocol->text, SCHEMA_LINE) ? "" : SCHEMA_LINE, protocol->text, NULL);
    add_file(study->arena, bundle, "study.yaml", g_bytes_new_take(text, strlen(text)));
    add_file(study->arena, bundle, SCHEMA_FILE, g_bytes_new_take(schema, strlen(schema)));
    for (int i = 0; i < study->record->file_count; i++) {
        const char *name = study->record->files[i].path;
        g_autofree char *path = g_canonicalize_filename(name, protocol->folder);
        if (g_str_has_prefix(path, study->registries->questionnaires))
            continue;
        if (g_str_has_prefix(name, "../")) {
            command_say("warning: %s lies outside the study's folder and was not copied.", path);
            continue;
        }
        g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, error);
        if (!file)
            return false;
        add_file(study->arena, bundle, name, g_mapped_file_get_bytes(file));
    }
    return true;
}

static bool write_bundle(const StudyFiles *bundle, const char *folder, GError **error) {
    for (guint i = 0; i < bundle->names->len; i++) {
        g_autofree char *path = g_build_filename(folder, bundle->names->pdata[i], NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return fail_input(error, IN_FILE(path),
                              "it exists and would be overwritten. Choose another folder.");
    }
    for (guint i = 0; i < bundle->names->len; i++) {
        g_autofree char *path = g_build_filename(folder, bundle->names->pdata[i], NULL);
        g_autofree char *parent = g_path_get_dirname(path);
        gsize size = 0;
        const void *bytes = g_bytes_get_data(bundle->contents->pdata[i], &size);
        if (g_mkdir_with_parents(parent, 0777) != 0)
            return fail_system(error, "cannot make the folder %s: %s.", parent, g_strerror(errno));
        if (!output_write_file(path, bytes, size, error))
            return false;
    }
    return true;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *from = NULL;
    const GOptionEntry options[] = {{"from", 0, 0, G_OPTION_ARG_FILENAME, &from,
                                     "The study to copy (default: starter)", "STUDY"},
                                    {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 1, 1, error);
    g_autoptr(Study) study = arguments ? study_open_checked(from ? from : "starter", error) : NULL;
    if (!study)
        return false;
    StudyFiles bundle = {arena_pointers(study->arena), arena_pointers(study->arena)};
    if (!gather(study, &bundle, error) || !write_bundle(&bundle, arguments[0], error))
        return false;
    g_autofree char *path = g_build_filename(arguments[0], "study.yaml", NULL);
    printf("%s\n", path);
    command_say("Edit it, then try `sightline check`, `view` and `pilot` on it.");
    return true;
}

const Command new_command = {"new", "DIR", "Starts a study from a bundled one",
                             "sightline new my-study --from dynamic-transparency", run};
