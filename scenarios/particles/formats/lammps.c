// LAMMPS text dumps: each step is a series of items, and ITEM: ATOMS is the last of them.
#include "scenarios/particles/format.h"

#include <string.h>

typedef struct {
    int count; // -1 until given
    bool has_box;
    double edges[3][3], corner[3];
} LammpsHeader;

static bool need_line(Lines *lines, char **line, GError **error) {
    return lines_next_filled(lines, line, error) &&
           (*line || reader_cut_short(lines->where, "it ends inside a frame's header", error));
}

static bool read_numbers(Lines *lines, double *numbers, int count, GError **error) {
    char *line = NULL, *words[4];
    if (!need_line(lines, &line, error))
        return false;
    bool good = words_split(line, words, 4) == count;
    for (int i = 0; good && i < count; i++)
        good = word_to_number(words[i], &numbers[i]) && isfinite(numbers[i]);
    return good ||
           fail_input(error, lines->where,
                      "this line of the box's bounds needs %d numbers. Write the dump again.",
                      count);
}

// A tilted box is given as the upright box around it, with the tilts xy, xz and yz. A general one
// is given as its three edges, each followed by one coordinate of its corner.
static bool read_box(Lines *lines, const char *item, LammpsHeader *header, GError **error) {
    bool general = strstr(item, "abc"), tilted = strstr(item, "xy");
    double rows[3][4] = {{0}};
    for (int i = 0; i < 3; i++)
        if (!read_numbers(lines, rows[i], general ? 4 : tilted ? 3 : 2, error))
            return false;
    double xy = rows[0][2], xz = rows[1][2], yz = rows[2][2];
    double below[3] = {fmin(0, xy) + fmin(0, xz), fmin(0, yz)};
    double above[3] = {fmax(0, xy) + fmax(0, xz), fmax(0, yz)};
    *header = (LammpsHeader){header->count, true, {{0}, {xy}, {xz, yz}}};
    for (int i = 0; i < 3; i++) {
        header->corner[i] = general ? rows[i][3] : rows[i][0] - below[i];
        header->edges[i][i] = rows[i][1] - above[i] - header->corner[i];
        if (general)
            memcpy(header->edges[i], rows[i], sizeof header->edges[i]);
    }
    return true;
}

static char **column_names(char *text) {
    g_autofree char **words = g_new0(char *, MOST_COLUMNS + 1);
    // The oldest versions do not name the columns of `dump atom`.
    return words_split(text, words, MOST_COLUMNS) ? g_strdupv(words)
                                                  : g_strsplit("id type xs ys zs", " ", -1);
}

// Wrapped positions come first, so that the particles stay in their box from frame to frame.
static bool place(ColumnLayout *layout, const LammpsHeader *header, Location where,
                  GError **error) {
    static const char *const patterns[] = {"?", "?s", "?u", "?su"};
    memcpy(layout->edges, header->edges, sizeof layout->edges);
    memcpy(layout->corner, header->corner, sizeof layout->corner);
    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++) {
        layout->scaled = patterns[i][1] == 's';
        if (!layout_place(layout, patterns[i]))
            continue;
        if (strchr(patterns[i], 'u'))
            layout_rewrap(layout);
        return header->has_box || !layout->scaled ||
               fail_input(error, where,
                          "scaled positions need ITEM: BOX BOUNDS. Write the dump again.");
    }
    return fail_input(error, where,
                      "there are no positions. Dump x y z, xs ys zs, xu yu zu or xsu ysu zsu.");
}

static bool read_atoms(ParticleReader *reader, char *names, const LammpsHeader *header,
                       Cloud *cloud, GError **error) {
    Location where = reader->lines->where;
    if (header->count < 0)
        return fail_input(error, where,
                          "this frame has no ITEM: NUMBER OF ATOMS. Write the dump again.");
    if (!cloud)
        return reader_rows(reader, NULL, header->count, false, error);
    if (reader->lines->unended && header->count > 0)
        return reader_cut_short(where, "it ends inside a frame's header", error);
    ColumnLayout layout = layout_start(cloud, column_names(names));
    return place(&layout, header, where, error) &&
           reader_rows(reader, &layout, header->count, false, error);
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    Lines *lines = reader->lines;
    LammpsHeader header = {.count = -1};
    char *line = NULL;
    if (!lines_next_filled(lines, &line, error))
        return false;
    reader->ended = !line;
    while (line && !g_str_has_prefix(line, "ITEM: ATOMS")) {
        bool good = false;
        if (g_str_has_prefix(line, "ITEM: BOX BOUNDS"))
            good = read_box(lines, line, &header, error);
        else if (g_str_equal(line, "ITEM: NUMBER OF ATOMS"))
            good = need_line(lines, &line, error) &&
                   reader_count(line, lines->where, &header.count, error);
        else if (g_str_has_prefix(line, "ITEM: TIME") || g_str_equal(line, "ITEM: UNITS"))
            good = need_line(lines, &line, error);
        else if (lines->unended)
            reader_cut_short(lines->where, "it ends inside a frame's header", error);
        else
            fail_input(error, lines->where,
                       "expected an ITEM of a dump of atoms, but found \"%s\". Check the number of "
                       "atoms, and use `dump atom` or `dump custom`.",
                       word_excerpt(line).text);
        if (!good || !need_line(lines, &line, error))
            return false;
    }
    return !line || read_atoms(reader, line + strlen("ITEM: ATOMS"), &header, cloud, error);
}

const ParticleFormat lammps_format = {
    "LAMMPS dump", {"lammpstrj", "dump", "lammpsdump"}, "ITEM: ", true, read_step};
