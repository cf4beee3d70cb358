#include "base/io/path.h"

#include "base/platform/file.h"
#include "base/text.h"

#include <string.h>

char *path_relative(const char *path, const char *folder) {
    g_auto(GStrv) to = g_strsplit(path, "/", -1);
    g_auto(GStrv) from = g_strsplit(folder, "/", -1);
    int shared = 0;
    while (to[shared] && from[shared] && strcmp(to[shared], from[shared]) == 0)
        shared++;
    GString *relative = g_string_new(NULL);
    for (int i = shared; from[i]; i++)
        g_string_append(relative, *from[i] ? "../" : "");
    g_autofree char *rest = g_strjoinv("/", to + shared);
    g_string_append(relative, *rest ? rest : ".");
    return g_string_free(relative, FALSE);
}

char **path_list_stems(const char *folder, const char *suffix) {
    GPtrArray *stems = g_ptr_array_new();
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));)
        if (g_str_has_suffix(name, suffix))
            g_ptr_array_add(stems, g_strndup(name, strlen(name) - strlen(suffix)));
    g_ptr_array_sort(stems, text_compare);
    g_ptr_array_add(stems, NULL);
    return (char **)g_ptr_array_free(stems, FALSE);
}

GBytes *path_contents(const char *path, const char *what, GError **error) {
    g_autoptr(GMappedFile) file =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    if (file)
        return g_mapped_file_get_bytes(file);
    fail_input(error, IN_FILE(path), "cannot read %s. Check its name and permissions.", what);
    return NULL;
}

void path_stamp(const char *path, GString *lines) {
    FileStatus status = file_status(path);
    g_string_append_printf(lines, "%s %lld %lld %lld\n", path, (long long)status.size,
                           (long long)status.modified_s, (long long)status.modified_ns);
}

char *path_sha256(const char *path, GError **error) {
    g_autoptr(GBytes) bytes = path_contents(path, "the file", error);
    return bytes ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
}

bool path_is_unused(const char *path) {
    FileStatus status = file_status(path);
    return !status.exists || (status.regular && status.size == 0);
}
