#include "trials/protocol/reading.h"

#include "base/io/text_file.h"

#include <string.h>

enum {
    LONGEST_NAME = 200
};

Reading *reading_new(Arena *arena, const Registries *registries, const char *path) {
    Protocol *protocol = arena_array(arena, Protocol, 1);
    *protocol = (Protocol){
        .arena = arena,
        .path = g_intern_string(path),
        .sections = arena_pointers(arena),
        .questionnaires = arena_pointers(arena),
        .tasks = arena_pointers(arena),
        .lists = arena_pointers(arena),
        .templates =
            arena_keep(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref),
        .wordings = arena_list(arena, sizeof(Wording)),
        .files = arena_pointers(arena),
        .warnings = arena_pointers(arena),
        .responses = registries->responses,
    };
    Reading *reading = arena_array(arena, Reading, 1);
    *reading = (Reading){
        protocol, arena, registries, .edition = 1,
        .worded = arena_keep(arena, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                             (GDestroyNotify)g_hash_table_unref)};
    protocol->folder = reading_folder(reading, IN_FILE(path));
    return reading;
}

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

void reading_adopt_wording(Reading *reading, Wording wording) {
    bool fresh = *wording.text && wording.folder &&
                 g_hash_table_add(reading->worded, g_strconcat("\n", wording.text, NULL));
    // All that can be wrong with plain text is a character that no font has.
    for (const char *at = wording.text; !wording.folder && *at; at = g_utf8_next_char(at))
        fresh |= g_hash_table_add(reading->worded, g_utf8_substring(at, 0, 1));
    if (!fresh)
        return;
    wording.text = arena_copy(reading->arena, wording.text);
    wording.folder = arena_copy(reading->arena, wording.folder);
    g_array_append_val(reading->protocol->wordings, wording);
}

const Settings *shape_values(Arena *arena, const Shape *shape, const Editions *tables, int edition,
                             const Node *map, GError **error) {
    if (!node_expect(map, NODE_MAP, error) || !shape_check_keys(shape, map, error))
        return NULL;
    const SettingsRegistry *registry = shape_registry(arena, shape, tables);
    Settings *values = arena_settings(arena, settings_new(registry));
    settings_follow_edition(values, edition);
    for (int i = 0; i < node_count(map); i++)
        if (registry_find(registry, map->children[i].key) &&
            !settings_read_value(values, &map->children[i], error))
            return NULL;
    return values;
}

const Settings *reading_shape(Reading *reading, const Shape *shape, const Node *map,
                              GError **error) {
    return shape_values(reading->arena, shape, reading->registries->editions, reading->edition, map,
                        error);
}

double number_or(const Settings *values, const char *key, double otherwise) {
    return values && settings_given(values, key) ? settings_number(values, key) : otherwise;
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
