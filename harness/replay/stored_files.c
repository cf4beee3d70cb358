#include "harness/replay/stored_files.h"

#include "harness/study/temporary_folder.h"
#include "shaders/own/library.h"

// In a folder of its own, since a shader's settings are named after its file.
static const char *copy_of(SettingsRegistry *registry, const FileRecord *file, GError **error) {
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, file->contents);
    if (g_strcmp0(hash, file->sha256) != 0) {
        fail_input(error, NOWHERE, "the database's copy of %s is damaged. Use a backup.",
                   file->path);
        return NULL;
    }
    g_autofree char *name = g_path_get_basename(file->path), *key = g_strconcat(hash, name, NULL);
    const char *copy = registry_attachment(registry, key);
    if (copy)
        return copy;
    Arena *arena = registry_arena(registry);
    const char *folder = temporary_folder(arena, error);
    if (!folder)
        return NULL;
    copy = arena_take(arena, g_build_filename(folder, name, NULL));
    g_autoptr(GError) cause = NULL;
    if (!g_file_set_contents(copy, g_bytes_get_data(file->contents, NULL),
                             (gssize)g_bytes_get_size(file->contents), &cause)) {
        fail_system(error, "cannot unpack %s: %s. Check the folder for temporary files.",
                    file->path, cause->message);
        return NULL;
    }
    registry_attach(registry, arena_copy(arena, key), copy);
    return copy;
}

bool stored_files_restore(const SettingsRegistry *registry, const Recording *recording,
                          GError **error) {
    const char *protocol = recording->trial.protocol_path;
    g_autofree char *folder = g_path_get_dirname(protocol ? protocol : "");
    SettingsRegistry *own = (SettingsRegistry *)registry;
    for (int i = 0; i < recording->file_count; i++) {
        const FileRecord *file = &recording->files[i];
        if (!file->contents)
            continue;
        const char *copy = copy_of(own, file, error);
        if (!copy || (g_str_has_suffix(copy, OWN_ENDING) && !own_files.declare(own, copy, error)))
            return false;
        g_autofree char *base = g_canonicalize_filename(folder, NULL);
        g_autofree char *original = g_canonicalize_filename(file->path, base);
        registry_redirect(own, original, copy);
    }
    return true;
}
