#include "scenarios/shapes/rows.h"

#include "base/text.h"
#include "scenarios/modelling/builder.h"
#include "scenarios/modifiers/colouring.h"
#include "scenarios/modifiers/palette.h"

#include <string.h>

enum {
    MOST_ROWS = 500000
};
static const double LARGEST_NUMBER = 1e30;
static const uint32_t PLAIN_COLOUR = 0x7f9cc0, TARGET_COLOUR = 0xff0000;

// Columns that are not there are -1.
typedef struct {
    Arena *arena;
    Table *table;
    ShapeSolid usual;
    int solid, name, kind, from, to, radius, size, colour, opacity, target, coloured_by;
    int at[3], end[3], step[3], sizes[3], turn[3];
    GPtrArray *labels; // each row's cell in the column that colours it
    GArray *values;    // the same as numbers, until one is none
} ShapeReader;

static int find(const Table *table, const char *const *names) {
    int column = -1;
    for (; column < 0 && *names; names++)
        column = table_find_column(table, *names);
    return column;
}

static bool require(const Table *table, const char *name, int *column, const char *remedy,
                    GError **error) {
    *column = table_find_column(table, name);
    if (*column >= 0)
        return true;
    g_autofree const char **names = g_new0(const char *, table_column_count(table) + 1);
    for (int i = 0; i < table_column_count(table); i++)
        names[i] = table_column_name(table, i);
    g_autofree char *suggestion = text_suggest(name, names);
    return fail_input(error, table_location(table), "there is no column \"%s\". %s %s", name,
                      remedy, suggestion);
}

static bool find_columns(ShapeReader *reader, const Settings *settings, GError **error) {
    const Table *table = reader->table;
    g_auto(GStrv) positions = settings_list(settings, "shapes.columns");
    if (g_strv_length(positions) != 3)
        return fail_input(error, settings_location(settings, "shapes.columns"),
                          "shapes.columns needs three names, such as [PC1, PC2, PC3].");
    for (int k = 0; k < 3; k++) {
        if (!require(table, positions[k], &reader->at[k],
                     "Name the three of the positions in shapes.columns.", error))
            return false;
        char axis = (char)('x' + k);
        reader->end[k] = table_find_column(table, (char[]){axis, '2', 0});
        reader->step[k] = table_find_column(table, (char[]){'d', axis, 0});
        reader->turn[k] = table_find_column(table, (char[]){'r', axis, 0});
        reader->sizes[k] = find(table, CHOICES(arena_format(reader->arena, "size_%c", axis),
                                               CHOICES("width", "height", "depth")[k]));
    }
    reader->solid = table_find_column(table, "shape");
    reader->name = find(table, CHOICES("name", "id"));
    reader->kind = table_find_column(table, "kind");
    reader->from = table_find_column(table, "from");
    reader->to = table_find_column(table, "to");
    reader->radius = table_find_column(table, "radius");
    reader->size = table_find_column(table, "size");
    reader->colour = find(table, CHOICES("colour", "color"));
    reader->opacity = table_find_column(table, "opacity");
    reader->target = table_find_column(table, "target");
    reader->coloured_by = -1;
    const char *by = settings_text(settings, "shapes.colour");
    return !*by || require(table, by, &reader->coloured_by, "Check shapes.colour.", error);
}

// NULL for a cell that is empty or not there.
static const char *text_of(const ShapeReader *reader, int column) {
    const char *text = column < 0 ? "" : table_text(reader->table, column);
    return *text && !g_str_equal(text, "NA") ? text : NULL;
}

static bool read_number(const ShapeReader *reader, int column, double least, double most,
                        double *number, GError **error) {
    *number = NAN;
    return column < 0 ||
           (table_number(reader->table, column, number, error) &&
            (!(*number < least || *number > most) ||
             fail_input(error, table_location(reader->table), "%s is %s. Use %g to %g.",
                        table_column_name(reader->table, column), table_text(reader->table, column),
                        least, most)));
}

// All three or none.
static bool read_vector(const ShapeReader *reader, const int columns[3], double vector[3],
                        GError **error) {
    for (int k = 0; k < 3; k++)
        if (!read_number(reader, columns[k], -LARGEST_NUMBER, LARGEST_NUMBER, &vector[k], error))
            return false;
    int given = isnan(vector[0]) ? (isnan(vector[1]) ? 2 : 1) : 0;
    return isnan(vector[0] + vector[1] + vector[2]) == isnan(vector[given]) ||
           fail_input(
               error, table_location(reader->table),
               "%s is given, but not all three coordinates that it belongs to. Fill them in.",
               table_column_name(reader->table, columns[given]));
}

