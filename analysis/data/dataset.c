#include "analysis/data/dataset.h"

#include "base/text.h"

#include <math.h>

void dataset_free(Dataset *data) {
    for (int i = 0; i < data->factor_count; i++) {
        g_free(data->factors[i].levels);
        g_free(data->factors[i].outer_level);
    }
    g_ptr_array_unref(data->notes);
    g_free(data->groups);
    g_free(data->cells);
    g_free(data->group_sizes);
    g_free(data->group_of);
    g_free(data->values);
    g_string_chunk_free(data->texts);
    g_free(data);
}

FactorSet dataset_between(const Dataset *data) {
    return (1u << data->between_count) - 1;
}

FactorSet dataset_within(const Dataset *data) {
    return (1u << data->factor_count) - 1 - dataset_between(data);
}

Cell dataset_condition(const Dataset *data, int group, int cell) {
    Cell condition = data->cells[cell];
    for (int i = 0; i < data->between_count; i++)
        condition.level[i] = data->groups[group].level[i];
    return condition;
}

char *dataset_label(const Dataset *data, const Cell *cell, FactorSet set) {
    GString *label = g_string_new(NULL);
    for (int i = 0; i < data->factor_count; i++)
        if (set_has(set, i))
            list_append(label, ", ", "%s", data->factors[i].levels[cell->level[i]]);
    return g_string_free(label, FALSE);
}

char *dataset_term(const Dataset *data, FactorSet set, const char *separator) {
    GString *term = g_string_new(NULL);
    for (int i = 0; i < data->factor_count; i++) {
        const DataFactor *factor = &data->factors[i];
        if (set_has(set, i))
            list_append(term, separator, "%s", factor->name);
        if (set_has(set, i) && factor->outer != NOT_NESTED && !set_has(set, factor->outer))
            g_string_append_printf(term, "(%s)", data->factors[factor->outer].name);
    }
    return g_string_free(term, FALSE);
}

double dataset_resolution(const Dataset *data) {
    double largest = 0;
    for (size_t i = 0; i < (size_t)data->subject_count * data->cell_count; i++)
        largest = fmax(largest, fabs(data->values[i]));
    return largest * 1e-13;
}

bool dataset_check_testable(const Dataset *data, GError **error) {
    if (data->factor_count == 0)
        return fail_input(error, NOWHERE,
                          "there is no factor with two levels to compare. Name one with --within "
                          "or --between.");
    if (data->subject_count <= data->group_count)
        return fail_input(error, NOWHERE,
                          "there %s, which leaves no degrees of freedom for error. A test needs "
                          "more participants.",
                          data->group_count > 1 ? "is only one participant in each group"
                                                : "is only one participant with complete data");
    double resolution = dataset_resolution(data);
    for (size_t i = 1; i < (size_t)data->subject_count * data->cell_count; i++)
        if (fabs(data->values[i] - data->values[0]) > resolution)
            return true;
    return fail_input(error, NOWHERE,
                      "%s has zero variance: it is %s for every participant in every condition. "
                      "There is nothing to test.",
                      data->measure, number_text(data->values[0]).text);
}
