#include "harness/study/relocation.h"

#include "base/io/path.h"
#include "harness/study/registries.h"

#include <string.h>

struct Relocation {
    Arena *arena;
    const char *root, *bundled;
    const char *outside; // the nearest folder above all other files; or NULL
    GPtrArray *folders;  // that a path may name on its way to a file
};

static bool is_within(const char *path, const char *folder) {
    g_autofree char *way = path_relative(path, folder);
    return !g_str_has_prefix(way, "../");
}

static const char *parent(Arena *arena, const char *path) {
    return arena_take(arena, g_path_get_dirname(path));
}

Relocation *relocation_new(const Study *study, bool whole_tree) {
    Arena *arena = study->arena;
    Relocation *self = arena_array(arena, Relocation, 1);
    *self = (Relocation){arena, study->protocol->folder,
                         arena_take(arena, bundled_studies_folder()), NULL, arena_pointers(arena)};
    g_autoptr(GPtrArray) others = g_ptr_array_new();
    for (int i = 0; i < study->record->file_count; i++) {
        const char *path =
            arena_take(arena, g_canonicalize_filename(study->record->files[i].path, self->root));
        if (is_within(path, self->root) || is_within(path, self->bundled))
            continue;
        g_ptr_array_add(others, (gpointer)parent(arena, path));
        self->outside = self->outside ? self->outside : parent(arena, path);
        while (!is_within(path, self->outside))
            self->outside = parent(arena, self->outside);
    }
    if (whole_tree && self->outside) {
        while (!is_within(self->outside, self->root))
            self->root = parent(arena, self->root);
        g_ptr_array_set_size(others, 0);
        g_ptr_array_add(self->folders, (gpointer)study->protocol->folder);
    }
    g_ptr_array_add(self->folders, (gpointer)self->root);
    g_ptr_array_add(self->folders, (gpointer)self->bundled);
    for (guint i = 0; i < others->len; i++)
        for (const char *folder = others->pdata[i];
             !g_str_equal(folder, "/") && is_within(folder, self->outside) &&
             !g_ptr_array_find_with_equal_func(self->folders, folder, g_str_equal, NULL);
             folder = parent(arena, folder))
            g_ptr_array_add(self->folders, (gpointer)folder);
    return self;
}

// As an absolute path, with the archive as the root.
static char *new_path(const Relocation *self, const char *path) {
    bool own = is_within(path, self->root), bundled = is_within(path, self->bundled);
    g_autofree char *way = path_relative(path, own       ? self->root
                                               : bundled ? self->bundled
                                                         : self->outside);
    return g_canonicalize_filename(way, own ? "/" : bundled ? "/bundled" : "/external");
}

const char *relocation_place(const Relocation *relocation, const char *path) {
    return arena_take(relocation->arena, new_path(relocation, path)) + 1;
}

static char *as_prefix(const char *path, const char *folder) {
    g_autofree char *way = path_relative(path, folder);
    if (g_str_equal(way, ".") || g_str_has_suffix(way, "/."))
        return g_strndup(way, strlen(way) - 1);
    return g_strconcat(way, "/", NULL);
}

char *relocation_rewrite(const Relocation *relocation, const char *text, const char *folder) {
    if (!strchr(text, '/'))
        return g_strdup(text);
    g_autoptr(GPtrArray) rules = g_ptr_array_new_with_free_func(g_free); // old, new, old, ...
    g_autofree char *new_folder = new_path(relocation, folder);
    for (guint i = 0; i < relocation->folders->len; i++) {
        const char *target = relocation->folders->pdata[i];
        g_autofree char *new_target = new_path(relocation, target);
        g_ptr_array_add(rules, g_strconcat(target, "/", NULL));
        g_ptr_array_add(rules, as_prefix(new_target, new_folder));
        g_ptr_array_add(rules, as_prefix(target, folder));
        g_ptr_array_add(rules, as_prefix(new_target, new_folder));
    }
    GString *result = g_string_new(NULL);
    for (const char *at = text; *at;) {
        size_t longest = 0;
        const char *replacement = NULL;
        bool starts = at == text || strchr(" \t\n\r\"'=,;:|[({<", at[-1]);
        for (guint i = 0; starts && i < rules->len; i += 2)
            if (strlen(rules->pdata[i]) > longest && g_str_has_prefix(at, rules->pdata[i])) {
                longest = strlen(rules->pdata[i]);
                replacement = rules->pdata[i + 1];
            }
        g_string_append_len(result, replacement ? replacement : at, replacement ? -1 : 1);
        at += MAX(longest, 1);
    }
    return g_string_free(result, FALSE);
}
