#include "harness/commands/options.h"

#include "base/platform/file.h"

bool option_size(const char *text, Size *size, GError **error) {
    if (!text)
        return true;
    g_auto(GStrv) sides = g_strsplit_set(text, "xX", -1);
    return (g_strv_length(sides) == 2 &&
            option_count("", sides[0], 1, LARGEST_PICTURE_SIDE, &size->width, NULL) &&
            option_count("", sides[1], 1, LARGEST_PICTURE_SIDE, &size->height, NULL)) ||
           fail_input(error, NOWHERE,
                      "--size cannot be \"%s\". Write WIDTHxHEIGHT, such as 1280x1024, with sides "
                      "of at most %d.",
                      text, LARGEST_PICTURE_SIDE);
}

bool option_count(const char *option, const char *text, int least, int most, int *count,
                  GError **error) {
    gint64 value = *count;
    if (text && !g_ascii_string_to_signed(text, 10, least, most, &value, NULL))
        return fail_input(error, NOWHERE, "%s cannot be \"%s\". Use a whole number from %d to %d.",
                          option, text, least, most);
    *count = (int)value;
    return true;
}

bool option_reason(char *text, GError **error) {
    return !text || (g_utf8_validate(text, -1, NULL) && *g_strstrip(text)) ||
           fail_input(error, NOWHERE, "the reason is empty or not UTF-8 text. Say why.");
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

bool database_arguments_parse(int argc, char **argv, const GOptionEntry *options,
                              DatabaseArguments *arguments, GError **error) {
    const GOptionEntry named[] = {
        {"db", 0, 0, G_OPTION_ARG_FILENAME, &arguments->database, "In place of DB", "FILE"},
        {"participant", 0, 0, G_OPTION_ARG_FILENAME, &arguments->participant, "In place of ID",
         "ID"}};
    g_autoptr(GArray) all = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (; options->long_name; options++)
        g_array_append_vals(all, options, 1);
    g_array_append_vals(all, named, G_N_ELEMENTS(named));
    g_auto(GStrv) rest = command_parse(argc, argv, (GOptionEntry *)all->data, 0, 2, error);
    if (!rest)
        return false;
    char **next = rest;
    if (!arguments->database && *next)
        arguments->database = g_strdup(*next++);
    if (!arguments->participant && *next)
        arguments->participant = g_strdup(*next++);
    if (*next || !arguments->database || !arguments->participant)
        return fail_input(error, NOWHERE, "name one database and one participant. See `%s --help`.",
                          g_get_prgname());
    return true;
}

void database_arguments_clear(DatabaseArguments *arguments) {
    g_free(arguments->database);
    g_free(arguments->participant);
}
