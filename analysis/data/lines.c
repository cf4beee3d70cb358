#include "analysis/data/lines.h"

#include "base/text.h"

#include <math.h>

typedef struct {
    Aggregation *aggregation;
    int key;
    double *numbers; // of the key's levels; NaN for one that is no number or that nobody has
} LineFilling;

static int compare_other_keys(gconstpointer first, gconstpointer second, gpointer data) {
    const LineFilling *filling = data;
    const Aggregate *a = *(Aggregate *const *)first, *b = *(Aggregate *const *)second;
    int order = aggregate_compare(a, b, 0, filling->key);
    return order ? order
                 : aggregate_compare(a, b, filling->key + 1, filling->aggregation->key_count);
}

static int fill_line(const LineFilling *filling, Aggregate *const *points, int count) {
    Aggregation *aggregation = filling->aggregation;
    double mean_x = 0, mean_y = 0, squares = 0, products = 0;
    unsigned tasks = 0;
    for (int i = 0; i < count; i++) {
        mean_x += filling->numbers[points[i]->codes[filling->key]] / count;
        mean_y += aggregate_mean(aggregation, points[i]) / count;
        tasks |= points[i]->tasks;
    }
    for (int i = 0; i < count; i++) {
        double x = filling->numbers[points[i]->codes[filling->key]] - mean_x;
        squares += x * x;
        products += x * (aggregate_mean(aggregation, points[i]) - mean_y);
    }
    const char *texts[MOST_KEYS] = {0};
    for (int i = 0; i < aggregation->key_count; i++)
        texts[i] = key_level(&aggregation->keys[i], points[0]->codes[i]);
    const GroupKey *key = &aggregation->keys[filling->key];
    int filled = 0;
    for (int code = 0; code < (int)key->levels->len && squares > 0; code++) {
        if (isnan(filling->numbers[code]))
            continue;
        texts[filling->key] = key_level(key, code);
        Aggregate *entry = aggregation_find(aggregation, texts, 0);
        if (entry->count > 0)
            continue;
        aggregate_add(entry, mean_y + products / squares * (filling->numbers[code] - mean_x));
        entry->tasks = tasks;
        filled++;
    }
    return filled;
}

int aggregation_fill_from_lines(Aggregation *aggregation, const char *key_name) {
    int key = 0;
    while (key < aggregation->key_count && !g_str_equal(aggregation->keys[key].name, key_name))
        key++;
    // A pooled error has no single rows to fill in, and assembling refuses so many levels.
    if (key == aggregation->key_count || aggregation->pooled ||
        aggregation->keys[key].levels->len > MOST_GROUPS + 1)
        return 0;
    guint levels = aggregation->keys[key].levels->len;
    g_autofree double *numbers = g_new(double, levels);
    for (guint code = 0; code < levels; code++)
        numbers[code] = NAN;
    g_autoptr(GPtrArray) points = g_ptr_array_new();
    for (guint i = 0; i < aggregation->entries->len; i++) {
        Aggregate *entry = aggregation->entries->pdata[i];
        double number = 0;
        if (entry->count > 0 &&
            text_to_number(key_level(&aggregation->keys[key], entry->codes[key]), &number)) {
            numbers[entry->codes[key]] = number;
            g_ptr_array_add(points, entry);
        }
    }
    LineFilling filling = {aggregation, key, numbers};
    g_ptr_array_sort_with_data(points, compare_other_keys, &filling);
    Aggregate *const *all = (Aggregate *const *)points->pdata;
    int filled = 0;
    for (guint start = 0, end = 0; start < points->len; start = end) {
        while (end < points->len && compare_other_keys(&all[start], &all[end], &filling) == 0)
            end++;
        filled += fill_line(&filling, all + start, (int)(end - start));
    }
    return filled;
}
