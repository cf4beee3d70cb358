#include "analysis/data/subsets.h"

#include "base/text.h"

#include <string.h>

static int end_of_split(const Aggregation *aggregation) {
    int end = 1;
    while (end < aggregation->key_count && aggregation->keys[end].role == KEY_BY)
        end++;
    return end;
}

// By part, then by the participant's name, so that the order of rows leaves no trace.
static int compare_for_assembly(gconstpointer first, gconstpointer second, gpointer data) {
    const Aggregation *aggregation = data;
    const Aggregate *a = *(Aggregate *const *)first, *b = *(Aggregate *const *)second;
    int order = aggregate_compare(a, b, 1, end_of_split(aggregation));
    if (order != 0 || a->codes[0] == b->codes[0])
        return order;
    const char *name_a = key_level(aggregation->keys, a->codes[0]);
    const char *name_b = key_level(aggregation->keys, b->codes[0]);
    size_t length_a = strlen(name_a), length_b = strlen(name_b);
    return length_a == length_b ? strcmp(name_a, name_b) : length_a < length_b ? -1 : 1;
}

GPtrArray *aggregation_datasets(Aggregation *aggregation, GPtrArray *notes) {
    g_ptr_array_sort_with_data(aggregation->entries, compare_for_assembly, aggregation);
    GPtrArray *datasets = g_ptr_array_new_with_free_func((GDestroyNotify)dataset_free);
    Aggregate **entries = (Aggregate **)aggregation->entries->pdata;
    for (guint start = 0, end = 0; start < aggregation->entries->len; start = end) {
        bool valued = false;
        for (; end < aggregation->entries->len &&
               aggregate_compare(entries[start], entries[end], 1, end_of_split(aggregation)) == 0;
             end++)
            valued |= entries[end]->count > 0;
        Dataset *dataset = assemble_dataset(aggregation, entries + start, (int)(end - start));
        if (valued) {
            g_ptr_array_add(datasets, dataset);
            continue;
        }
        if (notes && dataset->by_count > 0)
            notes_add(notes, "There is no %s for %s.", aggregation->measure, dataset->part);
        dataset_free(dataset);
    }
    return datasets;
}

Dataset *aggregation_only_dataset(Aggregation *aggregation) {
    g_autoptr(GPtrArray) datasets = aggregation_datasets(aggregation, NULL);
    bool usable = datasets->len > 0 && !((Dataset *)datasets->pdata[0])->problem;
    return usable ? g_ptr_array_steal_index(datasets, 0) : NULL;
}

static void add_factor_key(Aggregation *aggregation, const DataFactor *factor, KeyRole role) {
    GroupKey *key = aggregation_add_key(aggregation, factor->name, role, true);
    for (int i = 0; i < factor->level_count; i++)
        key_code(key, factor->levels[i]);
}

// Sums the values again, with one factor left out. Assembling that finds
// the design that remains, nesting included.
static Aggregation *regroup(const Dataset *data, int factor) {
    Aggregation *aggregation = aggregation_new(data->measure);
    aggregation->simulated = data->simulated;
    aggregation_add_key(aggregation, "participant", KEY_SUBJECT, false);
    const char *texts[MOST_KEYS] = {0};
    for (int i = 0; i < data->by_count; i++) {
        texts[aggregation->key_count] = data->by_levels[i];
        aggregation_add_key(aggregation, data->by_names[i], KEY_BY, false);
    }
    int first = aggregation->key_count, factor_of[MOST_KEYS] = {0};
    for (int i = 0; i < data->factor_count; i++)
        if (i != factor) {
            factor_of[aggregation->key_count] = i;
            add_factor_key(aggregation, &data->factors[i],
                           i < data->between_count ? KEY_BETWEEN : KEY_WITHIN);
        }
    for (int subject = 0; subject < data->subject_count; subject++) {
        NumberText name = number_text(subject);
        texts[0] = name.text;
        for (int cell = 0; cell < data->cell_count; cell++) {
            Cell condition = dataset_condition(data, data->group_of[subject], cell);
            for (int key = first; key < aggregation->key_count; key++)
                texts[key] = data->factors[factor_of[key]].levels[condition.level[factor_of[key]]];
            aggregate_add(aggregation_find(aggregation, texts, 0),
                          dataset_value(data, subject, cell));
        }
    }
    return aggregation;
}

Dataset *dataset_average_last(const Dataset *data) {
    g_autoptr(Aggregation) aggregation = regroup(data, data->factor_count - 1);
    g_autoptr(GPtrArray) datasets = aggregation_datasets(aggregation, NULL);
    Dataset *averaged = g_ptr_array_steal_index(datasets, 0);
    // What there is to say concerns the rows, which only the first aggregation saw.
    g_ptr_array_set_size(averaged->notes, 0);
    notes_add_all(averaged->notes, data->notes);
    averaged->changing_tasks = data->changing_tasks & ~(1u << (data->factor_count - 1));
    return averaged;
}
