#include "trials/protocol/language.h"

#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/text.h"

#include <string.h>

#define PHRASES "questionnaires"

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

static bool read_phrases(Reading *reading, const Node *map, GError **error) {
    if (!node_expect(map, NODE_MAP, error))
        return false;
    for (int i = 0; i < map->count; i++)
        if (!node_expect(&map->children[i], NODE_TEXT, error))
            return false;
    reading->phrases = map;
    return true;
}

static bool read_map(Reading *reading, const Node *map, Settings *strings, GError **error) {
    if (!node_expect(map, NODE_MAP, error))
        return false;
    Node *children = arena_array(reading->arena, Node, map->count);
    Node rest = {NODE_MAP, map->where, .children = children};
    for (int i = 0; i < map->count; i++)
        if (!g_str_equal(map->children[i].key, PHRASES))
            children[rest.count++] = map->children[i];
        else if (!read_phrases(reading, &map->children[i], error))
            return false;
    return settings_read(reading, strings, &rest, error);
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
    return map && read_map(reading, map, strings, error);
}

// A list of options has no texts apart from the names under which the answers are stored.
static bool is_shown(const Node *node, const Node *parent) {
    const char *owner = parent->key ? parent->key : "";
    return node->kind == NODE_TEXT &&
           (g_str_equal(owner, "labels") || (g_str_equal(owner, "options") && node->key) ||
            (node->key && text_index(node->key, CHOICES("title", "text", "prompt")) >= 0));
}

const Node *language_translate(Reading *reading, const Node *questionnaire) {
    if (!reading->phrases)
        return questionnaire;
    Node *copy = arena_array(reading->arena, Node, 1 + questionnaire->count), *children = copy + 1;
    *copy = *questionnaire;
    copy->children = children;
    for (int i = 0; i < questionnaire->count; i++) {
        const Node *child = &questionnaire->children[i];
        const Node *phrase =
            is_shown(child, questionnaire) ? node_child(reading->phrases, child->text) : NULL;
        children[i] = *language_translate(reading, child);
        if (phrase && *phrase->text) {
            children[i].text = phrase->text;
            children[i].where = phrase->where;
        }
    }
    return copy;
}

static const char *quoted(Arena *arena, const char *text) {
    g_autoptr(GString) value = g_string_new(text);
    g_string_replace(value, "\\", "\\\\", 0);
    g_string_replace(value, "\"", "\\\"", 0);
    g_string_replace(value, "\n", "\\n", 0);
    return arena_format(arena, "\"%s\"", value->str);
}

static void add_phrases(Arena *arena, const Node *node, GString *text) {
    for (int i = 0; node && i < node->count; i++) {
        const Node *child = &node->children[i];
        add_phrases(arena, child, text);
        if (!is_shown(child, node))
            continue;
        const char *phrase = quoted(arena, child->text);
        const char *line = arena_format(arena, "  %s: %s\n", phrase, phrase);
        if (!strstr(text->str, line))
            g_string_append(text, line);
    }
}

char *language_template(const Registries *registries) {
    g_autoptr(Arena) arena = arena_new();
    const SettingsRegistry *strings = registries->strings;
    GString *text =
        g_string_new("# The participant's strings. Translate the texts, keep each {placeholder} "
                     "and the letters\n"
                     "# of keys, and name this file in the protocol: `language: FILE.yaml`.\n");
    for (int i = 0; i < registry_count(strings); i++) {
        const Setting *string = registry_setting(strings, i);
        bool empty = !string->initial || !*string->initial;
        g_string_append_printf(text, "\n# %s\n%s%s: %s\n", string->help, empty ? "# " : "",
                               string->name, quoted(arena, string->initial));
    }
    g_string_append(text,
                    "\n# The bundled questionnaires. Keep the English before each colon.\n" PHRASES
                    ":\n");
    g_auto(GStrv) names = path_list_stems(registries->questionnaires, ".yaml");
    for (char **name = names; *name; name++) {
        const char *path = arena_format(arena, "%s/%s.yaml", registries->questionnaires, *name);
        g_autofree char *yaml = text_file_read(path, DOCUMENT_LARGEST_BYTES, NULL);
        add_phrases(arena, yaml ? node_from_yaml(arena, yaml, path, NULL) : NULL, text);
    }
    return g_string_free(text, FALSE);
}
