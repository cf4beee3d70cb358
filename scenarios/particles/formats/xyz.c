// XYZ: a count, a comment, and a line for each atom. In extended XYZ the comment's key `Properties`
// names the columns, as name:type:components triplets.
#include "scenarios/particles/format.h"

#include <string.h>

// Passes over a bare or quoted word, which it gives without the quotes.
static char *take_word(const char **text) {
    const char *start = *text + (**text == '"'), *end = start;
    if (start == *text)
        end += strcspn(start, " \t=");
    while (start > *text && *end && *end != '"')
        end += *end == '\\' && end[1] ? 2 : 1;
    *text = end + (*end == '"');
    return g_strndup(start, (size_t)(end - start));
}

// NULL for a plain comment.
static char *find_properties(const char *comment) {
    while (*(comment += strspn(comment, " \t="))) {
        g_autofree char *key = take_word(&comment);
        comment += strspn(comment, " \t");
        if (*comment != '=')
            continue;
        comment += 1 + strspn(comment + 1, " \t");
        g_autofree char *value = take_word(&comment);
        if (g_ascii_strcasecmp(key, "Properties") == 0)
            return g_steal_pointer(&value);
    }
    return NULL;
}

static bool add_property(GPtrArray *names, char **triplet) {
    guint64 components = 0;
    if (!triplet[1] || !triplet[2] || strlen(triplet[1]) != 1 || !strchr("SIRL", *triplet[1]) ||
        !g_ascii_string_to_unsigned(triplet[2], 10, 1, MOST_COLUMNS, &components, NULL) ||
        names->len + components > MOST_COLUMNS)
        return false;
    const char *name = triplet[0];
    if (components == 3 && (g_str_equal(name, "pos") || g_str_equal(name, "positions")))
        for (const char *axis = "xyz"; *axis; axis++)
            g_ptr_array_add(names, g_strndup(axis, 1));
    else
        layout_name_components(names, g_str_equal(name, "Z") ? "element" : name, (int)components);
    return true;
}

static bool start_layout(const char *properties, Location where, Cloud *cloud, ColumnLayout *layout,
                         GError **error) {
    g_auto(GStrv) parts = g_strsplit(properties, ":", -1);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (char **triplet = parts; *triplet; triplet += 3)
        if (!add_property(names, triplet))
            return fail_input(error, where,
                              "Properties is damaged at \"%s\". Write name:type:count for each, as "
                              "in species:S:1:pos:R:3, with %d columns at most.",
                              word_excerpt(*triplet).text, MOST_COLUMNS);
    g_ptr_array_add(names, NULL);
    *layout = layout_start(cloud, (char **)g_ptr_array_steal(names, NULL));
    return layout_place(layout, "?") ||
           fail_input(error, where, "Properties has no positions. Add pos:R:3.");
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    Lines *lines = reader->lines;
    char *line = NULL, *words[3];
    if (!lines_next_filled(lines, &line, error))
        return false;
    reader->ended = !line;
    if (reader->ended)
        return true;
    g_autofree char *copy = g_strdup(line);
    if (reader->steps_read == 0 && words_split(copy, words, 3) >= 3)
        return fail_input(error, lines->where,
                          "an XYZ file starts with the number of atoms. Save a bare list of points "
                          "as CSV, with the header x,y,z.");
    int count = 0;
    if (!reader_count(line, lines->where, &count, error) || !lines_next(lines, &line, error))
        return false;
    if (!line)
        return reader_cut_short(lines->where, "it ends after a count", error);
    if (!cloud)
        return reader_rows(reader, NULL, count, true, error);
    g_autofree char *properties = find_properties(line);
    ColumnLayout layout;
    if (!start_layout(properties ? properties : "species:S:1:pos:R:3", lines->where, cloud, &layout,
                      error))
        return false;
    // LAMMPS writes its own types where others write atomic numbers.
    layout.atomic_numbers = !strstr(line, "Atoms. Timestep:");
    return reader_rows(reader, &layout, count, !properties, error);
}

const ParticleFormat xyz_format = {"XYZ", {"xyz", "extxyz", "exyz"}, NULL, true, read_step};
