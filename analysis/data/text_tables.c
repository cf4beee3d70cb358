#include "analysis/data/text_tables.h"

#include "analysis/data/notes.h"
#include "base/csv/table.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_JOINED_COLUMNS = 20000,
    ABSENT = -1, // in place of a column of the file at hand; the others are made here
    FILE_NAME = -2,
    WIDE_VALUE = -3,
    FIRST_WIDE_FACTOR = -4, // and downwards
};

struct TextTables {
    TableRequest request;
    GPtrArray *names;
    int stored_count; // of the names, those that files have
    int *places;      // of each name in the file at hand
    int file, earlier_lines;
    Table *table;
    char *stem;
    int wide_count, wide_index, *wide_places;
    GPtrArray *wide_levels; // for each wide column, its level of each factor
    const char **lacking;   // for each name, the first file in which it was looked for in vain
};

static int count_of(const char *const *list) {
    return list ? (int)g_strv_length((char **)list) : 0;
}

static int find_name(const TextTables *tables, const char *name) {
    return tables->names->len ? table_match_name(name, (const char *const *)tables->names->pdata)
                              : -1;
}

// Leaves NULL after the last name, for find_name.
static void add_name(TextTables *tables, const char *name) {
    g_ptr_array_add(tables->names, g_strdup(name));
    g_ptr_array_add(tables->names, NULL);
    g_ptr_array_remove_index(tables->names, tables->names->len - 1);
}

static bool add_names(TextTables *tables, const Table *table, bool first, GError **error) {
    for (int i = 0; i < table_column_count(table); i++) {
        const char *name = table_column_name(table, i);
        if (first || (*name && find_name(tables, name) < 0))
            add_name(tables, name);
    }
    return tables->names->len <= MOST_JOINED_COLUMNS ||
           fail_input(error, table_location(table),
                      "the files together pass the limit of %d columns. Name fewer files.",
                      MOST_JOINED_COLUMNS);
}

// Takes over the table.
static bool enter_file(TextTables *tables, Table *table, GError **error) {
    if (!table)
        return false;
    tables->earlier_lines += tables->table ? table_location(tables->table).line : 0;
    table_close(tables->table);
    tables->table = table;
    for (int i = 0; i < tables->stored_count; i++)
        tables->places[i] = tables->file > 0 ? table_find_column(table, tables->names->pdata[i])
                            : i < table_column_count(table) ? i
                                                            : ABSENT;
    g_free(tables->stem);
    tables->stem = g_path_get_basename(tables->request.paths[tables->file]);
    for (bool again = true; again && strrchr(tables->stem, '.');) {
        again = g_str_has_suffix(tables->stem, ".gz");
        *strrchr(tables->stem, '.') = 0;
    }
    tables->wide_index = MAX(tables->wide_count - 1, 0);
    for (int i = 0; i < tables->wide_count; i++)
        if ((tables->wide_places[i] = table_find_column(table, tables->request.wide_columns[i])) <
            0)
            return fail_input(error, table_location(table),
                              "there is no column \"%s\". Check the names in --dv.",
                              tables->request.wide_columns[i]);
    return true;
}

static void add_made_column(TextTables *tables, const char *name, int place) {
    int rival = find_name(tables, name);
    if (rival >= 0) // the file's own column of that name gives way
        *(char *)tables->names->pdata[rival] = 0;
    tables->places[tables->names->len] = place;
    add_name(tables, name);
}

// With several factors, a name such as rt_solid_near ends with a level of each.
static bool split_wide_names(TextTables *tables, GError **error) {
    int factors = count_of(tables->request.wide_factors);
    for (int i = 0; i < tables->wide_count; i++) {
        const char *name = tables->request.wide_columns[i];
        g_auto(GStrv) parts = g_strsplit_set(name, factors > 1 ? "_." : "", -1);
        int count = (int)g_strv_length(parts);
        if (count < factors)
            return fail_input(error, IN_FILE(tables->request.paths[0]),
                              "\"%s\" does not name a level of each of %d within factors. Name the "
                              "columns like solid_near, in the order of --within.",
                              name, factors);
        g_ptr_array_add(tables->wide_levels, g_strdupv(parts + count - factors));
    }
    for (int i = 0; tables->wide_count && i < factors; i++)
        add_made_column(tables, tables->request.wide_factors[i], FIRST_WIDE_FACTOR - i);
    if (tables->wide_count)
        add_made_column(tables, WIDE_MEASURE, WIDE_VALUE);
    return true;
}

