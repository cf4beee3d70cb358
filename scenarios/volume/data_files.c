#include "scenarios/volume/data_files.h"

#include <string.h>

enum {
    MOST_FILES = 8192,
    LONGEST_PATTERN = 4096
};

// What each of several files holds, by the number of its dimensions.
typedef enum {
    HOLDS_ROW = 1,
    HOLDS_SLICE,
    HOLDS_SLAB
} FileContent;

// A printf format with one whole number in it. Then come the first and last numbers, and perhaps
// the step and the FileContent.
static const char PATTERN[] =
    "^(?<before>(?:[^%]++|%%)*+)%(?<zeros>0?)(?<width>\\d{0,2})(?:\\.(?<digits>\\d\\d?))?[diu]"
    "(?<after>.*?)\\s+(?<first>-?\\d{1,9})\\s+(?<last>-?\\d{1,9})"
    "(?:\\s+(?<step>-?\\d{1,9})(?:\\s+(?<content>[123]))?)?$";

static void add_file(const Field *field, VolumeLayout *layout, const char *name) {
    g_autofree char *folder = g_path_get_dirname(field->where.file);
    g_ptr_array_add(layout->files, g_path_is_absolute(name) ? g_strdup(name)
                                                            : g_build_filename(folder, name, NULL));
}

// With a wrong count, the files would be read at the wrong places.
static bool check_count(const Field *field, const VolumeLayout *layout, FileContent content,
                        GError **error) {
    int count = (int)layout->files->len, slices = layout->size[2];
    int needed = content == HOLDS_ROW ? slices * layout->size[1] : slices;
    if (count > MOST_FILES)
        return fail_input(error, field->where,
                          "this names more than %d data files. Correct it, or join them.",
                          MOST_FILES);
    if (content == HOLDS_SLAB)
        return (count > 0 && slices % count == 0) ||
               fail_input(error, field->where,
                          "%d data files cannot share %d slices equally. Name them all.", count,
                          slices);
    return count == needed ||
           fail_input(error, field->where,
                      "the volume has %d %s, and this names %d data files. Name one for each, or "
                      "add a 3 to this line if each holds several slices.",
                      needed, content == HOLDS_ROW ? "rows" : "slices", count);
}

bool data_files_follow(const Field *field) {
    return field && g_regex_match_simple("^LIST(\\s|$)", field->value, G_REGEX_RAW, 0);
}

static bool add_listed(Header *header, const Field *field, VolumeLayout *layout, GError **error) {
    const char *rest = field->value + strlen("LIST");
    rest += strspn(rest, " \t");
    if (!g_regex_match_simple("^([123][dD]?)?$", rest, G_REGEX_RAW, 0))
        return fail_input(error, field->where,
                          "\"%.20s\" follows LIST. Write each file's number of dimensions there, "
                          "from 1 to 3, and their names on the lines below.",
                          rest);
    while (layout->files->len <= MOST_FILES) {
        char *line = NULL;
        if (!header_next_line(header, &line, error))
            return false;
        if (!line)
            break;
        if (*line)
            add_file(field, layout, line);
    }
    return check_count(field, layout, *rest ? g_ascii_digit_value(*rest) : HOLDS_SLICE, error);
}

static int number_in(const GMatchInfo *match, const char *part, int otherwise) {
    g_autofree char *text = g_match_info_fetch_named(match, part);
    return text && *text ? (int)g_ascii_strtoll(text, NULL, 10) : otherwise;
}

static char *text_in(const GMatchInfo *match, const char *part) {
    g_autofree char *written = g_match_info_fetch_named(match, part);
    GString *text = g_string_new(written);
    g_string_replace(text, "%%", "%", 0);
    return g_string_free(text, FALSE);
}

// The pattern is the user's, so it is taken apart and never handed to printf.
static bool add_numbered(const Field *field, VolumeLayout *layout, GError **error) {
    g_autoptr(GRegex) pattern = g_regex_new(PATTERN, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(pattern, field->value, 0, &match))
        return fail_input(error, field->where,
                          "cannot read the pattern \"%.60s\". Write it like slice%%03d.raw 1 40 1, "
                          "or use a LIST.",
                          field->value);
    g_autofree char *before = text_in(match, "before");
    g_autofree char *after = text_in(match, "after");
    int width = number_in(match, "width", 0), digits = number_in(match, "digits", -1);
    bool zeros = number_in(match, "zeros", -1) == 0 && digits < 0;
    int last = number_in(match, "last", 0), step = number_in(match, "step", 1);
    for (int i = number_in(match, "first", 0);
         step && (step > 0 ? i <= last : i >= last) && layout->files->len <= MOST_FILES;
         i += step) {
        g_autofree char *name = zeros
                                    ? g_strdup_printf("%s%0*d%s", before, width, i, after)
                                    : g_strdup_printf("%s%*.*d%s", before, width, digits, i, after);
        add_file(field, layout, name);
    }
    return check_count(field, layout, number_in(match, "content", HOLDS_SLICE), error);
}

bool data_files_locate(Header *header, const Field *field, VolumeLayout *layout, GError **error) {
    layout->header_length = header->place;
    if (!field)
        return !header->transcoded ||
               fail_input(error, header->where,
                          "no samples follow the header, and it names no data file. Copy or save "
                          "the volume again.");
    if (!*field->value || strlen(field->value) > LONGEST_PATTERN)
        return fail_input(error, field->where, "%s is no file's name. Name the data file.",
                          field->name);
    if (data_files_follow(field))
        return add_listed(header, field, layout, error);
    if (strchr(field->value, '%') &&
        g_regex_match_simple("\\s-?\\d+$", field->value, G_REGEX_RAW, 0))
        return add_numbered(field, layout, error);
    add_file(field, layout, field->value);
    return true;
}
