#include "analysis/report/slopes.h"

#include "analysis/report/groups.h"
#include "base/text.h"

#include <math.h>

static const char *number_words(Report *report, double value) {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.3g", fabs(value));
    return arena_format(report->arena, "%s%s", value < 0 ? "−" : "", text);
}

// `cell` has one level of each other factor, and the slope as its last part.
static void add_line(Report *report, const Verdict *verdict, Contrast cell, const char *name,
                     Chart *chart, GString *caption) {
    const Estimator *estimator = &verdict->estimator;
    LevelWeights *last = &cell.parts[cell.count - 1], line = *last;
    int count = (int)g_strv_length((char **)line.levels);
    double slope = estimator_contrast(estimator, &cell).value, intercept = 0;
    g_autofree ChartPoint *points = g_new0(ChartPoint, count);
    ChartPoint ends[2] = {{INFINITY}, {-INFINITY}};
    for (int i = 0; i < count; i++) {
        const char *const level[] = {line.levels[i], NULL};
        const double whole = 1;
        *last = (LevelWeights){line.factor, level, &whole};
        text_to_number(line.levels[i], &points[i].x);
        double mean = estimator_contrast(estimator, &cell).value;
        points[i].y = estimator_shown(estimator, &cell, mean);
        intercept += (mean - slope * points[i].x) / count;
        ends[0].x = fmin(ends[0].x, points[i].x);
        ends[1].x = fmax(ends[1].x, points[i].x);
    }
    if (isnan(intercept))
        return;
    for (int i = 0; i < 2; i++)
        ends[i].y = estimator_shown(estimator, &cell, intercept + slope * ends[i].x);
    int colour = chart_place(chart->colours, name);
    chart_add(chart, (ChartSeries){0, colour, SERIES_DOTS, points, count});
    chart_add(chart, (ChartSeries){0, colour, SERIES_CURVE, ends, 2});
    g_string_append_printf(caption, " %s%s %s%s = %s %s %s × %s.", *name ? name : "The line is",
                           *name ? ":" : "", estimator->log ? "log " : "",
                           verdict->hypothesis->measure, number_words(report, intercept),
                           slope < 0 ? "−" : "+", number_words(report, fabs(slope)), line.factor);
}

// One for each combination of the levels in the parts from `part` on.
static void add_lines(Report *report, const Verdict *verdict, Contrast cell, int part,
                      const char *name, Chart *chart, GString *caption) {
    if (part >= MIN(cell.count, MOST_CONTRAST_FACTORS) - 1) {
        add_line(report, verdict, cell, name, chart, caption);
        return;
    }
    const LevelWeights *all = &verdict->hypothesis->contrast.parts[part];
    for (int i = 0; all->levels[i]; i++) {
        const char *const level[] = {all->levels[i], NULL};
        const double whole = 1;
        cell.parts[part] = (LevelWeights){all->factor, level, &whole};
        add_lines(report, verdict, cell, part + 1,
                  arena_format(report->arena, "%s%s%s", name, *name ? ", " : "",
                               report_label(report, *level)),
                  chart, caption);
    }
}

void slope_show(Report *report, const Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    const LevelWeights *slope = contrast_slope(&h->contrast);
    if (!slope || isnan(verdict->estimate.value))
        return;
    Chart chart = chart_new(report->arena,
                            (ChartFigure){report_label(report, slope->factor),
                                          measure_named(report, h->measure).axis, .log_y = h->log});
    chart_place(chart.panels, report_label(report, h->name));
    g_autoptr(GString) caption = g_string_new("Dots are the means of the participants' means.");
    add_lines(report, verdict, h->contrast, 0, "", &chart, caption);
    if (chart.series->len)
        chart_show(report, &chart, arena_format(report->arena, "%s: slope", h->name), caption->str);
}
