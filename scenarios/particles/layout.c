#include "scenarios/particles/layout.h"

#include "base/csv/cell_number.h"
#include "base/text.h"
#include "scenarios/particles/elements.h"
#include "scenarios/particles/lines.h"

#include <string.h>

// Differences of positions must still fit a float.
static const double LARGEST_NUMBER = 1e30;

static int find(const ColumnLayout *layout, const char *name) {
    return table_match_name(name, (const char *const *)layout->cloud->columns);
}

static int find_any(const ColumnLayout *layout, const char *const *names) {
    int column = -1;
    for (; column < 0 && *names; names++)
        column = find(layout, *names);
    return column;
}

// Returns how many of the first components there are.
static int find_components(const ColumnLayout *layout, const char *pattern, int *columns,
                           int most) {
    for (int i = 0; i < most; i++) {
        g_autofree char *name = g_strdup(pattern);
        g_strdelimit(name, "?", (char)('x' + i));
        columns[i] = find(layout, g_strdelimit(name, "#", (char)('0' + i)));
        if (columns[i] < 0)
            return i;
    }
    return most;
}

// A column itself, or else the parts of a vector: "v" stands for v:0, v:1... or vx, vy and vz.
static int find_wanted(ColumnLayout *layout, const char *name) {
    layout->wanted[0] = find(layout, name);
    if (layout->wanted[0] >= 0)
        return 1;
    g_autofree char *numbered = g_strconcat(name, ":#", NULL);
    g_autofree char *lettered = g_strconcat(name, "?", NULL);
    int count = find_components(layout, numbered, layout->wanted, MOST_COMPONENTS);
    count = count ? count : find_components(layout, lettered, layout->wanted, 3);
    return count > 1 ? count : 0;
}

ColumnLayout layout_start(Cloud *cloud, char **names) {
    static const char *const of_categories[] = {"type",  "species", "element", "symbol", "name",
                                                "chain", "residue", "mol",     NULL};
    g_strfreev(cloud->columns);
    cloud->columns = names;
    ColumnLayout layout = {cloud, {-1, -1, -1}, .atomic_numbers = true, .images = {-1, -1, -1}};
    layout_place(&layout, "?");
    layout.radius = find_any(&layout, (const char *[]){"radius", "radii", NULL});
    layout.diameter = layout.radius < 0 ? find(&layout, "diameter") : -1;
    layout.element = find_any(&layout, (const char *[]){"element", "species", "symbol", NULL});
    cloud->has_radii = layout.radius >= 0 || layout.diameter >= 0;
    for (int i = 0; cloud->wanted && cloud->wanted->names[i] && !layout.wanted_count; i++)
        layout.wanted_count = find_wanted(&layout, cloud->wanted->names[i]);
    cloud->categories =
        layout.wanted_count == 1 && (cloud->wanted->categories ||
                                     table_match_name(names[layout.wanted[0]], of_categories) >= 0);
    return layout;
}

bool layout_place(ColumnLayout *layout, const char *pattern) {
    return find_components(layout, pattern, layout->position, 3) == 3;
}

void layout_rewrap(ColumnLayout *layout) {
    int images[3];
    if (find_components(layout, "i?", images, 3) == 3)
        memcpy(layout->images, images, sizeof images);
}

bool layout_uses(const ColumnLayout *layout, int column) {
    bool used = column == layout->radius || column == layout->diameter || column == layout->element;
    for (int i = 0; i < 3; i++)
        used |= column == layout->position[i] || column == layout->images[i];
    for (int i = 0; i < layout->wanted_count; i++)
        used |= column == layout->wanted[i];
    return used;
}

void layout_name_components(GPtrArray *names, const char *name, int components) {
    for (int i = 0; i < components; i++)
        g_ptr_array_add(names, components > 1 ? g_strdup_printf("%s:%d", name, i) : g_strdup(name));
}

// NULL in a row of numbers.
static const char *row_text(const ParticleRow *row, int column) {
    return row->table ? table_text(row->table, column) : row->cells ? row->cells[column] : NULL;
}

// NaN for a missing value.
static bool row_number(const ColumnLayout *layout, const ParticleRow *row, int column,
                       double *number, GError **error) {
    if (row->table)
        return table_number(row->table, column, number, error);
    *number = row->numbers ? row->numbers[column] : NAN;
    if (row->numbers || !*row->cells[column] || word_to_number(row->cells[column], number))
        return true;
    return fail_input(error, row->where,
                      "%s is \"%s\", which is not a number. Write it like 1.5 or 2e-3.",
                      layout->cloud->columns[column], word_excerpt(row->cells[column]).text);
}

