#include "trials/protocol/shape.h"

#include "base/text.h"

#include <string.h>

Settings *arena_settings(Arena *arena, Settings *settings) {
    return arena_keep(arena, settings, (GDestroyNotify)settings_free);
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

const SettingsRegistry *shape_registry(Arena *arena, const Shape *shape, const Editions *tables) {
    SettingsRegistry *registry = arena_keep(arena, registry_new(), (GDestroyNotify)registry_free);
    registry_add(registry, shape->name, shape->values);
    if (tables && (shape == &protocol_shape || shape == &trials_shape))
        editions_declare(tables, DEFAULT_OF_KEY, registry);
    return registry;
}

const Settings *shape_read(Arena *arena, const Shape *shape, const Node *map, GError **error) {
    return shape_read_edition(arena, shape, map, NULL, 1, error);
}

const Settings *shape_read_edition(Arena *arena, const Shape *shape, const Node *map,
                                   const Editions *tables, int edition, GError **error) {
    if (!node_expect(map, NODE_MAP, error))
        return NULL;
    const SettingsRegistry *registry = shape_registry(arena, shape, tables);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const Setting *value = shape->values; value->name; value++)
        g_ptr_array_add(names, (gpointer)value->name);
    for (const Nested *nested = shape->nested; nested && nested->name; nested++)
        g_ptr_array_add(names, (gpointer)nested->name);
    g_ptr_array_add(names, NULL);
    const char *const *keys = (const char *const *)names->pdata;

    Settings *values = arena_settings(arena, settings_new(registry));
    settings_follow_edition(values, edition);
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
