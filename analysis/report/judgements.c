// The sections for tasks whose answers suit them: d′, directions, and a scale of preferences. An
// analysis that finds nothing to read adds nothing.
#include "analysis/report/groups.h"

#include "analysis/data/notes.h"

#include <math.h>

static void add_detection(Report *report, Arena *arena, const char *task) {
    Observations *trials = report_observations(report, arena, task, NULL, NULL, true);
    Findings *findings = trials ? detection_findings(trials, &(DetectionRequest){0}, NULL) : NULL;
    bool any = false;
    for (int row = 0; findings && row < findings->row_count; row++)
        any |= !isnan(findings_number(findings, row, "d_prime"));
    if (!any)
        return;
    page_section(report->page, arena_format(arena, "Sensitivity in %s", task));
    page_add(report->page, "<p>d′ says how well the two kinds of trial were told apart, whichever "
                           "answer a participant "
                           "favoured. A criterion above 0 favours “no” or “same”.</p>\n");
    report_findings(report, trials, findings, "dprime", "");
    report_comparison(report, trials, findings, "d_prime", NULL,
                      (Measure){.words = "sensitivity", .axis = "Sensitivity (d′)", .topic = task});
    report_comparison(report, trials, findings, "criterion", NULL,
                      (Measure){.words = "criterion", .axis = "Criterion (c)", .topic = task});
}

static void add_dial(Chart *chart, const ObservationGroup *group, double mean, double resultant) {
    int panel = chart_place(chart->panels, group->name);
    g_autofree ChartPoint *points = g_new(ChartPoint, group->count);
    // Steps of the golden ratio keep equal answers apart.
    for (int i = 0; i < group->count; i++)
        points[i] =
            (ChartPoint){group->rows[i].numbers[0], 0.96 - 0.22 * fmod(i * 0.6180339887, 1)};
    chart_add(chart, (ChartSeries){panel, 0, SERIES_RINGS, points, group->count});
    if (!isnan(mean))
        chart_add(chart, (ChartSeries){panel, 1, SERIES_CURVE,
                                       (ChartPoint[]){{mean, 0}, {mean, resultant}}, 2});
}

static void add_directions(Report *report, Arena *arena, const char *task) {
    Observations *trials = report_observations(report, arena, task, NULL, NULL, false);
    Findings *findings = trials ? direction_findings(trials, false, NULL) : NULL;
    if (!findings)
        return;
    page_section(report->page, arena_format(arena, "Directions in %s", task));
    Chart chart = chart_new(arena, (ChartFigure){.circular = true});
    for (int i = 0; i < trials->group_count; i++)
        add_dial(&chart, &trials->groups[i], findings_number(findings, i, "mean"),
                 findings_number(findings, i, "resultant"));
    chart_show(report, &chart, arena_format(arena, "%s: directions", task),
               "Each answer's bearing from the true direction, which is up. The line is their "
               "circular mean; it would reach the rim if all agreed.");
    report_findings(report, trials, findings, "directions", "");
    Observations *apart = report_observations(report, arena, task, NULL, NULL, true);
    findings = apart ? direction_findings(apart, false, NULL) : NULL;
    if (findings)
        report_comparison(report, apart, findings, "sd", NULL,
                          (Measure){.words = "circular SD",
                                    .axis = "Each participant's circular SD (degrees)",
                                    .topic = task});
}

static void add_scale(Report *report, Arena *arena, const char *task) {
    const int most_drawn = 60;
    Observations *trials = report_observations(report, arena, task, NULL, NULL, false);
    g_autoptr(GError) error = NULL;
    Findings *findings = trials ? scale_findings(trials, NULL, NULL, &error) : NULL;
    if (!trials || trials->group_count == 0)
        return;
    page_section(report->page, arena_format(arena, "Scale of the panes in %s", task));
    if (!findings) {
        page_add(report->page, "<p>Not scaled: the panes were not all compared with each other, "
                               "even indirectly, or there are too many.</p>\n");
        return;
    }
    page_add(report->page, "<p>Bradley–Terry scores, with mean 0. A lead of 1 means being chosen "
                           "in 73%% of the comparisons of two.</p>\n");
    PointRow *rows = arena_array(arena, PointRow, findings->row_count);
    int labels = (int)findings->label_names->len;
    for (int i = 0; i < findings->row_count; i++) {
        g_autoptr(GString) label = g_string_new(NULL);
        for (int j = 0; j < labels; j++)
            list_append(label, ", ", "%s", (const char *)findings->labels->pdata[i * labels + j]);
        rows[i] = (PointRow){
            arena_copy(arena, label->str), .mean = findings_number(findings, i, "score"),
            findings_number(findings, i, "ci_low"), findings_number(findings, i, "ci_high")};
    }
    if (findings->row_count <= most_drawn)
        page_figure(
            report->page,
            (Figure){.points = &(PointFigure){"Score (log worth)", rows, findings->row_count}},
            arena_format(arena, "%s: scale", task), "Each pane's score, with its 95% interval.");
    report_findings(report, trials, findings, "scale", "");
}

void report_judgements(Report *report) {
    for (int i = 0; i < report->study->task_count; i++) {
        g_autoptr(Arena) arena = arena_new();
        add_detection(report, arena, report->study->tasks[i].name);
        add_directions(report, arena, report->study->tasks[i].name);
        add_scale(report, arena, report->study->tasks[i].name);
    }
}
