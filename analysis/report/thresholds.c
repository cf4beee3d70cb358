// The section on thresholds: the staircases' tracks, and the curves from them or from constant
// stimuli.
#include "analysis/report/groups.h"

#include "analysis/data/notes.h"
#include "db/read/tracks.h"

#include <math.h>
#include <string.h>

enum {
    CURVE_SEGMENTS = 80,
    REPORT_RESAMPLES = 400,
    // Of a setting or a variable that is taken for the intensity of constant stimuli.
    FEWEST_LEVELS = 4,
    MOST_LEVELS = 40
};

typedef struct {
    Report *report;
    Arena *arena;
    bool begun;
} ThresholdSection;

static void add_heading(ThresholdSection *section, const char *title) {
    if (!section->begun)
        page_section(section->report->page, "Thresholds");
    section->begun = true;
    page_add(section->report->page, "<h3>%s</h3>\n", title);
}

static bool read_track_trial(Observations *observations, Observation *row, G_GNUC_UNUSED void *data,
                             G_GNUC_UNUSED GError **error) {
    RowSource *source = observations->source;
    const char *column =
        *source_cell(source, STAIRCASE_SHOWN) ? STAIRCASE_SHOWN : "staircase_value";
    row->numbers[0] = report_number(source, source_find(source, column));
    row->numbers[1] = g_str_equal(source_cell(source, "correct"), "1");
    return !isnan(row->numbers[0]);
}

typedef struct {
    double threshold;
    const char *problem;
} TrackOutcome;

// Keyed as the groups of add_tracks are named.
static GHashTable *read_outcomes(ThresholdSection *section, const char *task,
                                 const char *const *keys) {
    GHashTable *outcomes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(RowSource) source = report_open(section->report, RESULTS_THRESHOLDS);
    while (source && report_next(section->report, source)) {
        if (!g_str_equal(source_cell(source, "task"), task))
            continue;
        GString *name = g_string_new(NULL);
        for (const char *const *key = keys; *key; key++)
            list_append(name, ", ", "%s", source_cell(source, *key));
        TrackOutcome outcome = {report_number(source, source_find(source, "threshold")),
                                report_text(section->report, source, "track_problem")};
        g_hash_table_insert(outcomes, g_string_free(name, FALSE),
                            g_memdup2(&outcome, sizeof outcome));
    }
    return outcomes;
}

static void add_track(Chart *chart, const ObservationGroup *group, int keys,
                      const TrackOutcome *outcome) {
    g_autoptr(GString) title = g_string_new(NULL);
    for (int i = 0; i < keys - 1; i++)
        list_append(title, ", ", "%s", group->labels[i]);
    // A marked track has a panel of its own, whose title says why.
    if (!outcome || *outcome->problem)
        g_string_append_printf(title, ": %s", outcome ? outcome->problem : "unfinished");
    ChartSeries series = {chart_place(chart->panels, arena_copy(chart->arena, title->str)),
                          chart_place(chart->colours, group->labels[keys - 1])};
    g_autofree ChartPoint *points = g_new(ChartPoint, group->count + 2);
    series.points = points;
    for (series.style = SERIES_LINE; series.style <= SERIES_RINGS; series.style++) {
        series.count = 0;
        for (int i = 0; i < group->count; i++)
            if (series.style == SERIES_LINE ||
                (series.style == SERIES_DOTS) == (group->rows[i].numbers[1] > 0))
                points[series.count++] = (ChartPoint){i + 1, group->rows[i].numbers[0]};
        chart_add(chart, series);
    }
    if (outcome && !*outcome->problem && !isnan(outcome->threshold))
        chart_add(chart, (ChartSeries){series.panel, series.colour, SERIES_DASHES,
                                       (ChartPoint[]){{1, outcome->threshold},
                                                      {group->count, outcome->threshold}},
                                       2});
}

static void add_tracks(ThresholdSection *section, const char *task, const char *rule,
                       const StoredStaircase *staircase) {
    const StudyRecord *study = section->report->study;
    const char **keys = arena_array(section->arena, const char *, study->factor_count + 2);
    keys[0] = "participant";
    for (int i = 0; i < study->factor_count; i++)
        keys[i + 1] = study->factors[i].name;
    keys[study->factor_count + 1] = "staircase";
    Observations *trials =
        report_observations(section->report, section->arena, task, rule, keys, true);
    if (!trials || !observations_read(trials, read_track_trial, NULL, "a value", NULL))
        return;
    g_autoptr(GHashTable) outcomes = read_outcomes(section, task, keys);
    Chart chart =
        chart_new(section->arena, (ChartFigure){"Trial of the staircase", staircase->setting,
                                                .log_y = staircase->logarithmic});
    for (int i = 0; i < trials->group_count; i++)
        add_track(&chart, &trials->groups[i], trials->key_count,
                  g_hash_table_lookup(outcomes, trials->groups[i].name));
    page_add(section->report->page, "<h4>Tracks</h4>\n");
    chart_show(section->report, &chart, arena_format(section->arena, "%s: tracks", task),
               "What each trial showed. Dots are right answers, and rings wrong ones or time-outs. "
               "A dashed line is the "
               "threshold. A track without one is left out, for the reason in its title.");
}

