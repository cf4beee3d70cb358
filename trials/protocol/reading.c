#include "trials/protocol/reading.h"

#include "base/io/text_file.h"
#include "base/text.h"

#include <string.h>

enum {
    LONGEST_NAME = 200
};

const char *reading_file(Reading *reading, const char *path, GError **error) {
    g_ptr_array_add(reading->protocol->files, (gpointer)arena_copy(reading->arena, path));
    return arena_take(reading->arena, text_file_read(path, DOCUMENT_LARGEST_BYTES, error));
}

const char *reading_folder(Reading *reading, Location where) {
    g_autofree char *path = g_canonicalize_filename(where.file, NULL);
    return arena_take(reading->arena, g_path_get_dirname(path));
}

const char *reading_path(Reading *reading, const char *written, Location where, GError **error) {
    const char *folder = reading_folder(reading, where);
    const char *path = arena_take(reading->arena, g_canonicalize_filename(written, folder));
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return path;
    fail_input(error, where, "there is no file %s. Paths are relative to %s.", path, folder);
    return NULL;
}

const char *reading_wording(Reading *reading, const char *text, Location where, bool formatted) {
    if (!*text)
        return NULL;
    Wording wording = {text, where, formatted ? reading_folder(reading, where) : NULL};
    g_array_append_val(reading->protocol->wordings, wording);
    return text;
}

const char *reading_text(Reading *reading, const Settings *values, const char *key,
                         bool formatted) {
    return reading_wording(reading, settings_text(values, key), settings_location(values, key),
                           formatted);
}

static bool read_value(Settings *settings, const char *name, const Node *node, GError **error) {
    const Setting *setting =
        registry_require(settings_registry(settings), name, node->where, error);
    if (!setting)
        return false;
    if (setting->type != SETTING_LIST)
        return node_expect(node, NODE_TEXT, error) &&
               settings_set(settings, name, node->text, node->where, error);
    g_autoptr(Arena) arena = arena_new();
    const char *const *words = node_words(arena, node, ",", error);
    return words && settings_set(settings, name, arena_take(arena, g_strjoinv(",", (char **)words)),
                                 node->where, error);
}

static bool read_once(Settings *settings, Settings *seen, const char *name, const Node *node,
                      GError **error) {
    if (registry_find(settings_registry(seen), name) && settings_given(seen, name))
        return fail_input(
            error, node->where,
            "duplicate setting \"%s\", first given on line %d. Remove one of the two.", name,
            settings_location(seen, name).line);
    return read_value(seen, name, node, error) && read_value(settings, name, node, error);
}

bool settings_read(Settings *settings, const Node *map, GError **error) {
    if (!node_expect(map, NODE_MAP, error))
        return false;
    g_autoptr(Settings) seen = settings_new(settings_registry(settings));
    for (int i = 0; i < node_count(map); i++) {
        const Node *node = &map->children[i];
        bool group = node->kind == NODE_MAP && node->count &&
                     !registry_find(settings_registry(settings), node->key);
        if (!group && !read_once(settings, seen, node->key, node, error))
            return false;
        for (int j = 0; group && j < node->count; j++) {
            g_autofree char *name = g_strconcat(node->key, ".", node->children[j].key, NULL);
            if (!read_once(settings, seen, name, &node->children[j], error))
                return false;
        }
    }
    return true;
}

const Settings *reading_shape(Reading *reading, const Shape *shape, const Node *map,
                              GError **error) {
    if (!node_expect(map, NODE_MAP, error))
        return NULL;
    const SettingsRegistry *registry =
        shape_registry(reading->arena, shape, reading->registries->editions);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const Setting *value = shape->values; value->name; value++)
        g_ptr_array_add(names, (gpointer)value->name);
    for (const Nested *nested = shape->nested; nested && nested->name; nested++)
        g_ptr_array_add(names, (gpointer)nested->name);
    g_ptr_array_add(names, NULL);
    const char *const *keys = (const char *const *)names->pdata;

    Settings *values = arena_settings(reading->arena, settings_new(registry));
    settings_follow_edition(values, reading->edition);
    for (int i = 0; i < node_count(map); i++) {
        const Node *node = &map->children[i];
        if (text_index(node->key, keys) < 0) {
            g_autofree char *remedy = text_suggest(node->key, keys);
            fail_input(error, node->where, "unknown key \"%s\" in the %s. %s", node->key,
                       shape->name, remedy);
            return NULL;
        }
        if (registry_find(registry, node->key) && !read_value(values, node->key, node, error))
            return NULL;
    }
    return values;
}

Settings *reading_settings(Reading *reading, const Node *map, GError **error) {
    Settings *settings =
        arena_settings(reading->arena, settings_new(reading->registries->settings));
    if (!settings_read(settings, map, error))
        return NULL;
    if (settings_given(settings, EDITION_SETTING)) {
        fail_input(error, settings_location(settings, EDITION_SETTING),
                   "a protocol has one edition. Move this to the top level, beside `title`.");
        return NULL;
    }
    // Their pictures are found from the protocol's folder, even if a trial list elsewhere has them.
    Wording wording = {settings_text(settings, "instructions"),
                       settings_location(settings, "instructions"), reading->protocol->folder};
    if (*wording.text)
        g_array_append_val(reading->protocol->wordings, wording);
    return settings;
}

bool check_name(const char *name, const char *what, Location where, GError **error) {
    size_t length = strlen(name);
    if (!length)
        return fail_input(error, where, "this %s has no name. Give it one.", what);
    if (length > LONGEST_NAME || strpbrk(name, "\n\r\t|") || g_ascii_isspace(name[0]) ||
        g_ascii_isspace(name[length - 1]))
        return fail_input(error, where,
                          "the name of this %s must be one line of at most %d bytes, without | or "
                          "spaces around it.",
                          what, LONGEST_NAME);
    return true;
}
