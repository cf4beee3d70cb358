#include "scenarios/particles/format.h"

#include <string.h>

bool reader_cut_short(Location where, const char *sign, GError **error) {
    return fail_input(error, where, "the file is truncated: %s. Copy or write it again.", sign);
}

bool reader_count(const char *word, Location where, int *count, GError **error) {
    if (!*word || word[strspn(word, "0123456789")])
        return fail_input(error, where,
                          "expected the number of particles, but found \"%s\". Check the counts "
                          "in this file.",
                          word_excerpt(word).text);
    guint64 number = g_ascii_strtoull(word, NULL, 10);
    *count = (int)MIN(number, MOST_PARTICLES);
    return number <= MOST_PARTICLES ||
           fail_input(error, where,
                      "a count of %s passes the limit of %d particles in a frame. Correct it, or "
                      "export a part.",
                      word_excerpt(word).text, MOST_PARTICLES);
}

bool reader_check_count(double count, Location where, GError **error) {
    g_autofree char *word = g_strdup_printf("%.0f", count);
    return !(count > MOST_PARTICLES) || reader_count(word, where, &(int){0}, error);
}

bool reader_rows(ParticleReader *reader, const ColumnLayout *layout, int count, bool open_ended,
                 GError **error) {
    int columns = layout ? (int)g_strv_length(layout->cloud->columns) : 0;
    g_autofree char **cells = g_new(char *, columns);
    Lines *lines = reader->lines;
    for (int i = 0; i < count; i++) {
        char *line = NULL;
        if (!lines_next_filled(lines, &line, error))
            return false;
        int words = line && layout ? words_split(line, cells, columns) : 0;
        if (!line || (words < columns && lines->unended)) {
            g_autofree char *sign = g_strdup_printf("frame %d has %d of its %d particles",
                                                    reader->steps_read, i, count);
            return reader_cut_short(lines->where, sign, error);
        }
        if (words < columns || (words > columns && !open_ended))
            return fail_input(error, lines->where,
                              "particle %d of %d needs %d values, but this line has %d. Check the "
                              "line, and the count above it.",
                              i + 1, count, columns, words);
        if (layout && !layout_add_row(layout, &(ParticleRow){lines->where, cells}, error))
            return false;
    }
    return true;
}
