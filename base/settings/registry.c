// The registry half of settings.h.
#include "base/settings/settings.h"

#include "base/text.h"

#include <string.h>

typedef struct {
    int edition;
    const char *name, *value;
} LaterDefault;

struct SettingsRegistry {
    GPtrArray *settings, *sections;
    GHashTable *by_name, *attachments, *copies;
    GArray *later_defaults;
    Arena *arena;
};

const char **setting_choices(const Setting *setting) {
    GPtrArray *words = g_ptr_array_new();
    for (int i = 0; setting->choices && setting->choices[i]; i++)
        g_ptr_array_add(words, (gpointer)setting->choices[i]);
    for (int i = 0; setting->choice_at && setting->choice_at(i); i++)
        g_ptr_array_add(words, (gpointer)setting->choice_at(i));
    g_ptr_array_add(words, NULL);
    return (const char **)g_ptr_array_free(words, FALSE);
}

SettingsRegistry *registry_new(void) {
    SettingsRegistry *registry = g_new(SettingsRegistry, 1);
    *registry = (SettingsRegistry){g_ptr_array_new(),
                                   g_ptr_array_new(),
                                   g_hash_table_new(g_str_hash, g_str_equal),
                                   g_hash_table_new(g_str_hash, g_str_equal),
                                   g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                                   g_array_new(FALSE, FALSE, sizeof(LaterDefault)),
                                   arena_new()};
    return registry;
}

void registry_free(SettingsRegistry *registry) {
    g_ptr_array_unref(registry->settings);
    g_ptr_array_unref(registry->sections);
    g_hash_table_unref(registry->by_name);
    g_array_unref(registry->later_defaults);
    g_hash_table_unref(registry->attachments);
    g_hash_table_unref(registry->copies);
    arena_free(registry->arena);
    g_free(registry);
}

void registry_add(SettingsRegistry *registry, const char *section, const Setting *table) {
    for (; table && table->name; table++) {
        if (!g_hash_table_insert(registry->by_name, (gpointer)table->name, (gpointer)table))
            g_error("two tables declare the setting %s", table->name);
        g_ptr_array_add(registry->settings, (gpointer)table);
        g_ptr_array_add(registry->sections, (gpointer)section);
    }
}

// Settings know a row by its address, so one that is replaced keeps it.
void registry_put(SettingsRegistry *registry, const char *section, const Setting *row) {
    Setting *kept = g_hash_table_lookup(registry->by_name, row->name);
    guint index = 0;
    if (kept && g_ptr_array_find(registry->settings, kept, &index)) {
        *kept = *row;
        registry->sections->pdata[index] = (gpointer)section;
    } else {
        kept = arena_array(registry->arena, Setting, 1);
        *kept = *row;
        registry_add(registry, section, kept);
    }
    const char *lower = arena_take(registry->arena, g_utf8_strdown(row->name, -1));
    if (!registry_find(registry, lower))
        g_hash_table_insert(registry->by_name, (gpointer)lower, kept);
}

void registry_remove_section(SettingsRegistry *registry, const char *section) {
    for (int i = registry_count(registry) - 1; i >= 0; i--)
        if (strcmp(registry_section(registry, i), section) == 0) {
            g_hash_table_remove(registry->by_name, registry_setting(registry, i)->name);
            g_ptr_array_remove_index(registry->settings, i);
            g_ptr_array_remove_index(registry->sections, i);
        }
}

Arena *registry_arena(const SettingsRegistry *registry) {
    return registry->arena;
}

void registry_attach(SettingsRegistry *registry, const char *key, const void *contents) {
    g_hash_table_insert(registry->attachments, (gpointer)key, (gpointer)contents);
}

const void *registry_attachment(const SettingsRegistry *registry, const char *key) {
    return g_hash_table_lookup(registry->attachments, key);
}

void registry_redirect(SettingsRegistry *registry, const char *path, const char *copy) {
    g_hash_table_insert(registry->copies, g_strdup(path), (gpointer)copy);
}

const char *registry_redirected(const SettingsRegistry *registry, const char *path) {
    return g_hash_table_lookup(registry->copies, path);
}

int registry_count(const SettingsRegistry *registry) {
    return (int)registry->settings->len;
}

const Setting *registry_setting(const SettingsRegistry *registry, int index) {
    return registry->settings->pdata[index];
}

const char *registry_section(const SettingsRegistry *registry, int index) {
    return registry->sections->pdata[index];
}

const Setting *registry_find(const SettingsRegistry *registry, const char *name) {
    return g_hash_table_lookup(registry->by_name, name);
}

const char *registry_section_of(const SettingsRegistry *registry, const char *name) {
    const Setting *setting = registry_find(registry, name);
    for (int i = 0; i < registry_count(registry); i++)
        if (registry_setting(registry, i) == setting)
            return registry_section(registry, i);
    return "";
}

const Setting *registry_require(const SettingsRegistry *registry, const char *name, Location where,
                                GError **error) {
    const Setting *setting = registry_find(registry, name);
    if (setting)
        return setting;
    g_autofree const char **names = g_new0(const char *, registry_count(registry) + 1);
    for (int i = 0; i < registry_count(registry); i++)
        names[i] = registry_setting(registry, i)->name;
    const char *closest = text_closest(name, names);
    if (closest)
        fail_input(error, where, "unknown setting \"%s\". Did you mean \"%s\"?", name, closest);
    else
        fail_input(error, where, "unknown setting \"%s\". `sightline settings` lists them.", name);
    return NULL;
}

void registry_set_default(SettingsRegistry *registry, int edition, const char *name,
                          const char *value) {
    LaterDefault later = {edition, name, value};
    g_array_append_val(registry->later_defaults, later);
}

const char *registry_default(const SettingsRegistry *registry, const Setting *setting,
                             int edition) {
    const char *value = setting->initial;
    for (guint i = 0; i < registry->later_defaults->len; i++) {
        const LaterDefault *later = &g_array_index(registry->later_defaults, LaterDefault, i);
        if (later->edition <= edition && strcmp(later->name, setting->name) == 0)
            value = later->value;
    }
    return value ? value : "";
}
