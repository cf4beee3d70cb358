#include "harness/view/watch.h"

#include "base/io/path.h"

static const double INTERVAL = 0.2; // seconds

struct Watch {
    GHashTable *stamps; // by path
    double next;
    bool stirred;
};

Watch *watch_new(void) {
    Watch watch = {g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    return g_memdup2(&watch, sizeof watch);
}

void watch_free(Watch *watch) {
    g_hash_table_unref(watch->stamps);
    g_free(watch);
}

static char *stamp_of(const char *path) {
    GString *stamp = g_string_new(NULL);
    path_stamp(path, stamp);
    return g_string_free(stamp, FALSE);
}

static void add_file(Watch *watch, const char *path) {
    if (!g_hash_table_contains(watch->stamps, path) && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        g_hash_table_insert(watch->stamps, g_strdup(path), stamp_of(path));
}

static void add_beside(Watch *watch, const char *protocol) {
    g_autofree char *folder = g_path_get_dirname(protocol);
    add_file(watch, protocol);
    for (const char *const *ending = CHOICES(".glsl", ".yaml", ".csv", ".md"); *ending; ending++) {
        g_auto(GStrv) stems = path_list_stems(folder, *ending);
        for (char **stem = stems; *stem; stem++) {
            g_autofree char *path = g_strconcat(folder, G_DIR_SEPARATOR_S, *stem, *ending, NULL);
            add_file(watch, path);
        }
    }
}

static void add_named(Watch *watch, const Settings *settings) {
    const SettingsRegistry *registry = settings_registry(settings);
    for (int i = 0; i < registry_count(registry); i++) {
        const char *text = settings_text(settings, registry_setting(registry, i)->name);
        if (!g_path_is_absolute(text) && !strstr(text, "," G_DIR_SEPARATOR_S))
            continue;
        add_file(watch, text);
        g_auto(GStrv) words = g_strsplit(text, ",", -1);
        for (char **word = words; *word; word++)
            add_file(watch, *word);
    }
}

void watch_previews(Watch *watch, const Previews *previews) {
    if (previews->path)
        add_beside(watch, previews->path);
    for (int i = 0; i < previews->count; i++)
        add_named(watch, previews->previews[i].settings);
}

void watch_error(Watch *watch, const GError *error) {
    g_autofree char *path = g_strndup(error->message, strcspn(error->message, ":"));
    add_file(watch, path);
}

bool watch_changed(Watch *watch, double now) {
    if (now < watch->next)
        return false;
    watch->next = now + INTERVAL;
    bool before = watch->stirred;
    watch->stirred = false;
    GHashTableIter each;
    gpointer path = NULL, old = NULL;
    g_hash_table_iter_init(&each, watch->stamps);
    while (g_hash_table_iter_next(&each, &path, &old)) {
        char *stamp = stamp_of(path);
        watch->stirred |= !g_str_equal(stamp, old);
        g_hash_table_iter_replace(&each, stamp);
    }
    return before && !watch->stirred;
}
