#include "harness/commands/options.h"

#include "base/platform/file.h"

static bool to_count(const char *text, int least, int most, int *count) {
    gint64 value = 0;
    if (!g_ascii_string_to_signed(text, 10, least, most, &value, NULL))
        return false;
    *count = (int)value;
    return true;
}

bool option_size(const char *text, Size *size, GError **error) {
    if (!text)
        return true;
    g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
    return (g_strv_length(sides) == 2 &&
            to_count(sides[0], 1, LARGEST_PICTURE_SIDE, &size->width) &&
            to_count(sides[1], 1, LARGEST_PICTURE_SIDE, &size->height)) ||
           fail_input(error, NOWHERE,
                      "--size cannot be \"%s\". Write WIDTHxHEIGHT, such as 1280x1024, with sides "
                      "of at most %d.",
                      text, LARGEST_PICTURE_SIDE);
}

bool option_count(const char *option, const char *text, int least, int most, int *count,
                  GError **error) {
    return !text || to_count(text, least, most, count) ||
           fail_input(error, NOWHERE, "%s cannot be \"%s\". Use a whole number from %d to %d.",
                      option, text, least, most);
}

bool option_destination(const char *option, const char *path, GError **error) {
    if (!path)
        return true;
    if (!*path ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)))
        return fail_input(error, NOWHERE, "%s \"%s\" is not a plain file. Name one.", option, path);
    g_autofree char *folder = g_path_get_dirname(path);
    return (g_file_test(folder, G_FILE_TEST_IS_DIR) && file_is_writable(folder)) ||
           fail_input(error, IN_FILE(path),
                      "its folder does not exist or cannot be written. Choose another with %s.",
                      option);
}
