// The conditions' means, in a figure and a table, with intervals that the measure can lie in.
#include "analysis/report/measure.h"

#include <math.h>

static Bounds bounds_of(const Dataset *data, const Measure *measure) {
    Bounds bounds = dataset_bounds(data, measure->proportion);
    if (measure->range.low < measure->range.high)
        bounds = (Bounds){measure->range.low, measure->range.high};
    return bounds;
}

static Range own_interval(Descriptives found, Bounds bounds) {
    Summary summary = found.summary;
    return mean_interval(
        (Estimate){summary.mean, summary.deviation / sqrt(summary.count), summary.count - 1},
        bounds);
}

// Within-subject intervals assume that all conditions vary alike. Where they do not, as at a
// ceiling or with skewed times, those intervals leave the bounds, and none is shown.
static bool suits_within(const Dataset *data, Bounds bounds) {
    bool suits = data->cell_count > 1 && !bounds.proportion;
    for (int i = 0; suits && i < data->group_count * data->cell_count; i++) {
        Descriptives found = describe_condition(data, i / data->cell_count, i % data->cell_count);
        suits = !(found.summary.mean - found.within_margin < bounds.least ||
                  found.summary.mean + found.within_margin > bounds.most);
    }
    return suits;
}

static Range within_interval(Descriptives found) {
    return (Range){found.summary.mean - found.within_margin,
                   found.summary.mean + found.within_margin};
}

// The cell in a row of the figure. The first within factor is usually the one under study, so its
// levels come next to each other.
static int cell_in_row(const Dataset *data, int row) {
    int levels = data->cell_count > 1 ? data->factors[data->between_count].level_count : 1;
    for (int i = 0; i < data->factor_count; i++)
        if (data->factors[i].outer != NOT_NESTED)
            return row;
    return row % levels * (data->cell_count / levels) + row / levels;
}

void measure_figure(Report *report, const Dataset *data, const Measure *measure) {
    int count = data->group_count * data->cell_count;
    Bounds bounds = bounds_of(data, measure);
    bool within = suits_within(data, bounds);
    g_autofree PointRow *rows = g_new(PointRow, count);
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++) {
        int group = i / data->cell_count, cell = cell_in_row(data, i % data->cell_count), size = 0;
        double *values = g_new(double, data->group_sizes[group]);
        for (int subject = 0; subject < data->subject_count; subject++)
            if (data->group_of[subject] == group)
                values[size++] = dataset_value(data, subject, cell);
        Cell condition = dataset_condition(data, group, cell);
        char *label = dataset_label(data, &condition, dataset_between(data) | dataset_within(data));
        Descriptives found = describe_condition(data, group, cell);
        Range range = within ? within_interval(found) : own_interval(found, bounds);
        // The colours are the levels of the first within factor, or else of the first between one.
        int level = condition.level[data->cell_count > 1 ? data->between_count : 0];
        bool joined = data->cell_count > 1 && i > 0 && level == rows[i - 1].colour + 1;
        rows[i] = (PointRow){label,     level,      size,  values, found.summary.mean,
                             range.low, range.high, joined};
        g_ptr_array_add(owned, label);
        g_ptr_array_add(owned, values);
    }
    g_autofree char *factors =
        dataset_term(data, dataset_between(data) | dataset_within(data), " × ");
    g_autofree char *name = g_strdup_printf("%s: %s", measure->topic, measure->words);
    g_autofree char *caption = g_strdup_printf(
        "%s (%s)%s%s, n = %d. Dots are participants and diamonds are means%s.", measure->words,
        report_label(report, measure->topic), *factors ? " by " : "", factors, data->subject_count,
        data->subject_count <= data->group_count ? ""
        : within                                 ? ", with 95% within-subject intervals"
                                                 : ", with 95% intervals");
    *caption = g_ascii_toupper(*caption);
    PointFigure points = {measure->axis, rows, count, measure->proportion};
    page_figure(report->page, (Figure){.points = &points}, name, caption);
}

void measure_means(Report *report, const Dataset *data, const Measure *measure) {
    g_autoptr(Findings) table = descriptives_new(data);
    Bounds bounds = bounds_of(data, measure);
    bool within = suits_within(data, bounds);
    for (int group = 0; group < data->group_count; group++)
        for (int cell = 0; cell < data->cell_count; cell++) {
            Descriptives found = describe_condition(data, group, cell);
            descriptives_add(table, group, cell, found, own_interval(found, bounds),
                             within ? within_interval(found) : (Range){NAN, NAN});
        }
    page_table(report->page, table);
}
