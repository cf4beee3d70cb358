// If the conditions differ in their tasks, the first of these that fits is done:
//
//   1. Leave out the levels that lack a task, if the rest have them all.
//   2. Test only the factors that do not change the tasks. Each of their levels has them all.
//   3. Pool nothing.
#include "analysis/report/report.h"

#include <string.h>

static const char *const main_trials[] = {"section=main", NULL};

// A condition that has main trials, with a bit for each of the study's tasks among them.
typedef struct {
    Condition condition;
    guint64 tasks;
} Coverage;

static guint64 bit(int index) {
    return (guint64)1 << MIN(index, 63);
}

static guint64 task_bit(const StudyRecord *study, const char *task) {
    int index = 0;
    while (index < study->task_count && strcmp(study->tasks[index].name, task) != 0)
        index++;
    return bit(index);
}

// In the order of report->conditions.
static Coverage *cover_conditions(const Report *report) {
    Coverage *all = g_new0(Coverage, report->conditions->len + 1);
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        if (!trial->main)
            continue;
        Coverage *coverage = &all[place_in(report->conditions, trial->condition.label)];
        coverage->condition = trial->condition;
        coverage->tasks |= task_bit(report->study, trial->task);
    }
    return all;
}

static guint64 differing_factors(const Report *report, Condition a, Condition b) {
    guint64 factors = 0;
    for (int i = 0; i < report->study->factor_count; i++)
        if (condition_level(report, a, i) != condition_level(report, b, i))
            factors |= bit(i);
    return factors;
}

guint64 pooling_changing_factors(const Report *report) {
    g_autofree Coverage *all = cover_conditions(report);
    guint64 alone = 0, together = 0;
    for (const Coverage *a = all; a->tasks; a++)
        for (const Coverage *b = all; b < a; b++) {
            guint64 factors =
                a->tasks == b->tasks ? 0 : differing_factors(report, a->condition, b->condition);
            *(__builtin_popcountll(factors) == 1 ? &alone : &together) |= factors;
        }
    // Early in a study, the few conditions so far may not tell which factor it is.
    return alone ? alone : together;
}

bool tasks_change_with(const Report *report, int factor) {
    return report->changing_tasks & bit(factor);
}

static const char *level_name(const Report *report, const Coverage *coverage, int factor) {
    int level = condition_level(report, coverage->condition, factor);
    return level < 0 ? "" : report->study->factors[factor].levels[level];
}

static char *changing_names(const Report *report, const char *separator) {
    GString *names = g_string_new(NULL);
    for (int i = 0; i < report->study->factor_count; i++)
        if (tasks_change_with(report, i))
            list_append(names, separator, "%s", report->study->factors[i].name);
    return g_string_free(names, FALSE);
}

static TextTable *tabulate_tasks(const Report *report, const Coverage *all) {
    TextTable *table = text_table_new(2, 2);
    g_autofree char *heading = changing_names(report, ", ");
    text_table_add_all(table, NAMES(heading, "tasks with trials"));
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (; all->tasks; all++) {
        g_autoptr(GString) levels = g_string_new(NULL), tasks = g_string_new(NULL);
        for (int i = 0; i < report->study->factor_count; i++)
            if (tasks_change_with(report, i))
                list_append(levels, ", ", "%s", level_name(report, all, i));
        for (int i = 0; i < report->study->task_count; i++)
            if (all->tasks & bit(i))
                list_append(tasks, ", ", "%s", report->study->tasks[i].name);
        if (g_hash_table_add(seen, g_strjoin("\n", levels->str, tasks->str, NULL)))
            text_table_add_all(table, NAMES(levels->str, tasks->str));
    }
    return table;
}

static bool level_has_all(const Report *report, const Coverage *all, guint64 every_task, int factor,
                          const char *level) {
    for (; all->tasks; all++)
        if (all->tasks == every_task && level_name(report, all, factor) == level)
            return true;
    return false;
}

static bool leave_out_levels(const Report *report, const Coverage *all, Pooling *pooling,
                             Arena *arena) {
    guint64 every_task = 0;
    for (const Coverage *each = all; each->tasks; each++)
        every_task |= each->tasks;
    GPtrArray *rules = arena_pointers(arena);
    g_ptr_array_add(rules, (gpointer)main_trials[0]);
    g_autoptr(GPtrArray) levels = g_ptr_array_new();
    g_autoptr(GString) names = g_string_new(NULL);
    int complete = 0;
    for (const Coverage *each = all; each->tasks; each++) {
        bool stays = true;
        for (int i = 0; i < report->study->factor_count && each->tasks != every_task; i++) {
            const char *factor = report->study->factors[i].name,
                       *level = level_name(report, each, i);
            if (level_has_all(report, all, every_task, i, level))
                continue;
            stays = false;
            if (g_ptr_array_find(levels, level, NULL))
                continue;
            g_ptr_array_add(levels, (gpointer)level);
            g_ptr_array_add(rules, (gpointer)arena_format(arena, "%s!=%s", factor, level));
            list_append(names, " and ", "%s “%s”", factor, level);
        }
        if (stays && each->tasks != every_task)
            return false;
        complete += stays;
    }
    if (complete < 2)
        return false;
    g_ptr_array_add(rules, NULL);
    pooling->query.where = (const char *const *)rules->pdata;
    pooling->reason = arena_format(arena, "This section therefore leaves out %s.", names->str);
    return true;
}

static bool average_over_factors(const Report *report, Pooling *pooling, Arena *arena) {
    GPtrArray *within = arena_pointers(arena);
    int tested = 0;
    for (int i = 0; i < report->study->factor_count; i++) {
        const FactorRecord *factor = &report->study->factors[i];
        bool changing = tasks_change_with(report, i);
        if (changing && factor->between)
            return false; // nobody has every task
        tested += !changing;
        if (!changing && !factor->between)
            g_ptr_array_add(within, (gpointer)factor->name);
    }
    if (tested == 0)
        return false;
    g_ptr_array_add(within, NULL);
    pooling->query.within = (const char *const *)within->pdata;
    pooling->reason =
        arena_format(arena, "This section therefore averages over %s, and tests only the rest.",
                     arena_take(arena, changing_names(report, " and ")));
    return true;
}

Pooling pooling_plan(const Report *report, Arena *arena) {
    Pooling pooling = {true, {.average_by = "task", .where = main_trials}};
    if (!report->changing_tasks)
        return pooling;
    g_autofree Coverage *all = cover_conditions(report);
    pooling.tasks = arena_keep(arena, tabulate_tasks(report, all), (GDestroyNotify)text_table_free);
    pooling.possible = leave_out_levels(report, all, &pooling, arena) ||
                       average_over_factors(report, &pooling, arena);
    if (!pooling.possible)
        pooling.reason = "The tasks are therefore not pooled.";
    return pooling;
}
