#include "base/command.h"
#include "base/io/output.h"
#include "base/io/path.h"
#include "harness/study/reference.h"
#include "harness/study/registries.h"
#include "harness/study/study.h"

#include <errno.h>
#include <string.h>

#define SCHEMA_FILE "study.schema.json"
#define SCHEMA_LINE "# yaml-language-server: $schema=" SCHEMA_FILE "\n"

// Into a table from relative names to GBytes.
static bool gather(Study *study, GHashTable *files, GError **error) {
    const Protocol *protocol = study->protocol;
    char *schema = reference_schema(study->registries);
    char *text =
        g_strconcat(strstr(protocol->text, SCHEMA_LINE) ? "" : SCHEMA_LINE, protocol->text, NULL);
    g_hash_table_insert(files, (gpointer) "study.yaml", g_bytes_new_take(text, strlen(text)));
    g_hash_table_insert(files, (gpointer)SCHEMA_FILE, g_bytes_new_take(schema, strlen(schema)));
    for (int i = 0; i < study->record->file_count; i++) {
        const char *name = study->record->files[i].path;
        g_autofree char *path = g_canonicalize_filename(name, protocol->folder);
        if (g_str_has_prefix(path, study->registries->questionnaires))
            continue;
        if (g_str_has_prefix(name, "../")) {
            command_say("warning: %s lies outside the study's folder and was not copied.", path);
            continue;
        }
        GBytes *bytes = path_contents(path, "the file", error);
        if (!bytes)
            return false;
        g_hash_table_insert(files, (gpointer)name, bytes);
    }
    return true;
}

static bool write_files(GHashTable *files, const char *folder, GError **error) {
    g_autofree char **names = (char **)g_hash_table_get_keys_as_array(files, NULL);
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_build_filename(folder, *name, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return fail_input(error, IN_FILE(path),
                              "it exists and would be overwritten. Choose another folder.");
    }
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_build_filename(folder, *name, NULL);
        g_autofree char *parent = g_path_get_dirname(path);
        gsize size = 0;
        const void *bytes = g_bytes_get_data(g_hash_table_lookup(files, *name), &size);
        if (g_mkdir_with_parents(parent, 0777) != 0)
            return fail_system(error, "cannot make the folder %s: %s.", parent, g_strerror(errno));
        if (!output_write_file(path, bytes, size, error))
            return false;
    }
    return true;
}

// By their paths, since a folder of the user's with the same name would take precedence.
static bool list_studies(GError **error) {
    g_auto(GStrv) names = bundled_study_names();
    g_autofree char *folder = bundled_studies_folder();
    for (char **name = names; *name; name++) {
        g_autofree char *file = g_strdup_printf("%s/%s.yaml", folder, *name);
        g_autofree char *template = g_build_filename(folder, "templates", *name, NULL);
        g_autoptr(Study) study =
            study_open(g_file_test(file, G_FILE_TEST_EXISTS) ? file : template, error);
        if (!study)
            return false;
        printf("%-22s%s\n", *name, study->protocol->title);
    }
    command_say(
        "Copy one with `sightline new DIR --from NAME`, or see it with `sightline view NAME`.");
    return true;
}

static bool run(int argc, char **argv, GError **error) {
    g_autofree char *from = NULL;
    gboolean list = FALSE;
    const GOptionEntry options[] = {
        {"from", 0, 0, G_OPTION_ARG_FILENAME, &from,
         "The study or template to copy (default: starter)", "STUDY"},
        {"list", 0, 0, G_OPTION_ARG_NONE, &list, "List the bundled studies and templates"},
        {0}};
    g_auto(GStrv) arguments = command_parse(argc, argv, options, 0, 1, error);
    if (!arguments)
        return false;
    if (list)
        return list_studies(error);
    if (!*arguments)
        return fail_input(error, NOWHERE,
                          "name the folder to make, as in `sightline new my-study`. "
                          "To see what it can start from, use --list.");
    g_autoptr(Study) study = study_open_checked(from ? from : "starter", error);
    if (!study)
        return false;
    g_autoptr(GHashTable) files =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_bytes_unref);
    if (!gather(study, files, error) || !write_files(files, arguments[0], error))
        return false;
    g_autofree char *path = g_build_filename(arguments[0], "study.yaml", NULL);
    printf("%s\n", path);
    command_say("Edit it, then try `sightline check`, `view` and `pilot` on it.");
    return true;
}

const Command new_command = {"new", "DIR", "Starts a study from a template; --list shows them",
                             "sightline new my-study --from dynamic-transparency", run};
