#include "analysis/data/parts.h"

#include "analysis/data/assemble.h"
#include "analysis/data/notes.h"

#include <string.h>

static int end_of_split(const Tally *tally) {
    int end = 1;
    while (end < tally->key_count && tally->keys[end].role == KEY_BY)
        end++;
    return end;
}

// By part, then by the participant's name, so that the order of rows leaves no trace.
static int compare_for_assembly(gconstpointer first, gconstpointer second, gpointer data) {
    const Tally *tally = data;
    const Entry *a = *(Entry *const *)first, *b = *(Entry *const *)second;
    int order = entry_compare(a, b, 1, end_of_split(tally));
    if (order != 0 || a->codes[0] == b->codes[0])
        return order;
    const char *name_a = key_level(tally->keys, a->codes[0]);
    const char *name_b = key_level(tally->keys, b->codes[0]);
    size_t length_a = strlen(name_a), length_b = strlen(name_b);
    return length_a == length_b ? strcmp(name_a, name_b) : length_a < length_b ? -1 : 1;
}

GPtrArray *tally_datasets(Tally *tally, GPtrArray *notes) {
    g_ptr_array_sort_with_data(tally->entries, compare_for_assembly, tally);
    GPtrArray *datasets = g_ptr_array_new_with_free_func((GDestroyNotify)dataset_free);
    Entry **entries = (Entry **)tally->entries->pdata;
    for (guint start = 0, end = 0; start < tally->entries->len; start = end) {
        bool valued = false;
        for (; end < tally->entries->len &&
               entry_compare(entries[start], entries[end], 1, end_of_split(tally)) == 0;
             end++)
            valued |= entries[end]->count > 0;
        Dataset *dataset = assemble_dataset(tally, entries + start, (int)(end - start));
        if (valued) {
            g_ptr_array_add(datasets, dataset);
            continue;
        }
        if (dataset->by_count > 0)
            notes_add(notes, "There is no %s for %s.", tally->measure, dataset->part);
        dataset_free(dataset);
    }
    return datasets;
}

Dataset *tally_only_dataset(Tally *tally) {
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(GPtrArray) datasets = tally_datasets(tally, notes);
    bool usable = datasets->len > 0 && !((Dataset *)datasets->pdata[0])->problem;
    return usable ? g_ptr_array_steal_index(datasets, 0) : NULL;
}
