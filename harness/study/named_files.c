#include "harness/study/named_files.h"

#include "base/io/path.h"
#include "trials/tasks/stimuli.h"

typedef struct {
    Arena *arena;
    GPtrArray *names; // of the settings that take a path
    GHashTable *seen;
    GPtrArray *found, *folders;
} FileSearch;

// A scenario lists what it reads from a folder itself, and the rest may be anything.
static void add_path(FileSearch *search, const char *path) {
    if (!*path || g_hash_table_contains(search->seen, path))
        return;
    char *kept = (char *)arena_copy(search->arena, path);
    g_hash_table_add(search->seen, kept);
    g_ptr_array_add(g_file_test(path, G_FILE_TEST_IS_DIR) ? search->folders : search->found, kept);
    g_auto(GStrv) stems = path_list_stems(path, ".bake");
    for (char **stem = stems; *stem; stem++)
        if (**stem != '.')
            add_path(search, arena_format(search->arena, "%s/%s.bake", path, *stem));
}

static void add_settings(FileSearch *search, const Settings *settings) {
    for (guint i = 0; settings && i < search->names->len; i++)
        add_path(search, settings_text(settings, search->names->pdata[i]));
}

static void add_variant(FileSearch *search, const Variant *variant) {
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, variant->task, variant->settings);
    for (int i = 0; i < panes.count; i++)
        add_settings(search, panes.places[i].settings);
    if (panes.places[0].settings != variant->settings)
        add_settings(search, variant->settings);
}

void named_files_add(const Protocol *protocol, const GPtrArray *known, GPtrArray *found,
                     GPtrArray *folders) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const SettingsRegistry *registry = settings_registry(protocol->main->settings);
    for (int i = 0; i < registry_count(registry); i++)
        if (registry_setting(registry, i)->type == SETTING_PATH)
            g_ptr_array_add(names, (gpointer)registry_setting(registry, i)->name);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < known->len; i++)
        g_hash_table_add(seen, known->pdata[i]);
    FileSearch search = {protocol->arena, names, seen, found, folders};
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        add_settings(&search, section->settings);
        add_settings(&search, section->own);
        for (int j = 0; j < section->variant_count; j++)
            add_variant(&search, &section->variants[j]);
    }
    for (guint i = 0; i < protocol->tasks->len; i++)
        add_settings(&search, ((const DeclaredTask *)protocol->tasks->pdata[i])->settings);
    for (int i = 0; i < protocol->factor_count; i++)
        for (int j = 0; protocol->factors[i].levels[j]; j++)
            add_settings(&search, protocol->factors[i].overrides[j]);
}