static bool gather_names(TextTables *tables, GError **error) {
    const char *const *paths = tables->request.paths;
    for (int i = 1; paths[i]; i++) {
        if (text_index(paths[i], paths) < i)
            return fail_input(error, IN_FILE(paths[i]), "this file is named twice. Name it once.");
        g_autoptr(Table) table = table_open(paths[i], error);
        if (!table || !add_names(tables, table, false, error))
            return false;
    }
    return true;
}

TextTables *text_tables_open(const TableRequest *request, GError **error) {
    g_autoptr(TextTables) tables = g_new(TextTables, 1);
    *tables =
        (TextTables){*request, g_ptr_array_new_with_free_func(g_free),
                     .wide_count = count_of(request->wide_columns),
                     .wide_levels = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev)};
    g_autoptr(Table) first = table_open(request->paths[0], error);
    if (!first || !add_names(tables, first, true, error) || !gather_names(tables, error))
        return NULL;
    tables->stored_count = (int)tables->names->len;
    int room = tables->stored_count + count_of(request->wide_factors) + 2;
    tables->places = g_new(int, room);
    tables->lacking = g_new0(const char *, room);
    tables->wide_places = g_new(int, tables->wide_count);
    if (request->paths[1] && find_name(tables, "file") < 0)
        add_made_column(tables, "file", FILE_NAME);
    return split_wide_names(tables, error) && enter_file(tables, g_steal_pointer(&first), error)
               ? g_steal_pointer(&tables)
               : NULL;
}

void text_tables_close(TextTables *tables) {
    table_close(tables->table);
    g_ptr_array_unref(tables->names);
    g_ptr_array_unref(tables->wide_levels);
    g_free(tables->places);
    g_free(tables->lacking);
    g_free(tables->wide_places);
    g_free(tables->stem);
    g_free(tables);
}

const GPtrArray *text_tables_names(const TextTables *tables) {
    return tables->names;
}

bool text_tables_next(TextTables *tables, GError **error) {
    if (++tables->wide_index < tables->wide_count)
        return true;
    GError *cause = NULL;
    while (!table_next_row(tables->table, &cause)) {
        const char *next = tables->request.paths[tables->file + 1];
        if (cause)
            g_propagate_error(error, cause);
        if (cause || !next)
            return false;
        tables->file++;
        if (!enter_file(tables, table_open(next, error), error))
            return false;
    }
    tables->wide_index = 0;
    return true;
}

Location text_tables_location(const TextTables *tables) {
    return table_location(tables->table);
}

int text_tables_row(const TextTables *tables) {
    return tables->earlier_lines + table_location(tables->table).line;
}

static int place_of(const TextTables *tables, int column) {
    int place = tables->places[column];
    if (place == ABSENT && !tables->lacking[column])
        tables->lacking[column] = tables->request.paths[tables->file];
    return place == WIDE_VALUE ? tables->wide_places[tables->wide_index] : place;
}

const char *text_tables_text(const TextTables *tables, int column) {
    int place = place_of(tables, column);
    if (place == FILE_NAME)
        return tables->stem;
    if (place <= FIRST_WIDE_FACTOR)
        return ((char **)tables->wide_levels->pdata[tables->wide_index])[FIRST_WIDE_FACTOR - place];
    const char *text = table_text(tables->table, place);
    return tables->request.missing && text_index(text, tables->request.missing) >= 0 ? "" : text;
}

bool text_tables_number(TextTables *tables, int column, double *number, GError **error) {
    int place = place_of(tables, column);
    if (place >= 0 && !tables->request.missing)
        return table_number(tables->table, place, number, error);
    const char *text = text_tables_text(tables, column);
    *number = NAN;
    if (place >= 0 && *text)
        return table_number(tables->table, place, number, error);
    return !*text || text_to_number(text, number) ||
           fail_input(error, text_tables_location(tables),
                      "%s is \"%s\", which is not a number. Choose a numeric column.",
                      (const char *)tables->names->pdata[column], text);
}

void text_tables_note_absent(const TextTables *tables, GPtrArray *notes) {
    for (int i = 0; i < tables->stored_count; i++)
        if (tables->lacking[i])
            notes_add(notes, "Not every file has the column %s: %s has none.",
                      (const char *)tables->names->pdata[i], tables->lacking[i]);
}
