#include "analysis/report/measure.h"

#include "analysis/report/effects.h"

#include <string.h>

static const struct {
    const char *column, *words, *axis;
} known[] = {
    {"time_s", "response time", "Response time (s)"},
    {"correct", "proportion correct", "Proportion correct"},
    {"relative_error", "relative error", "Relative error (share of the true value)"},
    {POOLED_ERROR, "pooled error", "Pooled relative error (share of the true value)"},
    {"error_distance", "error distance", "Error distance (in the stimulus's unit)"},
    {"absolute_error", "absolute error", "Absolute error (in the answer's unit)"},
    {"angular_error", "angular error", "Angular error (degrees)"},
};

Measure measure_named(const Report *report, const char *column) {
    const char *label = report_label(report, column);
    char *axis = arena_keep(report->arena, g_strdup(label), g_free);
    *axis = g_ascii_toupper(*axis);
    Measure measure = {
        {.measure = column}, label, axis, .proportion = strcmp(column, "correct") == 0};
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (strcmp(known[i].column, column) == 0) {
            measure.words = report_own_label(report, column, known[i].words);
            measure.axis = report_own_label(report, column, known[i].axis);
        }
    return measure;
}

static AnalysisQuery measure_query(Report *report, const Measure *measure) {
    return report_query(report, measure->query,
                        measure->of_answers                                   ? RESULTS_ANSWERS
                        : g_strcmp0(measure->query.measure, "threshold") == 0 ? RESULTS_THRESHOLDS
                                                                              : RESULTS_TRIALS);
}

// A rating of a block is also one of the block's tasks.
static void mark_changing_tasks(const Report *report, Dataset *data) {
    for (int i = data->between_count; i < data->factor_count; i++)
        for (int j = 0; j < report->study->factor_count; j++)
            if (tasks_change_with(report, j) &&
                strcmp(report->study->factors[j].name, data->factors[i].name) == 0)
                data->changing_tasks |= 1u << i;
}

Dataset *measure_load(Report *report, const Measure *measure, GPtrArray *notes) {
    g_autoptr(GError) error = NULL;
    AnalysisQuery query = measure_query(report, measure);
    g_autoptr(GPtrArray) datasets = query_run(report->input, &query, notes, &error);
    if (!datasets && !g_error_matches(error, SIGHTLINE_ERROR, ERROR_INPUT)) {
        page_fail(report->page, g_steal_pointer(&error));
        return NULL;
    }
    g_autoptr(Dataset) data = datasets ? g_ptr_array_steal_index(datasets, 0) : NULL;
    if (data)
        notes_add_all(notes, data->notes);
    if (data && !data->problem) {
        data->measure = measure->words;
        if (measure->of_answers)
            mark_changing_tasks(report, data);
        report_relabel(report, data);
        return g_steal_pointer(&data);
    }
    page_add(report->page, "<p>Not analysed: %s</p>\n",
             data ? data->problem : report_without_file(report, error->message));
    page_sentences(report->page, notes, "note");
    return NULL;
}

Findings *measure_test(Report *report, const Dataset *data, Method *method, GPtrArray *notes) {
    g_autoptr(GError) error = NULL;
    Findings *findings = method(data, &error);
    if (findings) {
        page_sentences(report->page, findings->sentences, "apa");
        notes_add_all(notes, findings->notes);
    } else {
        notes_add(notes, "No test: %s", error->message);
    }
    return findings;
}

void command_line_append(GString *line, const char *option, const char *word) {
    bool plain = true;
    for (const char *at = word; *at; at++)
        plain &= g_ascii_isalnum(*at) || strchr("_-=.,", *at);
    g_autofree char *quoted = plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(line, " %s%s", option, quoted);
}

static void append_factors(GString *line, const char *option, const char *const *names) {
    if (!names)
        return;
    g_autofree char *list = g_strjoinv(",", (char **)names);
    command_line_append(line, option, *names ? list : "none");
}

static void add_command(Report *report, const Measure *measure, const char *command) {
    AnalysisQuery query = measure_query(report, measure);
    g_autoptr(GString) line = g_string_new(command);
    g_autofree char *file = g_filename_display_basename(report->input->path);
    command_line_append(line, "", file);
    command_line_append(line, "--dv ", query.measure);
    append_factors(line, "--within ", query.within);
    append_factors(line, "--between ", query.between);
    if (query.average_by && !g_str_equal(command, "mixed"))
        command_line_append(line, "--average-by ", query.average_by);
    for (const char *const *rule = query.where; rule && *rule; rule++)
        command_line_append(line, "--where ", *rule);
    g_string_append(line, query.log ? " --log" : "");
    if (query.outliers.method != OUTLIERS_NONE)
        g_string_append_printf(line, " --outliers %s:%s%s",
                               NAMES("sd", "mad", "iqr")[query.outliers.method - OUTLIERS_SD],
                               number_text(query.outliers.width).text,
                               query.outliers.each_participant ? " --outliers-in participant" : "");
    const bool included[] = {query.include.excluded, query.include.training, query.include.aborted,
                             query.include_marked};
    for (size_t i = 0; i < G_N_ELEMENTS(included); i++)
        if (included[i])
            command_line_append(line, "--include ",
                                NAMES("excluded", "training", "aborted", "marked")[i]);
    page_add(report->page, "<p class=\"command\">sightline-analyze %s</p>\n", line->str);
}

void measure_close(Report *report, const Measure *measure, const char *command,
                   const GPtrArray *notes) {
    page_sentences(report->page, notes, "note");
    add_command(report, measure, command);
}

// Earlier studies report this test, and a replication is compared with them.
static void add_anova_aside(Report *report, const Dataset *data, const Measure *measure) {
    g_autoptr(GPtrArray) notes = notes_new();
    page_add(report->page,
             "<details><summary>For comparison with earlier work: the ANOVA of means, "
             "which ignores that scenes vary</summary>\n");
    findings_free(measure_test(report, data, anova_findings, notes));
    measure_close(report, measure, "anova", notes);
    page_add(report->page, "</details>\n");
}

const char *measure_compare(Report *report, const Dataset *data, const Measure *measure,
                            GPtrArray *notes) {
    measure_figure(report, data, measure);
    measure_means(report, data, measure);
    if (measure->untested || data->factor_count == 0)
        return "describe";
    g_autoptr(GError) error = NULL;
    g_autoptr(Arena) arena = arena_new();
    MixedModel *model =
        dataset_check_testable(data, &error)
            ? report_fit(report, &(MixedRequest){measure_query(report, measure)}, arena, notes)
            : NULL;
    g_autoptr(Findings) anova = model ? NULL : measure_test(report, data, anova_findings, notes);
    if (!model && !anova)
        return "describe";
    report_effects(report, &(Estimator){model, data, measure->query.log, measure->proportion},
                   measure->topic, notes);
    return model ? "mixed" : "anova";
}

void measure_report(Report *report, const Measure *measure) {
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(Dataset) data = measure_load(report, measure, notes);
    if (!data)
        return;
    const char *command = measure_compare(report, data, measure, notes);
    measure_close(report, measure, command, notes);
    if (g_str_equal(command, "mixed"))
        add_anova_aside(report, data, measure);
}
