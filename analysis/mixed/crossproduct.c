#include "analysis/mixed/crossproduct.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_DENSE_COLUMNS = 12000, // their matrix takes 1.2 GB
    BLAS_ADVANTAGE = 16,        // over a loop that scatters, for the same operations
};

// Where a row's products of two groups' values go. A stride of 0 marks the lower triangle.
typedef struct Placement {
    guint32 at, stride;
} Placement;

bool levels_are_nested(const int *inner, int inner_levels, const int *outer, int rows) {
    g_autofree int *seen = g_new0(int, inner_levels);
    for (int i = 0; i < rows; i++) {
        if (seen[inner[i]] && seen[inner[i]] != outer[i] + 1)
            return false;
        seen[inner[i]] = outer[i] + 1;
    }
    return true;
}

// The factor whose blocks leave the least work. Marks the groups that are nested in it.
static int choose_leading(const Crossproduct *a, bool *leads) {
    g_autofree bool *nested = g_new0(bool, a->group_count);
    double least = G_MAXDOUBLE;
    int best = 0;
    for (int i = 0; i < a->group_count && !a->groups[i].fixed; i++) {
        double columns[2] = {0};
        for (int j = 0; j < a->group_count; j++) {
            const ColumnGroup *group = &a->groups[j];
            nested[j] = !group->fixed && (i == j || levels_are_nested(group->level, group->levels,
                                                                      a->groups[i].level, a->rows));
            columns[nested[j]] += (double)group->levels * group->width;
        }
        double size = columns[1] / a->groups[i].levels, rest = columns[0];
        double work = rest * rest * rest + columns[1] * rest * MIN(rest, a->rows) +
                      BLAS_ADVANTAGE * columns[1] * size * (size + rest);
        if (work < least) {
            least = work;
            best = i;
            memcpy(leads, nested, sizeof *leads * a->group_count);
        }
    }
    return best;
}

// The rows, level by level. Those of level l are order[ends[l]] up to order[ends[l + 1]].
typedef struct {
    int *order, *ends;
} SortedRows;

static SortedRows sort_rows(const ColumnGroup *group, int rows, Arena *arena) {
    SortedRows sorted = {arena_array(arena, int, rows), arena_array(arena, int, group->levels + 1)};
    for (int i = 0; i < rows; i++)
        sorted.ends[group->level[i] + 2]++;
    for (int level = 0; level < group->levels; level++)
        sorted.ends[level + 2] += sorted.ends[level + 1];
    for (int i = 0; i < rows; i++)
        sorted.order[sorted.ends[group->level[i] + 1]++] = i;
    return sorted;
}

typedef struct {
    const int *rows;
    int count;
} StripRows;

static int first_column(const ColumnGroup *group, int row) {
    return group->start[group->level[row]];
}

// Adds a strip for each level of `owner`, whose own columns are those of the marked groups.
static void add_strips(Crossproduct *a, int owner, const bool *marked, StripRows *rows_of,
                       Arena *scratch) {
    SortedRows sorted = sort_rows(&a->groups[owner], a->rows, scratch);
    for (int level = 0; level < a->groups[owner].levels; level++) {
        StripRows rows = {sorted.order + sorted.ends[level],
                          sorted.ends[level + 1] - sorted.ends[level]};
        Strip *strip = &a->strips[a->strip_count];
        strip->first = a->strip_count > 0 ? strip[-1].first + strip[-1].size : 0;
        rows_of[a->strip_count++] = rows;
        for (int g = 0; g < a->group_count; g++)
            for (int i = 0; i < rows.count && (marked ? marked[g] : g == owner); i++) {
                ColumnGroup *group = &a->groups[g];
                int *start = &group->start[group->level[rows.rows[i]]];
                if (*start >= 0)
                    continue;
                *start = strip->first + strip->size;
                for (int k = 0; k < group->width; k++)
                    a->group_of[strip->first + strip->size++] = group;
            }
    }
}

