#include "trials/protocol/language.h"

#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/text.h"

#include <string.h>

static const char *bundled_text(Reading *reading, const char *name, Location where,
                                const char **path, GError **error) {
    Arena *arena = reading->arena;
    const char *folder = arena_take(
        arena, g_canonicalize_filename("../languages", reading->registries->questionnaires));
    g_auto(GStrv) names = path_list_stems(folder, ".yaml");
    if (text_index(name, (const char *const *)names) < 0) {
        g_autofree char *list = g_strjoinv(", ", names);
        fail_input(error, where,
                   "there is no bundled language \"%s\". Use one of en, %s, or translate the file "
                   "that `sightline settings --strings` prints, and name that.",
                   name, list);
        return NULL;
    }
    // It is not among the study's files, as the database keeps the strings themselves.
    *path = arena_format(arena, "%s/%s.yaml", folder, name);
    return arena_take(arena, text_file_read(*path, DOCUMENT_LARGEST_BYTES, error));
}

bool language_read(Reading *reading, const Node *node, Settings *strings, GError **error) {
    if (!node || !*node->text || g_str_equal(node->text, "en"))
        return true;
    const char *path = NULL, *text = NULL;
    if (!strpbrk(node->text, "./"))
        text = bundled_text(reading, node->text, node->where, &path, error);
    else if ((path = reading_path(reading, node->text, node->where, error)))
        text = reading_file(reading, path, error);
    const Node *map = text ? node_from_yaml(reading->arena, text, path, error) : NULL;
    return map && settings_read(reading, strings, map, error);
}

char *language_template(const SettingsRegistry *strings) {
    GString *text =
        g_string_new("# The participant's strings. Translate the texts, keep each {placeholder} "
                     "and the letters\n"
                     "# of keys, and name this file in the protocol: `language: FILE.yaml`.\n");
    for (int i = 0; i < registry_count(strings); i++) {
        const Setting *string = registry_setting(strings, i);
        g_autoptr(GString) value = g_string_new(string->initial);
        g_string_replace(value, "\\", "\\\\", 0);
        g_string_replace(value, "\"", "\\\"", 0);
        g_string_replace(value, "\n", "\\n", 0);
        g_string_append_printf(text, "\n# %s\n%s%s: \"%s\"\n", string->help, value->len ? "" : "# ",
                               string->name, value->str);
    }
    return g_string_free(text, FALSE);
}
