#include "scenarios/volume/header.h"

#include "base/io/text_file.h"
#include "base/platform/search.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_HEADER = 1 << 20
};

Header *header_open(GBytes *bytes, const char *path, GError **error) {
    Arena *arena = arena_new();
    g_autoptr(Header) header = arena_array(arena, Header, 1);
    *header = (Header){arena, .where = IN_FILE(path)};
    header->fields = arena_keep(arena, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                                (GDestroyNotify)g_hash_table_unref);
    const char *text = header->text = g_bytes_get_data(bytes, &header->size);
    header->abridged = header->size > LONGEST_HEADER;
    header->size = MIN(header->size, LONGEST_HEADER);
    if (header->size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0)
        header->place = 3;
    // A header in a file of its own may have been saved as UTF-16, or with CR alone to end a line.
    header->transcoded =
        header->size >= 4 && (memchr(text, 0, 4) || !memchr(text, '\n', header->size));
    if (header->transcoded) {
        header->text = arena_take(arena, text_file_decode(text, header->size, path, error));
        if (!header->text)
            return NULL;
        header->size = strlen(header->text);
        header->place = 0;
    }
    return g_steal_pointer(&header);
}

void header_close(Header *header) {
    arena_free(header->arena);
}

bool header_next_line(Header *header, char **line, GError **error) {
    while (header->place < header->size) {
        const char *start = header->text + header->place;
        const char *end = memchr(start, '\n', header->size - header->place);
        if (!end && header->abridged)
            break;
        size_t length = end ? (size_t)(end - start) : header->size - header->place;
        header->place += length + (end != NULL);
        header->where.line++;
        *line = arena_keep(header->arena, g_utf8_make_valid(start, (gssize)length), g_free);
        if (*g_strstrip(*line) || length == 0 || (length == 1 && *start == '\r'))
            return true;
    }
    *line = NULL;
    return !header->abridged ||
           fail_input(error, header->where,
                      "the header passes the limit of 1 MiB after this line. Remove comments and "
                      "other fields that are not needed.");
}

static char *key_of(const char *name) {
    char *key = g_ascii_strdown(name, -1), *to = key;
    for (const char *from = key; *from; from++)
        if (*from != ' ' && *from != '-')
            *to++ = *from;
    *to = 0;
    return key;
}

bool header_add(Header *header, const char *name, const char *value, GError **error) {
    const Field *earlier = header_field(header, name);
    if (earlier && strcmp(earlier->value, value) != 0)
        return fail_input(error, header->where,
                          "%.40s was already given on line %d. Remove one of them.", name,
                          earlier->where.line);
    Field *field = arena_array(header->arena, Field, 1);
    *field = (Field){name, value, header->where};
    g_hash_table_insert(header->fields, key_of(name), field);
    return true;
}

bool header_is_among(const char *name, const char *const *names) {
    g_autofree char *key = key_of(name);
    for (; *names; names++) {
        g_autofree char *other = key_of(*names);
        if (strcmp(key, other) == 0)
            return true;
    }
    return false;
}

const Field *header_field(const Header *header, const char *name) {
    g_autofree char *key = key_of(name);
    return g_hash_table_lookup(header->fields, key);
}

const Field *header_first_field(const Header *header, const char *const *names) {
    const Field *field = NULL;
    for (; !field && *names; names++)
        field = header_field(header, *names);
    return field;
}

const Field *header_require(const Header *header, const char *name, GError **error) {
    const Field *field = header_field(header, name);
    if (!field)
        fail_input(error, header->where, "the header ends here without the field \"%s\". Add it.",
                   name);
    return field;
}

char **field_words(const Field *field) {
    char **words = g_strsplit_set(field->value, " \t,()", -1), **to = words;
    for (char **from = words; *from; from++)
        if (**from)
            *to++ = *from;
        else
            g_free(*from);
    *to = NULL;
    return words;
}

bool field_numbers(const Field *field, double *numbers, int count, GError **error) {
    g_auto(GStrv) words = field_words(field);
    bool read = (int)g_strv_length(words) == count;
    for (int i = 0; read && i < count; i++) {
        numbers[i] = NAN;
        read = search_ignoring_case(words[i], "nan") || text_to_number(words[i], &numbers[i]);
    }
    return read || fail_input(error, field->where,
                              "%s is \"%.60s\". Give %d number%s, with a point for any decimals.",
                              field->name, field->value, count, count == 1 ? "" : "s");
}

bool field_whole(const Field *field, int64_t least, int64_t *number, GError **error) {
    gint64 value = *number;
    if (field && !g_ascii_string_to_signed(field->value, 10, least, G_MAXINT64, &value, NULL))
        return fail_input(error, field->where, "%s is \"%.60s\". Give a whole number from %d up.",
                          field->name, field->value, (int)least);
    *number = value;
    return true;
}

int field_choice(const Field *field, const char *const *choices, GError **error) {
    g_autoptr(GString) list = g_string_new(NULL);
    for (int i = 0; choices[i]; i++) {
        g_auto(GStrv) spellings = g_strsplit(choices[i], "|", -1);
        if (header_is_among(field->value, (const char *const *)spellings))
            return i;
        g_string_append_printf(list, "%s%s", i ? ", " : "", spellings[0]);
    }
    fail_input(error, field->where, "%s \"%.60s\" cannot be read. Save the volume with one of %s.",
               field->name, field->value, list->str);
    return -1;
}
