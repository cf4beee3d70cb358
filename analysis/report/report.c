#include "analysis/report/report.h"

#include <math.h>
#include <string.h>

const char *report_without_file(const Report *report, const char *message) {
    g_autofree char *prefix = g_strconcat(report->input->path, ": ", NULL);
    return message + (g_str_has_prefix(message, prefix) ? strlen(prefix) : 0);
}

bool report_has_trials(const Report *report, const char *task, const char *section) {
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        if (strcmp(trial->task, task) == 0 && strcmp(trial->section, section) == 0)
            return true;
    return false;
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
            list_append(label, ", ", "%s", report_label(report, level));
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

static void load_trials(Report *report, GArray *trials) {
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
        g_array_append_val(trials, trial);
        if (trial.main)
            g_array_append_val(conditions, trial.condition);
    }
    report->trials = (const ReportTrial *)trials->data;
    report->trials_end = report->trials + trials->len;
    report->conditions = condition_labels(conditions);
}

void report_load(Report *report) {
    report->arena = arena_new();
    report->models = arena_pointers(report->arena);
    report->texts = g_string_chunk_new(4096);
    report->filters = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    load_trials(report,
                arena_keep(report->arena, g_array_sized_new(FALSE, FALSE, sizeof(ReportTrial), 1),
                           (GDestroyNotify)g_array_unref));
    report->changing_tasks = pooling_changing_factors(report);
}

void report_clear(Report *report) {
    g_ptr_array_unref(report->conditions);
    g_hash_table_unref(report->filters);
    arena_free(report->arena);
    g_string_chunk_free(report->texts);
}

static void state_choices(const Report *report) {
    const AnalysisQuery *chosen = &report->options.query;
    g_autoptr(GString) list = g_string_new(NULL);
    for (const char *const *rule = chosen->where; rule && *rule; rule++)
        list_append(list, "; ", "only rows with %s", *rule);
    if (chosen->outliers.method != OUTLIERS_NONE)
        list_append(list, "; ", "trials removed if %s",
                    arena_take(report->arena, outlier_rule_describe(&chosen->outliers)));
    const bool included[] = {chosen->include.excluded, chosen->include.training,
                             chosen->include.aborted, chosen->include_marked};
    const char *const *names =
        NAMES("excluded participants", "training", "aborted attempts", "marked thresholds");
    for (int i = 0; names[i]; i++)
        if (included[i])
            list_append(list, "; ", "%s let in", names[i]);
    if (list->len)
        page_warn(report->page, "The data was chosen on the command line: %s.%s", list->str,
                  report->study->plan_version_count
                      ? " That departs from the analysis plan, also in its verdicts."
                      : "");
}

char *report_write(const DataFile *input, ReportOptions options, const char *path, GError **error) {
    const StudyRecord *study = input->study;
    g_autoptr(ReportPage) page = page_new(path, study->simulated, error);
    if (!page)
        return NULL;
    page->figure_width = options.figure_width;
    g_auto(Report) report = {input, study, page, .options = options};
    report_load(&report);
    if (report.trials == report.trials_end)
        page_warn(page, "%s", "There are no measured trials to analyse yet.");
    state_choices(&report);
    report_hypotheses(&report);
    report_design(&report);
    report_participants(&report);
    report_tasks(&report);
    report_gauges(&report);
    report_thresholds(&report);
    report_judgements(&report);
    report_questions(&report);
    report_order(&report);
    report_paths(&report);
    report_frames(&report);
    report_methods(&report);
    g_autofree char *file = g_filename_display_basename(input->path);
    g_autofree char *subtitle = g_strdup_printf("Results of the study %s, from %s, by Sightline %s",
                                                study->name, file, SIGHTLINE_VERSION);
    return page_save(page, path, study->title, subtitle, error) ? g_strdup(page->figure_folder)
                                                                : NULL;
}
