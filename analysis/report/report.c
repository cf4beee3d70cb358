#include "analysis/report/report.h"

#include "analysis/data/notes.h"

#include <math.h>
#include <string.h>

RowSource *report_open(Report *report, ResultsTable table) {
    GError *error = NULL;
    RowSource *source = source_open(report->input, table, (ResultsFilter){0}, &error);
    page_fail(report->page, error);
    return source;
}

bool report_next(Report *report, RowSource *source) {
    GError *error = NULL;
    bool found = source_next(source, &error);
    page_fail(report->page, error);
    return found;
}

const char *report_text(Report *report, RowSource *source, const char *column) {
    return g_string_chunk_insert_const(report->texts, source_cell(source, column));
}

double report_number(RowSource *source, int column) {
    double number = NAN;
    return source_number(source, column, &number, NULL) ? number : NAN;
}

static guint digit_base(const FactorRecord *factor) {
    return g_strv_length((char **)factor->levels) + 1;
}

Condition report_condition(Report *report, RowSource *source) {
    g_autoptr(GString) label = g_string_new(NULL);
    guint64 order = 0;
    for (int i = 0; i < report->study->factor_count; i++) {
        const FactorRecord *factor = &report->study->factors[i];
        const char *level = source_cell(source, factor->name);
        order = order * digit_base(factor) + text_index(level, factor->levels) + 1;
        if (*level)
            list_append(label, ", ", "%s", level);
    }
    return (Condition){g_string_chunk_insert_const(report->texts, label->str), order};
}

int condition_level(const Report *report, Condition condition, int factor) {
    const FactorRecord *factors = report->study->factors;
    for (int later = report->study->factor_count - 1; later > factor; later--)
        condition.order /= digit_base(&factors[later]);
    return (int)(condition.order % digit_base(&factors[factor])) - 1;
}

int place_in(GPtrArray *texts, const char *text) {
    guint index = texts->len;
    if (!g_ptr_array_find(texts, text, &index))
        g_ptr_array_add(texts, (gpointer)text);
    return (int)index;
}

static int compare_conditions(gconstpointer first, gconstpointer second) {
    const Condition *a = first, *b = second;
    return (a->order > b->order) - (a->order < b->order);
}

GPtrArray *condition_labels(GArray *conditions) {
    g_array_sort(conditions, compare_conditions);
    GPtrArray *labels = g_ptr_array_new();
    for (guint i = 0; i < conditions->len; i++)
        place_in(labels, g_array_index(conditions, Condition, i).label);
    return labels;
}

void report_load_trials(Report *report) {
    g_autoptr(GArray) conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    g_autoptr(RowSource) source = report_open(report, RESULTS_TRIALS);
    while (source && report_next(report, source)) {
        ReportTrial trial = {
            .participant = report_text(report, source, "participant"),
            .task = report_text(report, source, "task"),
            .section = report_text(report, source, "section"),
            .seed = report_text(report, source, "seed"),
            .condition = report_condition(report, source),
            .attempt = (int)report_number(source, source_find(source, "attempt")),
            .block = (int)report_number(source, source_find(source, "block")),
            .timed_out = strcmp(source_cell(source, "status"), "timeout") == 0,
            .time_s = report_number(source, source_find(source, "time_s")),
            .frame_ms = report_number(source, source_find(source, "frame_median_ms")),
            .dropped_frames = report_number(source, source_find(source, "dropped_frames")),
        };
        trial.main = strcmp(trial.section, "main") == 0;
        g_array_append_val(report->trials, trial);
        if (trial.main)
            g_array_append_val(conditions, trial.condition);
    }
    report->conditions = condition_labels(conditions);
}
