// GROMACS coordinates: for each step a title, a count, atoms in fixed columns, and the box.
#include "scenarios/particles/elements.h"
#include "scenarios/particles/format.h"

#include <string.h>

enum {
    NAME_WIDTH = 5, // of the residue's number and name, and the atom's name and number
    FIRST_NUMBER = 4 * NAME_WIDTH,
    WIDEST_NUMBER = 30,
    GRO_COLUMNS = 10
};

static const char COLUMNS[] = "element,residue_number,residue,name,x,y,z,vx,vy,vz";

// The file names no elements. CA is a carbon, unless it is an ion, which is named as its residue.
static const char *element_in(const char *name, const char *residue) {
    static const char *const ions[][2] = {{"SOD", "Na"}, {"POT", "K"},  {"CLA", "Cl"},
                                          {"CAL", "Ca"}, {"CES", "Cs"}, {"LIT", "Li"},
                                          {"RUB", "Rb"}, {"BAR", "Ba"}};
    name += strspn(name, "0123456789");
    size_t letters = strcspn(name, "0123456789+-");
    bool ion = g_ascii_strcasecmp(residue, "ION") == 0 ||
               (strcspn(residue, "0123456789+-") == letters &&
                g_ascii_strncasecmp(name, residue, letters) == 0);
    for (size_t i = 0; ion && i < G_N_ELEMENTS(ions); i++)
        if (g_str_equal(name, ions[i][0]))
            return ions[i][1];
    char symbol[3] = {name[0], letters == 2 ? name[1] : '\0'};
    bool unmistakable = false;
    for (const char *pair = "CLBRFEZNMGMN"; *pair; pair += 2)
        unmistakable |= g_ascii_strncasecmp(symbol, pair, 2) == 0;
    if (!ion && !unmistakable)
        symbol[1] = '\0';
    return element_of(element_named(symbol)).symbol;
}

// The distance between decimal points gives the numbers' width; 0 if it cannot be told.
static size_t number_width(const char *line) {
    const char *first = strlen(line) > FIRST_NUMBER ? strchr(line + FIRST_NUMBER, '.') : NULL;
    const char *second = first ? strchr(first + 1, '.') : NULL;
    return second && second - first <= WIDEST_NUMBER ? (size_t)(second - first) : 0;
}

static bool add_atom(const ColumnLayout *layout, const char *line, size_t width, Location where,
                     GError **error) {
    char storage[GRO_COLUMNS][WIDEST_NUMBER + 1] = {0}, *cells[GRO_COLUMNS] = {storage[0]};
    size_t length = strlen(line);
    for (size_t i = 1; i < GRO_COLUMNS; i++) {
        size_t start = i < 4 ? (i - 1) * NAME_WIDTH : FIRST_NUMBER + (i - 4) * width;
        g_strlcpy(storage[i], line + MIN(start, length), (i < 4 ? NAME_WIDTH : width) + 1);
        for (char *at = storage[i]; *at; at++)
            *at = g_ascii_isprint(*at) ? *at : '?';
        cells[i] = g_strstrip(storage[i]);
    }
    g_strlcpy(storage[0], element_in(cells[3], cells[2]), sizeof storage[0]);
    return layout_add_row(layout, &(ParticleRow){where, cells}, error);
}

static bool read_atoms(ParticleReader *reader, Cloud *cloud, int count, GError **error) {
    Lines *lines = reader->lines;
    ColumnLayout layout = {0};
    size_t width = 0;
    char *line = NULL;
    for (int i = 0; i < count; i++) {
        if (!lines_next(lines, &line, error))
            return false;
        if (!line || lines->unended)
            return reader_cut_short(lines->where, "it ends among the atoms", error);
        width = i == 0 ? number_width(line) : width;
        if (!width || strlen(line) <= FIRST_NUMBER + 2 * width)
            return fail_input(error, lines->where,
                              "atom %d of %d needs x, y and z in fixed columns, from column 21. "
                              "Check the line, and the count above it.",
                              i + 1, count);
        if (cloud && i == 0) {
            bool moves = strlen(line) > FIRST_NUMBER + 5 * width;
            g_autofree char *names =
                g_strndup(COLUMNS, strlen(COLUMNS) - (moves ? 0 : strlen(",vx,vy,vz")));
            layout = layout_start(cloud, g_strsplit(names, ",", -1));
            cloud->angstroms = 10;
        }
        if (cloud && !add_atom(&layout, line, width, lines->where, error))
            return false;
    }
    if (!lines_next(lines, &line, error))
        return false;
    if (!line)
        return reader_cut_short(lines->where, "it has no line for the box", error);
    char *words[9];
    int sizes = words_split(line, words, 9);
    for (int i = 0; i < MIN(sizes, 9); i++)
        if (!word_to_number(words[i], &(double){0}))
            return fail_input(error, lines->where,
                              "expected the box after %d atoms. Check the count above them.",
                              count);
    return true;
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    Lines *lines = reader->lines;
    char *line = NULL;
    if (!lines_next(lines, &line, error)) // the title, which may be blank
        return false;
    bool titled = line && *line;
    if (!lines_next_filled(lines, &line, error))
        return false;
    reader->ended = !line;
    if (!line)
        return !titled || reader_cut_short(lines->where, "it ends after a title", error);
    int count = 0;
    words_split(line, &line, 1);
    return reader_count(line, lines->where, &count, error) &&
           read_atoms(reader, cloud, count, error);
}

const ParticleFormat gro_format = {"GRO", {"gro"}, NULL, true, read_step, .secondary = true};
