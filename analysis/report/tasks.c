// The sections on the trials: the whole design, and each task.
#include "analysis/report/report.h"

#include "analysis/data/lookalikes.h"
#include "analysis/report/measure.h"
#include "analysis/report/rows.h"

#include <string.h>

// With --by, each part is a selection of its own.
static void report_parts(Report *report, Measure measure) {
    AnalysisQuery query = report_query(report, measure.query, RESULTS_TRIALS);
    query.by = report->options.query.by;
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(GPtrArray) parts =
        query.by && *query.by ? query_run(report->input, &query, notes, &error) : NULL;
    if (!parts)
        measure_report(report, &measure);
    for (guint i = 0; parts && i < parts->len; i++) {
        const Dataset *part = parts->pdata[i];
        GPtrArray *rules = arena_pointers(report->arena);
        for (const char *const *rule = measure.query.where; *rule; rule++)
            g_ptr_array_add(rules, (gpointer)*rule);
        for (int j = 0; j < part->by_count; j++)
            g_ptr_array_add(rules, (gpointer)arena_format(report->arena, "%s=%s", part->by_names[j],
                                                          part->by_levels[j]));
        g_ptr_array_add(rules, NULL);
        Measure own = measure;
        own.query.where = (const char *const *)rules->pdata;
        own.topic =
            arena_format(report->arena, "%s, %s", report_label(report, measure.topic), part->part);
        page_add(report->page, "<h4>Where %s</h4>\n", part->part);
        measure_report(report, &own);
    }
}

static void add_measure(Report *report, Measure measure, const char *column) {
    const AnalysisQuery *chosen = &report->options.query;
    Measure named = measure_named(report, column);
    measure.query.measure = column;
    measure.words = named.words;
    measure.axis = named.axis;
    measure.proportion = named.proportion;
    measure.query.within = chosen->within ? chosen->within : measure.query.within;
    measure.query.between = chosen->between;
    if (chosen->average_by)
        measure.query.average_by = chosen->average_by;
    if (chosen->log && (chosen->measure || g_str_equal(column, "time_s"))) {
        measure.query.log = true;
        measure.words = arena_format(report->arena, "log %s", named.words);
        measure.axis = arena_format(report->arena, "%s, natural logarithm", named.axis);
    }
    page_add(report->page, "<h3>%s</h3>\n", measure.axis);
    if (strcmp(column, POOLED_ERROR) == 0)
        page_add(report->page,
                 "<p class=\"note\">|Sum of answers − sum of truths| / sum of truths, "
                 "so that counts too high and too low cancel.</p>\n");
    report_parts(report, measure);
}

// The table of a same-different task's pairs, on the trials that pass the filters.
static void add_pair_table(Report *report, const char *task, const char *const *where) {
    if (!g_str_equal(task, LOOKALIKE_TASK))
        return;
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(Screening) screening = screening_read(
        report->input, report_query(report, (AnalysisQuery){.where = where}, RESULTS_TRIALS).where,
        notes, &error);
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

static void add_task(Report *report, const TaskRecord *task, const char *section) {
    bool main = strcmp(section, "main") == 0;
    g_autofree char *title =
        g_strdup_printf(main ? "Task %s" : "Task %s (%s)",
                        report_own_label(report, task->name, task->name), section);
    page_section(report->page, title);
    if (!main)
        page_add(report->page, "<p>These trials lie outside the factorial design, so they are "
                               "described and not tested.</p>\n");
    g_autofree char *of_task = g_strconcat("task=", task->name, NULL);
    g_autofree char *of_section = g_strconcat("section=", section, NULL);
    Measure measure = {
        {.where = NAMES(of_task, of_section)}, .topic = task->name, .untested = !main};
    report_pilot_rate(report, task);
    if (report->options.query.measure) {
        add_measure(report, measure, report->options.query.measure);
        return;
    }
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

// Only times are pooled. Accuracies have different chance levels, and errors different units.
static void add_all_tasks(Report *report) {
    int task_count = 0;
    for (int i = 0; i < report->study->task_count; i++)
        task_count += report_has_trials(report, report->study->tasks[i].name, "main");
    const char *chosen = report->options.query.measure;
    if (task_count < 2 || (chosen && !g_str_equal(chosen, "time_s")))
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
             "<p>Each of the %d tasks counts alike, however many of its trials have a value. Only "
             "times are pooled, since tasks differ in their chance levels and in the units of "
             "their errors.</p>\n",
             task_count);
    Measure measure = {pooling.query, .topic = "all tasks"};
    add_measure(report, measure, "time_s");
}

void report_tasks(Report *report) {
    add_all_tasks(report);
    g_autoptr(GPtrArray) sections = g_ptr_array_new();
    place_in(sections, g_string_chunk_insert_const(report->texts, "main"));
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        place_in(sections, trial->section);
    for (guint i = 0; i < sections->len; i++)
        for (int j = 0; j < report->study->task_count; j++)
            if (report_has_trials(report, report->study->tasks[j].name, sections->pdata[i]))
                add_task(report, &report->study->tasks[j], sections->pdata[i]);
}