static bool row_length(const ColumnLayout *layout, const ParticleRow *row, int column,
                       double *number, GError **error) {
    if (!row_number(layout, row, column, number, error))
        return false;
    return fabs(*number) <= LARGEST_NUMBER ||
           fail_input(error, row->where,
                      "%s of particle %d is %s. Remove the particle, or check whether the "
                      "simulation diverged.",
                      layout->cloud->columns[column], cloud_count(layout->cloud) + 1,
                      isnan(*number) ? "missing or NaN" : "infinite or beyond 1e30");
}

static bool row_position(const ColumnLayout *layout, const ParticleRow *row, double position[3],
                         GError **error) {
    double given[3], images[3] = {0};
    for (int axis = 0; axis < 3; axis++)
        if (!row_length(layout, row, layout->position[axis], &given[axis], error) ||
            (layout->images[axis] >= 0 &&
             !row_length(layout, row, layout->images[axis], &images[axis], error)))
            return false;
    for (int axis = 0; axis < 3; axis++) {
        position[axis] = layout->scaled ? layout->corner[axis] : given[axis];
        for (int edge = 0; edge < 3; edge++)
            position[axis] +=
                ((layout->scaled ? given[edge] : 0) - images[edge]) * layout->edges[edge][axis];
        if (!(fabs(position[axis]) <= LARGEST_NUMBER))
            return fail_input(error, row->where,
                              "this particle lies beyond 1e30. Check the box's bounds.");
    }
    return true;
}

static bool row_radius(const ColumnLayout *layout, const ParticleRow *row, double *radius,
                       GError **error) {
    int column = MAX(layout->radius, layout->diameter);
    *radius = 0;
    if (column >= 0 && !row_length(layout, row, column, radius, error))
        return false;
    *radius /= layout->radius < 0 ? 2 : 1;
    return *radius >= 0 ||
           fail_input(error, row->where, "%s of particle %d is negative. Correct it.",
                      layout->cloud->columns[column], cloud_count(layout->cloud) + 1);
}

static int row_element(const ColumnLayout *layout, const ParticleRow *row) {
    if (layout->element < 0)
        return 0;
    const char *text = row_text(row, layout->element);
    double number = text ? NAN : row->numbers[layout->element];
    if (text && !(g_ascii_isdigit(*text) && text_to_number(text, &number)))
        return element_named(text);
    return layout->atomic_numbers ? element_numbered(number) : 0;
}

// Types are numbered from 1, and keep their colours whichever comes first in a file.
static double category_of(const ColumnLayout *layout, const ParticleRow *row) {
    const char *text = row_text(row, layout->wanted[0]);
    double number = text ? NAN : row->numbers[layout->wanted[0]];
    if (!text || (text_to_number(text, &number) && number == floor(number)))
        return number - 1;
    GHashTable *labels = layout->cloud->wanted->labels;
    gpointer category = NULL;
    if (!g_hash_table_lookup_extended(labels, text, NULL, &category)) {
        category = GINT_TO_POINTER(g_hash_table_size(labels));
        g_hash_table_insert(labels, g_strdup(text), category);
    }
    return GPOINTER_TO_INT(category);
}

static bool is_word(const char *text) {
    return text && !cell_is_missing(text) && !cell_number_parse(text, &(CellNumber){0}) &&
           !word_to_number(text, &(double){0});
}

static bool add_value(const ColumnLayout *layout, const ParticleRow *row, GError **error) {
    Cloud *cloud = layout->cloud;
    if (cloud_count(cloud) == 0 && layout->wanted_count == 1)
        cloud->categories |= is_word(row_text(row, layout->wanted[0]));
    double value = cloud->categories ? category_of(layout, row) : 0, squares = 0;
    for (int i = 0; !cloud->categories && i < layout->wanted_count; i++) {
        if (!row_number(layout, row, layout->wanted[i], &value, error))
            return false;
        squares += value * value;
    }
    value = layout->wanted_count > 1 ? sqrt(squares) : value;
    float kept = fabs(value) <= LARGEST_NUMBER ? (float)value : NAN;
    g_array_append_val(cloud->values, kept);
    return true;
}

bool layout_add_row(const ColumnLayout *layout, const ParticleRow *row, GError **error) {
    if (cloud_count(layout->cloud) == MOST_PARTICLES)
        return fail_input(error, row->where,
                          "this frame passes the limit of %d particles. Export a part of it.",
                          MOST_PARTICLES);
    double position[3], radius;
    if (!row_position(layout, row, position, error) || !row_radius(layout, row, &radius, error) ||
        (layout->wanted_count && !add_value(layout, row, error)))
        return false;
    cloud_add(layout->cloud, position, radius, row_element(layout, row));
    return true;
}
