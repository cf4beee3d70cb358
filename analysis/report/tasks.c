// The sections on the trials: the whole design, and each task.
#include "analysis/report/report.h"

#include "analysis/data/lookalikes.h"
#include "analysis/report/measure.h"
#include "analysis/report/rows.h"

#include <string.h>

typedef struct {
    const char *column, *words, *axis;
} MeasureName;

static const MeasureName names[] = {
    {"time_s", "response time", "Response time (s)"},
    {"correct", "proportion correct", "Proportion correct"},
    {"relative_error", "relative error", "Relative error, mean of the trials"},
    {POOLED_ERROR, "pooled error", "Relative error, pooled over the trials"},
    {"error_distance", "error distance", "Error distance"},
    {"absolute_error", "absolute error", "Absolute error"},
    {"angular_error", "angular error", "Angular error (degrees)"},
    {"answer", "answer", "Answer"},
};

static void add_measure(Report *report, Measure measure, const char *column) {
    measure.query.measure = measure.words = measure.axis = column;
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (strcmp(names[i].column, column) == 0) {
            measure.words = names[i].words;
            measure.axis = names[i].axis;
        }
    measure.proportion = strcmp(column, "correct") == 0;
    page_add(report->page, "<h3>%s</h3>\n", measure.axis);
    if (strcmp(column, POOLED_ERROR) == 0)
        page_add(report->page,
                 "<p class=\"note\">|Sum of answers − sum of truths| / sum of truths, "
                 "so that counts too high and too low cancel.</p>\n");
    measure_report(report, &measure);
}

// The table of a same-different task's pairs, on the trials that pass the filters.
static void add_pair_table(Report *report, const char *task, const char *const *where) {
    if (!g_str_equal(task, LOOKALIKE_TASK))
        return;
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(Screening) screening = screening_read(report->input, where, notes, &error);
    if (!screening)
        return;
    for (guint i = screening->settings->len; i-- > 0;)
        if (!screening_varies(screening, screening->settings->pdata[i]))
            g_ptr_array_remove_index(screening->settings, i);
    int settings = (int)screening->settings->len, alike = 0;
    g_autoptr(TextTable) table = text_table_new(settings + 2, settings + 1);
    for (int i = 0; i < settings; i++)
        text_table_add(table, "%s", (const char *)screening->settings->pdata[i]);
    text_table_add_all(table, NAMES("truth", "said same"));
    for (guint i = 0; i < screening->pairs->len; i++) {
        const ShownPair *pair = screening->pairs->pdata[i];
        for (int j = 0; j < settings; j++)
            text_table_add(table, "%s", shown_pair_setting(pair, screening->settings->pdata[j]));
        text_table_add(table, "%s", pair->differs ? "different" : "same");
        text_table_add(table, "%d of %d", pair->said_same, pair->people);
        alike += shown_pair_looks_alike(pair, LOOKALIKE_SHARE);
    }
    page_add(report->page,
             "<h3>Pairs</h3>\n<p>Of the %d pair%s that differ, most participants took %d for the "
             "same. The <code>lookalikes</code> command writes those as a trial list.</p>\n",
             screening->differing, plural(screening->differing), alike);
    page_text_table(report->page, table);
}

// A task may be scored by its time alone.
static bool is_score(const char *measure) {
    return measure && *measure && strcmp(measure, "time_s") != 0;
}

static void add_task(Report *report, const TaskRecord *task, const char *section) {
    bool main = strcmp(section, "main") == 0;
    g_autofree char *title =
        g_strdup_printf(main ? "Task %s" : "Task %s (%s)", task->name, section);
    page_section(report->page, title);
    if (!main)
        page_add(report->page, "<p>These trials lie outside the factorial design, so they are "
                               "described and not tested.</p>\n");
    g_autofree char *of_task = g_strconcat("task=", task->name, NULL);
    g_autofree char *of_section = g_strconcat("section=", section, NULL);
    Measure measure = {
        {.where = NAMES(of_task, of_section)}, .topic = task->name, .untested = !main};
    report_pilot_rate(report, task);
    if (g_strcmp0(task->response, "none") != 0)
        add_measure(report, measure, "time_s");
    g_auto(GStrv) measures = task_measures(task);
    for (char **name = measures; *name; name++)
        add_measure(report, measure, *name);
    if (g_strcmp0(task->measure, "relative_error") == 0)
        add_measure(report, measure, POOLED_ERROR);
    add_pair_table(report, task->name, measure.query.where);
    report_answer_counts(report, task, section);
    report_list_rows(report, task, section);
}

static bool has_trials(const Report *report, const char *task, const char *section) {
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        if (strcmp(trial->task, task) == 0 && strcmp(trial->section, section) == 0)
            return true;
    return false;
}

// What scores every task of the main design, if it is the same for all; else NULL.
static const char *shared_measure(const Report *report, int *task_count) {
    const char *shared = NULL;
    for (int i = 0; i < report->study->task_count; i++) {
        const TaskRecord *task = &report->study->tasks[i];
        if (has_trials(report, task->name, "main"))
            shared = (*task_count)++ == 0 || g_strcmp0(shared, task->measure) == 0 ? task->measure
                                                                                   : NULL;
    }
    return shared;
}

static void add_all_tasks(Report *report) {
    int task_count = 0;
    const char *shared = shared_measure(report, &task_count);
    if (task_count < 2)
        return;
    page_section(report->page, "All tasks together");
    g_autoptr(Arena) arena = arena_new();
    Pooling pooling = pooling_plan(report, arena);
    if (pooling.tasks) {
        page_text_table(report->page, pooling.tasks);
        page_add(report->page,
                 "<p>The conditions do not all have the same tasks, and a difference between tasks "
                 "would pass for an effect of the conditions. <b>%s</b> Each task's own section "
                 "compares all the conditions that have it.</p>\n",
                 pooling.reason);
    }
    if (!pooling.possible)
        return;
    page_add(report->page,
             "<p>A participant's value is the mean of their means for the %d tasks, so each task "
             "counts alike however many of its trials have a value. Long tasks still sway a mean "
             "time the most.</p>\n",
             task_count);
    Measure measure = {pooling.query, .topic = "all tasks"};
    add_measure(report, measure, "time_s");
    if (is_score(shared))
        add_measure(report, measure, shared);
}

void report_tasks(Report *report) {
    add_all_tasks(report);
    g_autoptr(GPtrArray) sections = g_ptr_array_new();
    place_in(sections, g_string_chunk_insert_const(report->texts, "main"));
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        place_in(sections, trial->section);
    for (guint i = 0; i < sections->len; i++)
        for (int j = 0; j < report->study->task_count; j++)
            if (has_trials(report, report->study->tasks[j].name, sections->pdata[i]))
                add_task(report, &report->study->tasks[j], sections->pdata[i]);
}
