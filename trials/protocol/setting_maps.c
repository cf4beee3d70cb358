// Reads maps of settings. A value with a placeholder is set aside as a template, and is set for
// each row and condition. Files that are not there are gathered, to be listed together.
#include "trials/protocol/reading.h"

#include "base/text.h"
#include "trials/protocol/variables.h"

#include <string.h>

enum {
    MOST_MISSING_LISTED = 100
};

// A list is its words with commas between, and in `truth` and `marks` with |.
static const char *value_text(Arena *arena, const Setting *setting, const Node *node,
                              GError **error) {
    bool barred =
        node->kind == NODE_LIST && text_index(setting->name, CHOICES("truth", "marks")) >= 0;
    if (setting->type != SETTING_LIST && !barred)
        return node_expect(node, NODE_TEXT, error) ? node->text : NULL;
    const char *const *words = node_words(arena, node, ",", error);
    return words ? arena_take(arena, g_strjoinv(barred ? "|" : ",", (char **)words)) : NULL;
}

static bool set_or_miss(Reading *reading, Settings *settings, const Setting *setting,
                        const char *text, Location where, GError **error) {
    g_autoptr(GError) cause = NULL;
    if (settings_set(settings, setting->name, text, where, &cause))
        return true;
    if (setting->type != SETTING_PATH || !reading->missing) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    char *path = g_canonicalize_filename(text, reading_folder(reading, where));
    if (g_hash_table_contains(reading->missing, path))
        g_free(path);
    else
        g_hash_table_insert(reading->missing, path, g_steal_pointer(&cause));
    return true;
}

bool reading_check_missing(Reading *reading, GError **error) {
    guint count = 0;
    g_autofree const char **paths =
        (const char **)g_hash_table_get_keys_as_array(reading->missing, &count);
    if (count == 1)
        g_propagate_error(error, g_error_copy(g_hash_table_lookup(reading->missing, *paths)));
    if (count <= 1)
        return count == 0;
    qsort(paths, count, sizeof *paths, text_compare);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < MIN(count, MOST_MISSING_LISTED); i++) {
        const GError *cause = g_hash_table_lookup(reading->missing, paths[i]);
        const char *end = strstr(cause->message, ", which does not exist");
        g_string_append_printf(list, "\n  %.*s", end ? (int)(end - cause->message) : G_MAXINT,
                               cause->message);
    }
    if (count > MOST_MISSING_LISTED)
        g_string_append_printf(list, "\n  and %u more", count - MOST_MISSING_LISTED);
    return fail_input(error, IN_FILE(reading->protocol->path),
                      "%u files do not exist. Add them, or correct the paths, which are relative "
                      "to the file that names them:%s",
                      count, list->str);
}

bool settings_read_value(Settings *settings, const Node *node, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    const Setting *setting = registry_find(settings_registry(settings), node->key);
    const char *text = value_text(arena, setting, node, error);
    return text && settings_set(settings, node->key, text, node->where, error);
}

static void add_template(Reading *reading, const Settings *settings, Node template) {
    GHashTable *templates = reading->protocol->templates;
    if (!g_hash_table_contains(templates, settings))
        g_hash_table_insert(templates, (gpointer)settings,
                            arena_list(reading->arena, sizeof(Node)));
    g_array_append_val(g_hash_table_lookup(templates, settings), template);
}

static bool read_setting(Reading *reading, Settings *settings, GHashTable *lines, const char *name,
                         const Node *written, GError **error) {
    const Setting *setting =
        registry_require(settings_registry(settings), name, written->where, error);
    if (!setting)
        return false;
    if (g_hash_table_contains(lines, setting))
        return fail_input(
            error, written->where,
            "duplicate setting \"%s\", first given on line %d. Remove one of the two.", name,
            GPOINTER_TO_INT(g_hash_table_lookup(lines, setting)));
    g_hash_table_insert(lines, (gpointer)setting, GINT_TO_POINTER(written->where.line));
    const char *names =
        settings_registry(settings) == reading->registries->settings ? reading->placeholders : NULL;
    Node node = names ? placeholder_as_text(reading->arena, written, names) : *written;
    const char *text = value_text(reading->arena, setting, &node, error);
    if (text && names && placeholders_use(text, names)) {
        add_template(reading, settings, (Node){NODE_TEXT, node.where, setting->name, text});
        return true;
    }
    // A mistyped placeholder is the likelier cause, and an answer key must never hold one.
    if (text && names && strchr(text, '{') &&
        (g_str_equal(name, "truth") || !settings_set(settings, name, text, node.where, NULL)) &&
        !placeholders_check(text, names, node.where, error))
        return false;
    return text && set_or_miss(reading, settings, setting, text, node.where, error);
}

bool settings_read(Reading *reading, Settings *settings, const Node *map, GError **error) {
    if (!node_expect(map, NODE_MAP, error))
        return false;
    g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < node_count(map); i++) {
        const Node *node = &map->children[i];
        bool group = node->kind == NODE_MAP && node->count &&
                     !registry_find(settings_registry(settings), node->key);
        if (!group && !read_setting(reading, settings, lines, node->key, node, error))
            return false;
        for (int j = 0; group && j < node->count; j++) {
            g_autofree char *name = g_strconcat(node->key, ".", node->children[j].key, NULL);
            if (!read_setting(reading, settings, lines, name, &node->children[j], error))
                return false;
        }
    }
    return true;
}

// Their pictures are found from the protocol's folder, even if a trial list elsewhere has them.
static void note_instructions(Reading *reading, const Settings *settings) {
    reading_adopt_wording(reading, (Wording){settings_text(settings, "instructions"),
                                             settings_location(settings, "instructions"),
                                             reading->protocol->folder});
}

Settings *reading_settings(Reading *reading, const Node *map, GError **error) {
    Settings *settings =
        arena_settings(reading->arena, settings_new(reading->registries->settings));
    if (!settings_read(reading, settings, map, error))
        return NULL;
    Location where;
    if (protocol_sets(reading->protocol, settings, EDITION_SETTING, &where)) {
        fail_input(error, where,
                   "a protocol has one edition. Move this to the top level, beside `title`.");
        return NULL;
    }
    note_instructions(reading, settings);
    return settings;
}

static bool is_overridden(const Protocol *protocol, const Settings *const *later,
                          const char *name) {
    for (Location where; *later; later++)
        if (protocol_sets(protocol, *later, name, &where))
            return true;
    return false;
}

static bool set_template(Reading *reading, Settings *settings, const Node *template,
                         const char *variables, GError **error) {
    g_autofree char *text = placeholders_fill(template->text, variables);
    const Setting *setting = registry_find(settings_registry(settings), template->key);
    bool wording = g_str_equal(template->key, "instructions");
    if (!wording && !placeholders_check(template->text, variables, template->where, error))
        return false;
    if (!set_or_miss(reading, settings, setting, text, template->where, error))
        return false;
    if (wording)
        note_instructions(reading, settings);
    return true;
}

bool reading_merge(Reading *reading, Settings *settings, const Settings *const *layers,
                   const char *variables, const char *only, GError **error) {
    for (; *layers; layers++) {
        settings_merge(settings, *layers);
        const GArray *templates = g_hash_table_lookup(reading->protocol->templates, *layers);
        for (guint i = 0; templates && i < templates->len; i++) {
            const Node *template = &g_array_index(templates, Node, i);
            if ((!only || g_str_equal(template->key, only)) &&
                !is_overridden(reading->protocol, layers + 1, template->key) &&
                !set_template(reading, settings, template, variables, error))
                return false;
        }
    }
    return true;
}
