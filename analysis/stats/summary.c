#include "analysis/stats/summary.h"

#include "analysis/stats/distributions.h"
#include "base/numbers.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

Summary summarise(const double *values, int count) {
    // Sums start from the first value, so that equal values give exactly no deviation.
    double sum = 0, squares = 0;
    for (int i = 0; i < count; i++)
        sum += values[i] - values[0];
    double mean = count > 0 ? values[0] + sum / count : NAN;
    for (int i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return (Summary){count, mean, count > 1 ? sqrt(squares / (count - 1)) : NAN};
}

// Half the width of the mean's 95% confidence interval.
static double summary_margin(Summary summary) {
    if (summary.count < 2)
        return NAN;
    return t_critical(summary.count - 1) * summary.deviation / sqrt(summary.count);
}

// NaN sorts last.
static int compare_numbers(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return isunordered(a, b) ? !!isnan(a) - !!isnan(b) : (a > b) - (a < b);
}

void sort_numbers(double *values, int count) {
    qsort(values, count, sizeof *values, compare_numbers);
}

typedef struct {
    double value; // first, so that compare_numbers reads it
    int index;
} IndexedValue;

static IndexedValue *sorted_places(const double *values, int count) {
    IndexedValue *places = g_new(IndexedValue, count + 1);
    for (int i = 0; i < count; i++)
        places[i] = (IndexedValue){values[i], i};
    qsort(places, count, sizeof *places, compare_numbers);
    return places;
}

double rank_numbers(double *values, int count, double resolution) {
    g_autofree IndexedValue *places = sorted_places(values, count);
    double ties = 0;
    for (int start = 0, end = 0; start < count; start = end) {
        for (end++; end < count && places[end].value - places[start].value <= resolution;)
            end++;
        for (int i = start; i < end; i++)
            values[places[i].index] = (start + end + 1) / 2.0;
        ties += pow(end - start, 3) - (end - start);
    }
    return ties;
}

void adjust_holm(double *p, int count) {
    g_autofree IndexedValue *places = sorted_places(p, count);
    double running = 0;
    for (int i = 0; i < count && !isnan(places[i].value); i++) {
        running = fmax(running, fmin(1, places[i].value * (count - i)));
        p[places[i].index] = running;
    }
}

Descriptives describe_condition(const Dataset *data, int group, int cell) {
    int count = 0, cells = data->cell_count;
    g_autofree double *values = g_new(double, data->group_sizes[group]);
    g_autofree double *centred = g_new(double, data->group_sizes[group]);
    for (int i = 0; i < data->subject_count; i++)
        if (data->group_of[i] == group) {
            values[count] = dataset_value(data, i, cell);
            centred[count] =
                values[count] - summarise(data->values + (size_t)i * cells, cells).mean;
            count++;
        }
    Summary summary = summarise(values, count);
    // Removing each participant's mean shrinks the variance by (cells - 1) / cells.
    double within_margin =
        cells > 1 ? summary_margin(summarise(centred, count)) * sqrt(cells / (cells - 1.0)) : NAN;
    return (Descriptives){summary,
                          summary_margin(summary),
                          within_margin,
                          numbers_quantile(values, count, 0.5),
                          numbers_quantile(values, count, 0.25),
                          numbers_quantile(values, count, 0.75),
                          numbers_quantile(values, count, 0),
                          numbers_quantile(values, count, 1)};
}