static void add_curve(Chart *chart, const ObservationGroup *group, const GroupCurve *fitted) {
    const CurveModel *model = &fitted->model;
    ChartSeries series = {
        chart_place(chart->panels, group->labels[0]),
        chart_place(chart->colours,
                    group->labels[1] ? group->name + strlen(group->labels[0]) + 2 : ""),
        SERIES_DOTS};
    g_autofree CurvePoint *bins = g_new(CurvePoint, fitted->count);
    g_autofree ChartPoint *points = g_new(ChartPoint, MAX(fitted->count, CURVE_SEGMENTS + 1));
    series.points = points;
    series.count = curve_bins(model, fitted->points, fitted->count, bins);
    for (int i = 0; i < series.count; i++)
        points[i] = (ChartPoint){bins[i].intensity, bins[i].successes / bins[i].trials};
    chart_add(chart, series);
    if (isnan(fitted->curve.slope))
        return;
    double low = fitted->points[0].intensity, high = fitted->points[fitted->count - 1].intensity;
    for (int i = 0; i <= CURVE_SEGMENTS; i++) {
        double share = (double)i / CURVE_SEGMENTS;
        double x = model->logarithmic ? low * pow(high / low, share) : low + (high - low) * share;
        points[i] = (ChartPoint){x, curve_share(model, &fitted->curve, x)};
    }
    chart_add(chart,
              (ChartSeries){series.panel, series.colour, SERIES_CURVE, points, CURVE_SEGMENTS + 1});
    double threshold = curve_threshold(model, &fitted->curve);
    if (threshold >= low && threshold <= high)
        chart_add(chart, (ChartSeries){series.panel, series.colour, SERIES_DASHES,
                                       (ChartPoint[]){{threshold, 0},
                                                      {threshold, curve_share(model, &fitted->curve,
                                                                              threshold)}},
                                       2});
}

// Constant stimuli have no threshold but the curve's, so with them that is compared.
static void add_curves(ThresholdSection *section, const char *task, const char *rule,
                       const char *intensity, CurveRequest request) {
    Report *report = section->report;
    Arena *arena = section->arena;
    Observations *trials = report_observations(report, arena, task, rule, NULL, true);
    request.resamples = REPORT_RESAMPLES;
    request.seed = 1;
    const GroupCurve *curves = NULL;
    Findings *findings = trials ? curve_findings(trials, &request, &curves, NULL) : NULL;
    if (!findings)
        return;
    Chart chart =
        chart_new(arena, (ChartFigure){intensity, "Proportion correct",
                                       .log_x = request.model.logarithmic, .proportion = true});
    for (int i = 0; i < trials->group_count; i++)
        add_curve(&chart, &trials->groups[i], &curves[i]);
    page_add(report->page, "<h4>%s</h4>\n", findings->title);
    chart_show(report, &chart, arena_format(arena, "%s: curves", task),
               "Each participant's fitted curves. Dots are the answers, pooled where a level was "
               "rare. Dashed lines mark the thresholds.");
    g_autoptr(GString) options = g_string_new(NULL);
    g_string_printf(options, "--resamples %d%s", REPORT_RESAMPLES,
                    request.model.logarithmic ? " --log" : "");
    if (request.intensity)
        command_line_append(options, "--intensity ", request.intensity);
    if (!isnan(request.model.at))
        command_line_append(options, "--at ", number_text(request.model.at).text);
    report_findings(report, trials, findings, "curve", options->str);
    if (request.intensity)
        report_comparison(report, trials, findings, "threshold", "measured",
                          (Measure){.words = arena_format(arena, "%s threshold", intensity),
                                    .axis = arena_format(arena, "Threshold of %s", intensity),
                                    .topic = task});
}

static void add_staircases(ThresholdSection *section, const GArray *staircases, const char *task,
                           const char *setting) {
    Arena *arena = section->arena;
    const char *title = arena_format(arena, "Threshold of %s in %s", setting, task);
    add_heading(section, title);
    const char *of_task = arena_format(arena, "task=%s", task);
    Measure measure = {{.measure = "threshold",
                        .where = NAMES(of_task, arena_format(arena, "setting=%s", setting))},
                       arena_format(arena, "%s threshold", setting),
                       title,
                       task};
    g_autoptr(GString) names = g_string_new(NULL);
    const StoredStaircase *first = NULL;
    bool alike = true;
    for (guint i = 0; i < staircases->len; i++) {
        const StoredStaircase *staircase = &g_array_index(staircases, StoredStaircase, i);
        if (!g_str_equal(staircase->setting, setting))
            continue;
        list_append(names, ",", "%s", staircase->name);
        first = first ? first : staircase;
        alike &= staircase->target == first->target ||
                 (isnan(staircase->target) && isnan(first->target));
    }
    if (!alike)
        page_add(
            section->report->page,
            "<p class=\"note\">The staircases aim at different shares of right answers, and these "
            "thresholds are their mean. --by staircase keeps them apart.</p>\n");
    measure_report(section->report, &measure);
    if (!first)
        return;
    const char *rule = arena_format(arena, "staircase=%s", names->str);
    add_tracks(section, task, rule, first);
    CurveRequest request = {.model = USUAL_CURVE_MODEL};
    request.model.logarithmic = first->logarithmic;
    request.model.at = alike && first->target > 0.55 && first->target < 0.93 ? first->target : NAN;
    add_curves(section, task, rule, setting, request);
}