static int compare_columns(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

// `seen` holds, for each column, 1 + the last strip that reached it.
static void find_reach(Crossproduct *a, int index, StripRows rows, int *seen, int *found,
                       Arena *arena) {
    Strip *strip = &a->strips[index];
    for (const ColumnGroup *group = a->groups; group < a->groups + a->group_count; group++)
        for (int i = 0; i < rows.count; i++) {
            int column = first_column(group, rows.rows[i]);
            if (column < strip->first + strip->size || seen[column] == index + 1)
                continue;
            seen[column] = index + 1;
            for (int k = 0; k < group->width; k++)
                found[strip->reach++] = column + k - a->leading;
        }
    qsort(found, strip->reach, sizeof *found, compare_columns);
    strip->columns =
        memcpy(arena_array(arena, int, strip->reach), found, sizeof *found * strip->reach);
}

static void widen_if_dense(Crossproduct *a, Arena *arena) {
    double work = 0;
    for (const Strip *strip = a->strips; strip < a->strips + a->leading_strips; strip++)
        work += (double)strip->size * strip->reach * strip->reach;
    a->dense = BLAS_ADVANTAGE * work > (double)a->leading * a->trailing * a->trailing;
    int *all = arena_array(arena, int, a->trailing);
    for (int i = 0; i < a->trailing; i++)
        all[i] = i;
    for (Strip *strip = a->strips; a->dense && strip < a->strips + a->leading_strips; strip++) {
        strip->columns = all;
        strip->reach = a->trailing;
    }
}

static void place_rows(Crossproduct *a, const Strip *strip, StripRows rows, int *position) {
    int count = a->group_count, end = strip->first + strip->size;
    for (int i = 0; i < strip->reach; i++)
        position[strip->columns[i]] = i;
    for (const int *row = rows.rows; row < rows.rows + rows.count; row++)
        for (int g = 0; g < count; g++) {
            int down = first_column(&a->groups[g], *row) - strip->first;
            for (int h = 0; h < count && down >= 0 && down < strip->size; h++) {
                int column = first_column(&a->groups[h], *row);
                Placement *place = &a->placements[((size_t)*row * count + g) * count + h];
                if (column >= end)
                    *place = (Placement){strip->cross + (size_t)down * strip->reach +
                                             position[column - a->leading],
                                         strip->reach};
                else if (column >= strip->first)
                    *place =
                        (Placement){strip->own + (size_t)down * strip->size + column - strip->first,
                                    strip->size};
            }
        }
}

static bool lay_out(Crossproduct *a, const StripRows *rows_of, Arena *arena) {
    g_autofree int *seen = g_new0(int, a->leading + a->trailing + 1);
    g_autofree int *found = g_new0(int, a->trailing + 1);
    for (int i = 0; i < a->strip_count; i++)
        find_reach(a, i, rows_of[i], seen, found, arena);
    widen_if_dense(a, arena);
    // The cross matrices adjoin, so that dense ones make one matrix.
    for (Strip *strip = a->strips; strip < a->strips + a->strip_count; strip++) {
        strip->cross = a->value_count;
        a->value_count += (size_t)strip->size * strip->reach;
    }
    for (Strip *strip = a->strips; strip < a->strips + a->strip_count; strip++) {
        strip->own = a->value_count;
        a->value_count += (size_t)strip->size * strip->size;
    }
    if (a->value_count > (size_t)MOST_DENSE_COLUMNS * MOST_DENSE_COLUMNS)
        return false;
    a->values = arena_array(arena, double, a->value_count);
    a->placements =
        arena_array(arena, Placement, (size_t)a->rows * a->group_count * a->group_count);
    for (int i = 0; i < a->strip_count; i++)
        place_rows(a, &a->strips[i], rows_of[i], found);
    return true;
}

Crossproduct *crossproduct_new(const ColumnGroup *groups, int group_count, int rows, Arena *arena,
                               GError **error) {
    Crossproduct *a = arena_array(arena, Crossproduct, 1);
    *a = (Crossproduct){rows, group_count, arena_array(arena, ColumnGroup, group_count)};
    size_t columns = 0;
    int levels = 0;
    for (int g = 0; g < group_count; g++) {
        a->groups[g] = groups[g];
        a->groups[g].start = arena_array(arena, int, groups[g].levels);
        memset(a->groups[g].start, -1, sizeof(int) * groups[g].levels);
        columns += (size_t)groups[g].levels * groups[g].width;
        levels += groups[g].levels;
    }
    g_autoptr(Arena) scratch = arena_new();
    StripRows *rows_of = arena_array(scratch, StripRows, levels);
    bool *leads = arena_array(scratch, bool, group_count);
    a->strips = arena_array(arena, Strip, levels);
    a->group_of = arena_array(arena, const ColumnGroup *, columns);
    add_strips(a, choose_leading(a, leads), leads, rows_of, scratch);
    a->leading_strips = a->strip_count;
    a->leading = a->strips[a->strip_count - 1].first + a->strips[a->strip_count - 1].size;
    a->trailing = (int)columns - a->leading;
    for (int g = 0; g < group_count; g++)
        if (!leads[g])
            add_strips(a, g, NULL, rows_of, scratch);
    if (a->trailing <= MOST_DENSE_COLUMNS && lay_out(a, rows_of, arena))
        return a;
    fail_input(error, NOWHERE,
               "the model is too large: besides those of its largest grouping factor it has %d "
               "coefficients, and the limit is about %d. Give it fewer random effects.",
               a->trailing, MOST_DENSE_COLUMNS);
    return NULL;
}

static void add_products(Crossproduct *a, int g, int h, const double *weights) {
    const ColumnGroup *down = &a->groups[g], *across = &a->groups[h];
    const Placement *place = &a->placements[g * a->group_count + h];
    for (size_t i = 0; i < (size_t)a->rows; i++, place += a->group_count * a->group_count) {
        const double *restrict right = across->values + i * across->width;
        for (int j = 0; j < down->width && place->stride; j++) {
            double left = down->values[i * down->width + j] * (weights ? weights[i] : 1);
            double *restrict sums = a->values + place->at + (size_t)j * place->stride;
            for (int k = 0; k < across->width; k++)
                sums[k] += left * right[k];
        }
    }
}

void crossproduct_fill(Crossproduct *a, const double *weights) {
    memset(a->values, 0, sizeof *a->values * a->value_count);
    for (int g = 0; g < a->group_count; g++)
        for (int h = 0; h < a->group_count && (weights || !a->groups[g].fixed); h++)
            add_products(a, g, h, weights);
    const Strip *last = &a->strips[a->strip_count - 1];
    for (int i = 0; i < last->size && !weights && a->group_of[last->first]->fixed; i++)
        a->values[last->own + (size_t)i * last->size + i] = 1;
}

void crossproduct_row_forms(const Crossproduct *a, const double *b, double *forms) {
    const Placement *place = a->placements;
    int count = a->group_count;
    for (size_t i = 0; i < (size_t)a->rows; i++) {
        forms[i] = 0;
        for (int g = 0; g < count; g++)
            for (int h = 0; h < count; h++, place++) {
                const ColumnGroup *down = &a->groups[g], *across = &a->groups[h];
                double sum = 0;
                for (int j = 0; j < down->width && place->stride; j++)
                    for (int k = 0; k < across->width; k++)
                        sum += down->values[i * down->width + j] *
                               across->values[i * across->width + k] *
                               b[place->at + (size_t)j * place->stride + k];
                forms[i] += a->placements[(i * count + h) * count + g].stride ? sum : 2 * sum;
            }
    }
}

void crossproduct_multiply(const Crossproduct *a, const double *vector, double *product) {
    memset(product, 0, sizeof *product * (a->leading + a->trailing));
    const double *trailing = vector + a->leading;
    for (const Strip *strip = a->strips; strip < a->strips + a->strip_count; strip++)
        for (int i = 0; i < strip->size; i++) {
            const double *own = a->values + strip->own + (size_t)i * strip->size;
            const double *cross = a->values + strip->cross + (size_t)i * strip->reach;
            double sum = 0, value = vector[strip->first + i];
            for (int j = 0; j < strip->size; j++)
                sum += own[j] * vector[strip->first + j];
            for (int j = 0; j < strip->reach; j++) {
                sum += cross[j] * trailing[strip->columns[j]];
                product[a->leading + strip->columns[j]] += cross[j] * value;
            }
            product[strip->first + i] += sum;
        }
}

void columns_add_product(const Crossproduct *a, const double *coefficients, double *rows) {
    for (const ColumnGroup *group = a->groups; group < a->groups + a->group_count; group++)
        for (int i = 0; i < a->rows; i++)
            for (int k = 0; k < group->width; k++)
                rows[i] += group->values[(size_t)i * group->width + k] *
                           coefficients[first_column(group, i) + k];
}

void columns_sum(const Crossproduct *a, const double *rows, double *sums) {
    memset(sums, 0, sizeof *sums * (a->leading + a->trailing));
    for (const ColumnGroup *group = a->groups; group < a->groups + a->group_count; group++)
        for (int i = 0; i < a->rows; i++)
            for (int k = 0; k < group->width; k++)
                sums[first_column(group, i) + k] +=
                    group->values[(size_t)i * group->width + k] * rows[i];
}
