#include "analysis/report/groups.h"

#include "analysis/data/notes.h"
#include "analysis/data/subsets.h"

#include <math.h>

enum {
    PANELS_A_FIGURE = 20,
    MOST_PANELS = 120,
    MOST_TABLE_ROWS = 200
};

Observations *report_observations(Report *report, Arena *arena, const char *task, const char *rule,
                                  const char *const *by, bool each_participant) {
    AnalysisQuery *query = arena_array(arena, AnalysisQuery, 1);
    const char **rules = arena_array(arena, const char *, 2);
    rules[0] = arena_format(arena, "task=%s", task);
    rules[1] = rule;
    *query = report_query(report, (AnalysisQuery){.by = by, .where = rules}, RESULTS_TRIALS);
    GError *error = NULL;
    Observations *observations = observations_open(report->input, query, each_participant, &error);
    page_fail(report->page, error);
    return arena_keep(arena, observations, (GDestroyNotify)observations_free);
}

Chart chart_new(Arena *arena, ChartFigure axes) {
    return (Chart){arena, arena_pointers(arena), arena_pointers(arena),
                   arena_list(arena, sizeof(ChartSeries)), axes};
}

int chart_place(GPtrArray *names, const char *name) {
    guint index = names->len;
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, &index))
        g_ptr_array_add(names, (gpointer)name);
    return (int)index;
}

void chart_add(Chart *chart, ChartSeries series) {
    series.points = arena_keep(chart->arena,
                               g_memdup2(series.points, series.count * sizeof(ChartPoint)), g_free);
    g_array_append_val(chart->series, series);
}

// Every figure gets all the series, so that all have the same axes.
void chart_show(Report *report, const Chart *chart, const char *name, const char *caption) {
    ChartFigure figure = chart->figure;
    figure.colours = (const char *const *)chart->colours->pdata;
    figure.colour_count = (int)chart->colours->len;
    figure.series_count = (int)chart->series->len;
    g_autofree ChartSeries *series =
        g_memdup2(chart->series->data, chart->series->len * sizeof *series);
    figure.series = series;
    int count = MIN((int)chart->panels->len, MOST_PANELS);
    for (int first = 0; first < count; first += PANELS_A_FIGURE) {
        figure.panels = (const char *const *)chart->panels->pdata + first;
        figure.panel_count = MIN(PANELS_A_FIGURE, count - first);
        page_figure(report->page, (Figure){.chart = &figure}, name, first ? "Continued." : caption);
        for (int i = 0; i < figure.series_count; i++)
            series[i].panel -= PANELS_A_FIGURE;
    }
    if (count < (int)chart->panels->len)
        page_add(report->page, "<p class=\"note\">Only the first %d of %u panels are drawn.</p>\n",
                 count, chart->panels->len);
}

double findings_number(const Findings *findings, int row, const char *quantity) {
    for (int i = 0; i < findings->quantity_count; i++)
        if (g_str_equal(findings->quantities[i].name, quantity))
            return g_array_index(findings->numbers, double, row * findings->quantity_count + i);
    return NAN;
}

// Keys go in the order of their roles. `sources` gets the place of each among the observations'.
static void add_keys(const Report *report, const Observations *observations,
                     Aggregation *aggregation, int *sources) {
    aggregation_add_key(aggregation, "participant", KEY_SUBJECT, false);
    for (KeyRole role = KEY_BETWEEN; role <= KEY_WITHIN; role++)
        for (int i = 0; i < report->study->factor_count; i++) {
            const FactorRecord *factor = &report->study->factors[i];
            int source = text_index(factor->name, observations->keys);
            if (source < 0 || factor->between != (role == KEY_BETWEEN))
                continue;
            sources[aggregation->key_count] = source;
            GroupKey *key = aggregation_add_key(aggregation, factor->name, role, true);
            for (const char *const *level = factor->levels; *level; level++)
                key_code(key, *level);
        }
}

void report_comparison(Report *report, const Observations *observations, const Findings *findings,
                       const char *quantity, const char *usable, Measure measure) {
    g_autoptr(Aggregation) aggregation = aggregation_new(measure.words);
    aggregation->simulated = observations->simulated;
    int sources[MOST_GROUPING_KEYS] = {0};
    add_keys(report, observations, aggregation, sources);
    for (int row = 0; row < findings->row_count; row++) {
        const char *levels[MOST_GROUPING_KEYS];
        for (int i = 0; i < aggregation->key_count; i++)
            levels[i] = observations->groups[row].labels[sources[i]];
        Aggregate *entry = aggregation_find(aggregation, levels, row + 1);
        double value = findings_number(findings, row, quantity);
        if (isfinite(value) && (!usable || findings_number(findings, row, usable) != 0))
            aggregate_add(entry, value);
    }
    g_autoptr(GPtrArray) notes = notes_new(), datasets = aggregation_datasets(aggregation, notes);
    Dataset *data = datasets->len ? datasets->pdata[0] : NULL;
    if (data && !data->problem)
        report_relabel(report, data);
    page_add(report->page, "<h4>%s</h4>\n", measure.axis);
    if (data)
        notes_add_all(notes, data->notes);
    if (data && !data->problem)
        measure_compare(report, data, &measure, notes);
    else
        page_add(report->page, "<p>Not analysed: %s</p>\n",
                 data ? data->problem : "nobody has a value.");
    page_sentences(report->page, notes, "note");
}

void report_findings(Report *report, const Observations *observations, const Findings *findings,
                     const char *command, const char *options) {
    if (findings->row_count <= MOST_TABLE_ROWS)
        page_table(report->page, findings);
    else
        page_add(report->page, "<p>The command below gives the table, which has %d rows.</p>\n",
                 findings->row_count);
    page_sentences(report->page, observations->notes, "note");
    g_autofree char *file = g_filename_display_basename(report->input->path);
    g_autoptr(GString) line = g_string_new(command);
    command_line_append(line, "", file);
    for (const char *const *rule = observations->query->where; *rule; rule++)
        command_line_append(line, "--where ", *rule);
    page_add(report->page, "<p class=\"command\">sightline-analyze %s %s</p>\n", line->str,
             options);
}