// The values of one setting or column over a task's scored trials.
typedef struct {
    GHashTable *levels;
    double least, most;
    bool words; // so it is no intensity
} LevelTally;

static void tally_level(Arena *arena, GHashTable *tallies, const char *name, const char *text) {
    LevelTally *tally = g_hash_table_lookup(tallies, name);
    if (!tally) {
        tally = arena_array(arena, LevelTally, 1);
        *tally = (LevelTally){arena_keep(arena, g_hash_table_new(g_str_hash, g_str_equal),
                                         (GDestroyNotify)g_hash_table_unref),
                              INFINITY, -INFINITY};
        g_hash_table_insert(tallies, (gpointer)arena_copy(arena, name), tally);
    }
    double value = 0;
    tally->words |= !text_to_number(text, &value) || g_hash_table_size(tally->levels) > MOST_LEVELS;
    if (!tally->words && !g_hash_table_contains(tally->levels, text))
        g_hash_table_add(tally->levels, (gpointer)arena_copy(arena, text));
    tally->least = fmin(tally->least, value);
    tally->most = fmax(tally->most, value);
}

// The name, if just one of them has a fit number of levels.
static const char *only_intensity(GHashTable *tallies, CurveModel *model) {
    const char *found = NULL;
    int count = 0;
    GHashTableIter walk;
    g_hash_table_iter_init(&walk, tallies);
    for (gpointer name, value; g_hash_table_iter_next(&walk, &name, &value);) {
        const LevelTally *tally = value;
        if (tally->words || g_hash_table_size(tally->levels) < FEWEST_LEVELS ||
            text_index(name, NAMES("seed", "truth")) >= 0)
            continue;
        count++;
        found = name;
        model->logarithmic = tally->least > 0 && tally->most > 10 * tally->least;
    }
    return count == 1 ? found : NULL;
}

// Constant stimuli are the trials of a task that is right or wrong, among which one number varies:
// a setting, or else a variable of the trial list.
static void add_constant_stimuli(ThresholdSection *section, const char *task) {
    g_autoptr(GHashTable) settings = g_hash_table_new(g_str_hash, g_str_equal),
                          variables = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(RowSource) source = report_open(section->report, RESULTS_TRIALS);
    while (source && report_next(section->report, source)) {
        if (!g_str_equal(source_cell(source, "task"), task) || !*source_cell(source, "correct") ||
            !g_str_equal(source_cell(source, "section"), "main"))
            continue;
        g_auto(GStrv) assignments = g_strsplit(source_cell(source, "trial_settings"), "; ", -1);
        for (char **assignment = assignments; *assignment; assignment++) {
            g_auto(GStrv) sides = g_strsplit(*assignment, "=", 2);
            if (g_strv_length(sides) == 2)
                tally_level(section->arena, settings, sides[0], sides[1]);
        }
        for (int i = 0; source_name(source, i); i++)
            if (source_is_listed(source, i))
                tally_level(section->arena, variables, source_name(source, i),
                            source_text(source, i));
    }
    CurveRequest request = {.model = USUAL_CURVE_MODEL};
    if (!(request.intensity = only_intensity(settings, &request.model)) &&
        !(request.intensity = only_intensity(variables, &request.model)))
        return;
    add_heading(section,
                arena_format(section->arena, "Threshold of %s in %s", request.intensity, task));
    add_curves(section, task, NULL, request.intensity, request);
}

void report_thresholds(Report *report) {
    g_autoptr(Arena) arena = arena_new();
    ThresholdSection section = {report, arena};
    const GArray *staircases = stored_staircases(report->study->design, arena);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(RowSource) source = report_open(report, RESULTS_THRESHOLDS);
    while (source && report_next(report, source)) {
        const char *task = report_text(report, source, "task"),
                   *setting = report_text(report, source, "setting");
        if (g_hash_table_add(seen, g_strconcat(task, "\n", setting, NULL)))
            add_staircases(&section, staircases, task, setting);
    }
    for (int i = 0; staircases->len == 0 && i < report->study->task_count; i++)
        if (g_strcmp0(report->study->tasks[i].measure, "correct") == 0)
            add_constant_stimuli(&section, report->study->tasks[i].name);
}