static bool read_geometry(const ShapeReader *reader, ShapeRow *row, GError **error) {
    const double least = 1 / LARGEST_NUMBER;
    double step[3], size = NAN;
    if (!read_vector(reader, reader->at, row->at, error) ||
        !read_vector(reader, reader->end, row->end, error) ||
        !read_vector(reader, reader->step, step, error) ||
        !read_number(reader, reader->radius, least, LARGEST_NUMBER, &row->radius, error) ||
        !read_number(reader, reader->size, least, LARGEST_NUMBER, &size, error))
        return false;
    row->radius = isnan(row->radius) ? size / 2 : row->radius;
    for (int k = 0; k < 3; k++) {
        row->end[k] = isnan(row->end[k]) ? row->at[k] + step[k] : row->end[k];
        // A table of measurements may have a width that is no box's.
        bool box = row->solid == SOLID_BOX;
        if (!read_number(reader, box ? reader->sizes[k] : -1, least, LARGEST_NUMBER, &row->size[k],
                         error) ||
            !read_number(reader, box ? reader->turn[k] : -1, -3600, 3600, &row->turn[k], error))
            return false;
    }
    if (row->from || row->to)
        return (row->from && row->to && row->solid > SOLID_BOX) ||
               fail_input(error, row->where,
                          "a link is a tube, an arrow or a cone with both from and to. Correct "
                          "the row.");
    return !isnan(row->at[0]) ||
           fail_input(error, row->where,
                      "the shape has no place. Give its three coordinates, or for a link from and "
                      "to.");
}

// The place of the cell's word among the choices; `usual` if it is empty, -1 with an error.
static int read_word(const ShapeReader *reader, int column, const char *const *choices, int usual,
                     GError **error) {
    const char *text = text_of(reader, column);
    g_autofree char *lower = text ? g_ascii_strdown(text, -1) : NULL;
    int index = text ? text_index(lower, choices) : usual;
    if (index < 0) {
        g_autofree char *remedy = text_suggest(lower, choices);
        fail_input(error, table_location(reader->table), "%s cannot be \"%s\". %s",
                   table_column_name(reader->table, column), text, remedy);
    }
    return index;
}

static bool read_look(ShapeReader *reader, ShapeRow *row, GError **error) {
    int target = read_word(reader, reader->target, CHOICES("false", "true", "no", "yes", "0", "1"),
                           0, error);
    if (target < 0 || !read_number(reader, reader->opacity, 0.01, 1, &row->opacity, error))
        return false;
    row->target = target % 2;
    row->colour = colour_from_hex(row->target ? TARGET_COLOUR : PLAIN_COLOUR);
    if (reader->coloured_by >= 0) {
        const char *label = text_of(reader, reader->coloured_by);
        g_ptr_array_add(reader->labels, (gpointer)arena_copy(reader->arena, label));
        double value = NAN;
        if (reader->values && table_number(reader->table, reader->coloured_by, &value, NULL))
            g_array_append_val(reader->values, value);
        else
            reader->values = NULL;
        return true;
    }
    const char *text = text_of(reader, reader->colour);
    g_autofree char *colour = text ? g_ascii_strdown(text, -1) : NULL;
    return !colour || colour_parse(colour, &row->colour, error) || error_locate(error, row->where);
}

static bool read_row(ShapeReader *reader, ShapeRow *row, const ShapeRow *before, GError **error) {
    Arena *arena = reader->arena;
    *row = (ShapeRow){.where = table_location(reader->table),
                      .name = arena_copy(arena, text_of(reader, reader->name)),
                      .kind = g_intern_string(text_of(reader, reader->kind)),
                      .from = arena_copy(arena, text_of(reader, reader->from)),
                      .to = arena_copy(arena, text_of(reader, reader->to))};
    int solid =
        read_word(reader, reader->solid, CHOICES(SOLID_NAMES),
                  row->from && reader->usual <= SOLID_BOX ? SOLID_TUBE : reader->usual, error);
    row->solid = (ShapeSolid)MAX(solid, 0);
    if (solid < 0 || !read_geometry(reader, row, error) || !read_look(reader, row, error))
        return false;
    row->continues = before && !g_strcmp0(row->name, before->name);
    for (int i = 0; i < 2 && row->continues; i++) {
        const ShapeRow *point = i ? before : row;
        row->continues = point->solid == SOLID_TUBE && !point->from && isnan(point->end[0]);
    }
    return true;
}

