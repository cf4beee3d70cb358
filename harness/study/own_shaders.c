#include "harness/study/own_shaders.h"

#include "base/io/path.h"
#include "base/io/text_file.h"
#include "harness/window/offscreen.h"
#include "shaders/own/library.h"
#include "shaders/scene_renderer.h"
#include "trials/protocol/node.h"

#include <string.h>

typedef struct {
    Arena *arena;
    SettingsRegistry *registry;
    GHashTable *seen; // paths, as a list may name one in thousands of rows
} ShaderSearch;

// A {placeholder} may stand for any file or folder that fits. One of those that is no shader of
// this study may be unreadable, so its faults wait until it is used.
static bool declare_matches(ShaderSearch *search, const char *folder, char **parts, bool guessed,
                            GError **error) {
    if (!*parts)
        return !g_file_test(folder, G_FILE_TEST_IS_REGULAR) ||
               own_files.declare(search->registry, folder, guessed ? NULL : error) || guessed;
    if (!strchr(*parts, '{')) {
        g_autofree char *path = g_canonicalize_filename(*parts, folder);
        return declare_matches(search, path, parts + 1, guessed, error);
    }
    g_autoptr(GRegex) placeholder = g_regex_new("\\{[^}]*\\}", G_REGEX_RAW, 0, NULL);
    g_autofree char *pattern = g_regex_replace_literal(placeholder, *parts, -1, 0, "*", 0, NULL);
    g_auto(GStrv) names = path_list_stems(folder, "");
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_build_filename(folder, *name, NULL);
        if (g_pattern_match_simple(pattern, *name))
            declare_matches(search, path, parts + 1, true, NULL);
    }
    return true;
}

static CellKind as_text(G_GNUC_UNUSED const char *key, G_GNUC_UNUSED const void *data) {
    return CELL_TEXT;
}

static bool declare_word(ShaderSearch *search, const char *word, const char *folder,
                         GError **error) {
    if (!g_str_has_suffix(word, OWN_ENDING) ||
        !g_hash_table_add(search->seen, g_canonicalize_filename(word, folder)))
        return true;
    const char *rest = g_path_skip_root(word);
    g_autofree char *start = rest ? g_strndup(word, rest - word) : g_strdup(folder);
    g_auto(GStrv) parts = g_strsplit(rest ? rest : word, "/", -1);
    return declare_matches(search, start, parts, false, error);
}

static bool declare_within(ShaderSearch *search, const Node *node, GError **error) {
    for (int i = 0; i < node_count(node); i++)
        if (!declare_within(search, &node->children[i], error))
            return false;
    bool is_list = node && node->key && g_str_has_suffix(node->key, "_list");
    if (!node || node->kind != NODE_TEXT || !(is_list || strstr(node->text, OWN_ENDING)))
        return true;
    g_autofree char *file = g_canonicalize_filename(node->where.file, NULL);
    g_autofree char *folder = g_path_get_dirname(file);
    if (is_list) {
        g_autofree char *path = g_canonicalize_filename(node->text, folder);
        bool unread = g_hash_table_add(search->seen, g_strdup(path));
        return !unread || declare_within(search,
                                         node_from_table(search->arena, g_intern_string(path),
                                                         as_text, NULL, NULL, NULL),
                                         error);
    }
    g_auto(GStrv) words = g_strsplit(node->text, ",", -1);
    for (char **word = words; *word; word++)
        if (!declare_word(search, g_strstrip(*word), folder, error))
            return false;
    return true;
}

bool own_shaders_declare(const SettingsRegistry *registry, const char *protocol, GError **error) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *text = text_file_read(protocol, DOCUMENT_LARGEST_BYTES, NULL);
    ShaderSearch search = {arena, (SettingsRegistry *)registry, seen};
    return !text || declare_within(&search, node_from_yaml(arena, text, protocol, NULL), error);
}

OwnShaderUses own_shader_uses_new(Arena *arena) {
    return (OwnShaderUses){arena, arena_pointers(arena), arena_pointers(arena),
                           arena_keep(arena,
                                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                                      (GDestroyNotify)g_hash_table_unref)};
}

void own_shader_uses_add(OwnShaderUses *uses, const Settings *settings, const Scene *scene) {
    for (const Pane *pane = scene ? scene->panes : NULL;
         pane && pane < scene->panes + scene->pane_count; pane++)
        own_shader_uses_add(uses, pane->settings ? pane->settings : settings, pane->scene);
    g_auto(GStrv) paths = own_paths(settings);
    g_autofree char *all = g_strjoinv("\n", paths);
    if (!*paths || !g_hash_table_add(uses->seen, g_strconcat(settings_text(settings, "shading"),
                                                             "\n", all, NULL)))
        return;
    Settings *plain =
        arena_keep(uses->arena, settings_copy(settings), (GDestroyNotify)settings_free);
    settings_put(plain, "camera", "pinhole");
    settings_put(plain, "occlusion", "none");
    if (!own_shaders(plain).shading)
        settings_put(plain, "shading", "phong");
    g_ptr_array_add(uses->conditions, plain);
    for (char **path = paths; *path; path++)
        if (g_hash_table_add(uses->seen, g_strdup(*path)))
            g_ptr_array_add(uses->paths, (gpointer)arena_copy(uses->arena, *path));
}

bool own_shader_uses_compile(const OwnShaderUses *uses, GError **error) {
    if (!uses->conditions->len)
        return true;
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    g_autoptr(Scene) scene = scene_new();
    for (guint i = 0; offscreen && i < uses->conditions->len; i++) {
        SceneRenderer *renderer = scene_renderer_new(offscreen_renderer(offscreen), scene,
                                                     uses->conditions->pdata[i], error);
        if (!renderer)
            return false;
        scene_renderer_free(renderer);
    }
    return offscreen != NULL;
}

bool own_shader_uses_record(const OwnShaderUses *uses, StudyRecord *record, const char *folder,
                            GError **error) {
    for (int i = 0; uses->paths->len && i < record->file_count; i++) {
        FileRecord *file = (FileRecord *)&record->files[i];
        g_autofree char *path = g_canonicalize_filename(file->path, folder);
        if (!g_hash_table_contains(uses->seen, path))
            continue;
        g_autoptr(GBytes) mapped = path_contents(path, "the file", error);
        if (!mapped)
            return false;
        // A copy, as the file may be saved again before the participant has agreed.
        file->contents = arena_keep(
            uses->arena, g_bytes_new(g_bytes_get_data(mapped, NULL), g_bytes_get_size(mapped)),
            (GDestroyNotify)g_bytes_unref);
    }
    return true;
}
