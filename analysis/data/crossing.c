#include "analysis/data/dataset.h"

#include <stdlib.h>

static int compare_cells(const void *first, const void *second) {
    const Cell *a = first, *b = second;
    for (int i = 0; i < MOST_FACTORS; i++)
        if (a->level[i] != b->level[i])
            return a->level[i] - b->level[i];
    return 0;
}

int cells_make_distinct(Cell *cells, int count) {
    if (count > 0)
        qsort(cells, count, sizeof *cells, compare_cells);
    int distinct = 0;
    for (int i = 0; i < count; i++)
        if (distinct == 0 || compare_cells(&cells[i], &cells[distinct - 1]) != 0)
            cells[distinct++] = cells[i];
    return distinct;
}

int cells_find(const Cell *cells, int count, const Cell *cell) {
    const Cell *found = bsearch(cell, cells, count, sizeof *cells, compare_cells);
    return found ? (int)(found - cells) : -1;
}

char *cell_describe(const Dataset *data, const Cell *cell, FactorSet set) {
    GString *text = g_string_new(NULL);
    for (int i = 0; i < data->factor_count; i++)
        if (set_has(set, i))
            list_append(text, ", ", "%s = \"%s\"", data->factors[i].name,
                        data->factors[i].levels[cell->level[i]]);
    return g_string_free(text, FALSE);
}

// For each level of `inner`, its one level of `outer`; NULL if some level has several.
static int *map_to_outer(const Dataset *data, int inner, int outer) {
    g_autofree int *map = g_new0(int, data->factors[inner].level_count);
    for (int i = 0; i < data->cell_count; i++)
        map[data->cells[i].level[inner]] = data->cells[i].level[outer];
    for (int i = 0; i < data->cell_count; i++)
        if (map[data->cells[i].level[inner]] != data->cells[i].level[outer])
            return NULL;
    return g_steal_pointer(&map);
}

static bool find_nesting(Dataset *data, GError **error) {
    FactorSet involved = 0;
    for (int inner = data->between_count; inner < data->factor_count; inner++)
        for (int outer = data->between_count; outer < data->factor_count; outer++) {
            DataFactor *factor = &data->factors[inner];
            const DataFactor *other = &data->factors[outer];
            g_autofree int *map = inner == outer ? NULL : map_to_outer(data, inner, outer);
            if (!map)
                continue;
            if (factor->level_count == other->level_count)
                return fail_input(error, NOWHERE,
                                  "%s and %s always change together, so the other cells of the "
                                  "design are empty and their effects cannot be told apart. Name "
                                  "just one of them.",
                                  factor->name, other->name);
            if (set_has(involved, inner) || set_has(involved, outer))
                return fail_input(error, NOWHERE,
                                  "%s is nested in %s, and one of them in a third factor or the "
                                  "reverse. Move %s to --by.",
                                  factor->name, other->name, other->name);
            involved |= 1u << inner | 1u << outer;
            factor->outer = outer;
            factor->outer_level = g_steal_pointer(&map);
        }
    return true;
}

// Steps through every combination of levels. A nested factor brings its outer factor's level.
static bool find_absent(const Dataset *data, FactorSet set, const Cell *cells, int count,
                        Cell *absent) {
    for (int i = 0; i < data->factor_count; i++)
        if (data->factors[i].outer != NOT_NESTED)
            set &= ~(1u << data->factors[i].outer);
    *absent = (Cell){0};
    for (int moved = 0; moved >= 0;) {
        for (int i = 0; i < data->factor_count; i++)
            if (set_has(set, i) && data->factors[i].outer != NOT_NESTED)
                absent->level[data->factors[i].outer] =
                    data->factors[i].outer_level[absent->level[i]];
        if (cells_find(cells, count, absent) < 0)
            return true;
        for (moved = data->factor_count - 1; moved >= 0; moved--) {
            if (!set_has(set, moved))
                continue;
            if (++absent->level[moved] < data->factors[moved].level_count)
                break;
            absent->level[moved] = 0;
        }
    }
    return false;
}

bool crossing_check_cells(Dataset *data, GError **error) {
    Cell absent;
    if (!find_nesting(data, error))
        return false;
    if (!find_absent(data, dataset_within(data), data->cells, data->cell_count, &absent))
        return true;
    g_autofree char *name = cell_describe(data, &absent, dataset_within(data));
    return fail_input(error, NOWHERE,
                      "the cell %s is empty: nobody has a value in it. Check the levels' spelling, "
                      "leave a level out with --where, or split the analysis with --by.",
                      name);
}

bool crossing_check_groups(const Dataset *data, GError **error) {
    Cell absent;
    if (!find_absent(data, dataset_between(data), data->groups, data->group_count, &absent))
        return true;
    g_autofree char *name = cell_describe(data, &absent, dataset_between(data));
    return fail_input(error, NOWHERE,
                      "the cell %s is empty: no participant in it has complete data. Check the "
                      "levels' spelling, leave a level out with --where, or split the analysis "
                      "with --by.",
                      name);
}