// Numbers go along a ramp, unless they are taken as categories; any other text is one.
static bool colour_by_column(const ShapeReader *reader, const Settings *settings, GArray *rows,
                             GError **error) {
    const double *values = reader->values ? (const double *)reader->values->data : NULL;
    bool categories = !values || settings_is(settings, "shapes.palette", "categories");
    bool diverging = settings_is(settings, "shapes.palette", "diverging");
    double low = INFINITY, high = -INFINITY;
    for (guint i = 0; values && i < rows->len; i++) {
        low = fmin(low, diverging ? -fabs(values[i]) : values[i]);
        high = fmax(high, diverging ? fabs(values[i]) : values[i]);
    }
    g_auto(GStrv) range = categories ? NULL : settings_list(settings, "shapes.colour_range");
    if (range && *range &&
        !(g_strv_length(range) == 2 && text_to_number(range[0], &low) &&
          text_to_number(range[1], &high) && low < high))
        return fail_input(
            error, settings_location(settings, "shapes.colour_range"),
            "shapes.colour_range needs two numbers, the lower first, such as [0, 1].");
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < rows->len; i++) {
        char *label = reader->labels->pdata[i];
        if (!label || (values && isnan(values[i])))
            continue;
        if (categories && !g_hash_table_contains(numbers, label))
            g_hash_table_insert(numbers, label, GUINT_TO_POINTER(g_hash_table_size(numbers)));
        g_array_index(rows, ShapeRow, i).colour = colour_from_hex(
            categories ? palette_category(GPOINTER_TO_UINT(g_hash_table_lookup(numbers, label)))
                       : palette_ramp(diverging, values[i], low, high));
    }
    return true;
}

static bool find_end(GHashTable *named, const ShapeRow *link, const char *name, double place[3],
                     GError **error) {
    const ShapeRow *end = g_hash_table_lookup(named, name);
    if (!end || end->from)
        return fail_input(error, link->where,
                          "no shape with a place of its own is named \"%s\". Check from and to.",
                          name);
    memcpy(place, end->at, sizeof end->at);
    return true;
}

static bool join_rows(GArray *rows, GError **error) {
    ShapeRow *first = (ShapeRow *)rows->data, *stop = first + rows->len;
    g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
    for (ShapeRow *row = first; row < stop; row++) {
        const ShapeRow *other = row->name ? g_hash_table_lookup(named, row->name) : NULL;
        if (other && !row->continues)
            return fail_input(error, row->where,
                              "line %d is named \"%s\" too. Rename one; only the points of a tube "
                              "share a name, in rows that follow each other.",
                              other->where.line, row->name);
        if (row->name && !other)
            g_hash_table_insert(named, (gpointer)row->name, row);
    }
    for (ShapeRow *row = first; row < stop; row++) {
        if (row->from && !(find_end(named, row, row->from, row->at, error) &&
                           find_end(named, row, row->to, row->end, error)))
            return false;
        if (row->solid == SOLID_TUBE && isnan(row->end[0]) && !row->continues &&
            !(row + 1 < stop && row[1].continues))
            return fail_input(error, row->where,
                              "the tube has only one point. Give it x2, y2 and z2, from and to, or "
                              "more rows with its name.");
    }
    return true;
}

GArray *shape_rows_read(Arena *arena, Table *table, const Settings *settings, GError **error) {
    ShapeReader reader = {arena, table, (ShapeSolid)settings_choice(settings, "shapes.shape"),
                          .labels = arena_pointers(arena),
                          .values = arena_list(arena, sizeof(double))};
    if (!find_columns(&reader, settings, error))
        return NULL;
    GArray *rows = arena_list(arena, sizeof(ShapeRow));
    GError *cause = NULL;
    for (ShapeRow row; !cause && table_next_row(table, &cause);)
        if (rows->len == MOST_ROWS)
            fail_input(&cause, table_location(table),
                       "the table passes the limit of %d rows. Thin it out, or use scenario "
                       "particles for points.",
                       MOST_ROWS);
        else if (read_row(&reader, &row,
                          rows->len ? &g_array_index(rows, ShapeRow, rows->len - 1) : NULL, &cause))
            g_array_append_val(rows, row);
    if (!cause && !rows->len)
        fail_input(&cause, table_location(table), "there are no shapes. Add a row for each.");
    if (cause) {
        g_propagate_error(error, cause);
        return NULL;
    }
    if (reader.coloured_by >= 0 && !colour_by_column(&reader, settings, rows, error))
        return NULL;
    return join_rows(rows, error) ? rows : NULL;
}
