#include "analysis/stats/descriptives.h"

#include "base/numbers.h"

#include <math.h>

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
