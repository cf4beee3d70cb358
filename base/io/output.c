#include "base/io/output.h"

#include <string.h>

bool output_write_file(const char *path, const void *bytes, size_t size, GError **error) {
    // Renaming over a device or a pipe, such as /dev/stdout, would replace it.
    bool special =
        g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR);
    if (special) {
        FILE *stream = fopen(path, "wb");
        bool written = stream && fwrite(bytes, 1, size, stream) == size;
        if ((stream && fclose(stream) != 0) || !written)
            return fail_system(error, "cannot write %s. Name a file, not a folder.", path);
        return true;
    }
    g_autoptr(GError) cause = NULL;
    GFileSetContentsFlags flags = G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE;
    if (g_file_set_contents_full(path, bytes, (gssize)size, flags, 0666, &cause))
        return true;
    return fail_system(error, "cannot write %s: %s. Check that its folder exists and has room.",
                       path, cause->message);
}

void output_csv_cell(GString *row, const char *text, bool first) {
    if (!first)
        g_string_append_c(row, ',');
    if (!strpbrk(text, ",\"\r\n")) {
        g_string_append(row, text);
        return;
    }
    g_string_append_c(row, '"');
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(row, '"');
        g_string_append_c(row, *text);
    }
    g_string_append_c(row, '"');
}
