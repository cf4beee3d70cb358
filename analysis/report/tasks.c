// The sections on the trials: the whole design, each task, and the staircases' thresholds.
#include "analysis/report/sections.h"

#include "analysis/report/measure.h"
#include "analysis/report/pooling.h"

#include <string.h>

typedef struct {
    const char *column, *words, *axis;
} MeasureName;

static const MeasureName names[] = {
    {"time_s", "response time", "Response time (s)"},
    {"correct", "proportion correct", "Proportion correct"},
    {"relative_error", "relative error", "Relative error, mean of the trials"},
    {POOLED_ERROR, "pooled error", "Relative error, pooled over the trials"},
    {"error_distance", "error distance", "Error distance (world units)"},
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
    add_measure(report, measure, "time_s");
    if (is_score(task->measure))
        add_measure(report, measure, task->measure);
    if (g_strcmp0(task->measure, "relative_error") == 0)
        add_measure(report, measure, POOLED_ERROR);
    report_pairs(report, task->name, measure.query.where);
}

static bool has_trials(const Report *report, const char *task, const char *section) {
    for (guint i = 0; i < report->trials->len; i++) {
        const ReportTrial *trial = &g_array_index(report->trials, ReportTrial, i);
        if (strcmp(trial->task, task) == 0 && strcmp(trial->section, section) == 0)
            return true;
    }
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
    for (guint i = 0; i < report->trials->len; i++)
        place_in(sections, g_array_index(report->trials, ReportTrial, i).section);
    for (guint i = 0; i < sections->len; i++)
        for (int j = 0; j < report->study->task_count; j++)
            if (has_trials(report, report->study->tasks[j].name, sections->pdata[i]))
                add_task(report, &report->study->tasks[j], sections->pdata[i]);
}

void report_thresholds(Report *report) {
    g_autoptr(GPtrArray) seen = g_ptr_array_new();
    g_autoptr(RowSource) source = report_open(report, RESULTS_THRESHOLDS);
    while (source && report_next(report, source)) {
        const char *task = source_cell(source, "task");
        const char *setting = source_cell(source, "setting");
        g_autofree char *title = g_strdup_printf("Threshold of %s in %s", setting, task);
        guint known = seen->len;
        if (place_in(seen, g_string_chunk_insert_const(report->texts, title)) < (int)known)
            continue;
        if (known == 0)
            page_section(report->page, "Thresholds");
        page_add(report->page, "<h3>%s</h3>\n", title);
        g_autofree char *of_task = g_strconcat("task=", task, NULL);
        g_autofree char *of_setting = g_strconcat("setting=", setting, NULL);
        g_autofree char *words = g_strconcat(setting, " threshold", NULL);
        measure_report(
            report,
            &(Measure){
                {.measure = "threshold", .where = NAMES(of_task, of_setting)}, words, title, task});
    }
}
