#include "trials/protocol/reading.h"

#include "base/io/text_file.h"

#include <string.h>

enum {
    LONGEST_NAME = 200
};

const char *reading_file(Reading *reading, const char *path, GError **error) {
    g_ptr_array_add(reading->protocol->files, (gpointer)arena_copy(reading->arena, path));
    return arena_take(reading->arena, text_file_read(path, DOCUMENT_LARGEST_BYTES, error));
}

const char *reading_folder(Reading *reading, Location where) {
    g_autofree char *path = g_canonicalize_filename(where.file, NULL);
    return arena_take(reading->arena, g_path_get_dirname(path));
}

const char *reading_path(Reading *reading, const char *written, Location where, GError **error) {
    const char *folder = reading_folder(reading, where);
    const char *path = arena_take(reading->arena, g_canonicalize_filename(written, folder));
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return path;
    fail_input(error, where, "there is no file %s. Paths are relative to %s.", path, folder);
    return NULL;
}

const char *reading_wording(Reading *reading, const char *text, Location where, bool formatted) {
    if (!*text)
        return NULL;
    Wording wording = {text, where, formatted ? reading_folder(reading, where) : NULL};
    g_array_append_val(reading->protocol->wordings, wording);
    return text;
}

const char *reading_text(Reading *reading, const Settings *values, const char *key,
                         bool formatted) {
    return reading_wording(reading, settings_text(values, key), settings_location(values, key),
                           formatted);
}

const Settings *reading_shape(Reading *reading, const Shape *shape, const Node *map,
                              GError **error) {
    return shape_read_edition(reading->arena, shape, map, reading->registries->editions,
                              reading->edition, error);
}

Settings *reading_settings(Reading *reading, const Node *map, GError **error) {
    Settings *settings =
        arena_settings(reading->arena, settings_new(reading->registries->settings));
    if (!settings_read(settings, map, error))
        return NULL;
    if (settings_given(settings, EDITION_SETTING)) {
        fail_input(error, settings_location(settings, EDITION_SETTING),
                   "a protocol has one edition. Move this to the top level, beside `title`.");
        return NULL;
    }
    // Their pictures are found from the protocol's folder, even if a trial list elsewhere has them.
    Wording wording = {settings_text(settings, "instructions"),
                       settings_location(settings, "instructions"), reading->protocol->folder};
    if (*wording.text)
        g_array_append_val(reading->protocol->wordings, wording);
    return settings;
}

bool check_name(const char *name, const char *what, Location where, GError **error) {
    size_t length = strlen(name);
    if (!length)
        return fail_input(error, where, "this %s has no name. Give it one.", what);
    if (length > LONGEST_NAME || strpbrk(name, "\n\r\t|") || g_ascii_isspace(name[0]) ||
        g_ascii_isspace(name[length - 1]))
        return fail_input(error, where,
                          "the name of this %s must be one line of at most %d bytes, without | or "
                          "spaces around it.",
                          what, LONGEST_NAME);
    return true;
}
