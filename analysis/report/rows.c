#include "analysis/report/rows.h"

#include "analysis/data/notes.h"
#include "base/numbers.h"
#include "base/text.h"

#include <math.h>

enum {
    MOST_ROWS_SHOWN = 500,
    MOST_CONDITIONS_SHOWN = 8,
    MOST_ANSWERS_SHOWN = 50,
};

void report_pilot_rate(Report *report, const TaskRecord *task) {
    if (!report->study->simulated || !task->response || g_str_equal(task->response, "none"))
        return;
    if (g_strv_contains((const char *[]){"gauge", "adjust", "direction", "pose", NULL},
                        task->response)) {
        page_add(report->page,
                 "<p class=\"note\">Simulated participants give the truth with some scatter, the "
                 "same in all conditions.%s</p>\n",
                 g_str_equal(task->response, "direction")
                     ? " They guess at a landmark that they have not seen."
                     : " Any difference between conditions is chance.");
        return;
    }
    page_add(report->page,
             "<p class=\"note\">Simulated participants cannot understand this task's question. "
             "Where it has a truth, they answer rightly at a stated rate of %s%% "
             "(<code>pilot_accuracy</code>), the same in all conditions; elsewhere they guess. Any "
             "difference between conditions is chance.</p>\n",
             number_text(round(task->pilot_accuracy * 1e4) / 100).text);
}

// Calls `visit` for the task's trials in the section. The report lists them in the same order.
typedef void TrialVisitor(Report *report, const ReportTrial *trial, RowSource *rows, void *data);

static void visit_trials(Report *report, const TaskRecord *task, const char *section,
                         TrialVisitor *visit, void *data) {
    g_autoptr(RowSource) rows = report_open(report, RESULTS_TRIALS);
    for (const ReportTrial *trial = report->trials;
         rows && trial < report->trials_end && report_next(report, rows); trial++)
        if (g_str_equal(trial->task, task->name) && g_str_equal(trial->section, section))
            visit(report, trial, rows, data);
}

static GPtrArray *conditions_of(const Report *report, const TaskRecord *task, const char *section) {
    g_autoptr(GArray) conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++)
        if (g_str_equal(trial->task, task->name) && g_str_equal(trial->section, section))
            g_array_append_val(conditions, trial->condition);
    return condition_labels(conditions);
}

typedef struct {
    GPtrArray *conditions;
    GTree *answers; // to a count for each condition
    int *totals;
} AnswerCounts;

static void count_answer(Report *report, const ReportTrial *trial, RowSource *rows, void *data) {
    AnswerCounts *counts = data;
    char *answer = g_string_chunk_insert_const(report->texts, source_cell(rows, "answer"));
    int condition = place_in(counts->conditions, trial->condition.label);
    if (!*answer)
        return;
    if (!g_tree_lookup(counts->answers, answer))
        g_tree_insert(counts->answers, answer, g_new0(int, counts->conditions->len));
    ((int *)g_tree_lookup(counts->answers, answer))[condition]++;
    counts->totals[condition]++;
}

static int compare_texts(gconstpointer a, gconstpointer b, G_GNUC_UNUSED gpointer data) {
    return g_strcmp0(a, b);
}

void report_answer_counts(Report *report, const TaskRecord *task, const char *section) {
    if (!task->response ||
        text_index(task->response, NAMES("choice", "pane", "multiple", "ranking", "text")) < 0)
        return;
    g_autoptr(GPtrArray) conditions = conditions_of(report, task, section);
    g_autoptr(GTree) answers = g_tree_new_full(compare_texts, NULL, NULL, g_free);
    g_autofree int *totals = g_new0(int, conditions->len);
    visit_trials(report, task, section, count_answer, &(AnswerCounts){conditions, answers, totals});
    int count = g_tree_nnodes(answers);
    if (!count || count > MOST_ANSWERS_SHOWN)
        return;
    g_autoptr(TextTable) table = text_table_new(4, 2);
    text_table_add_all(table, NAMES("condition", "answer", "trials", "share"));
    for (guint i = 0; i < conditions->len; i++)
        for (GTreeNode *node = g_tree_node_first(answers); node; node = g_tree_node_next(node)) {
            int given = ((int *)g_tree_node_value(node))[i];
            text_table_add_all(table, NAMES(conditions->pdata[i], g_tree_node_key(node)));
            text_table_add(table, "%d", given);
            text_table_add(table, "%d%%", (int)lround(100.0 * given / MAX(totals[i], 1)));
        }
    page_add(report->page, "<h3>Answers</h3>\n");
    page_text_table(report->page, table);
}

typedef struct {
    double sum;
    int count;
} RunningMean;

typedef struct {
    const char **labels; // the list's cells, then the truth; NULL for one that varies
    int trials;
    GArray *times;
    RunningMean *means; // each measure, then the first in each condition
} ListRow;

typedef struct {
    Arena *arena;
    GPtrArray *conditions, *columns, *rows; // rows by number, with gaps
    const char *const *measures;
    int measure_count;
} ListSummary;

static void add_to(RunningMean *mean, double value) {
    mean->sum += isnan(value) ? 0 : value;
    mean->count += !isnan(value);
}

static ListRow *row_at(ListSummary *summary, guint number) {
    if (summary->rows->len <= number)
        g_ptr_array_set_size(summary->rows, (gint)number + 1);
    if (!summary->rows->pdata[number]) {
        ListRow *row = summary->rows->pdata[number] = arena_array(summary->arena, ListRow, 1);
        row->labels = arena_array(summary->arena, const char *, summary->columns->len);
        row->times = arena_list(summary->arena, sizeof(double));
        row->means = arena_array(summary->arena, RunningMean,
                                 summary->measure_count + MOST_CONDITIONS_SHOWN);
    }
    return summary->rows->pdata[number];
}

static void add_trial(Report *report, const ReportTrial *trial, RowSource *rows, void *data) {
    ListSummary *summary = data;
    double number = report_number(rows, source_find(rows, "list_row"));
    if (!(number >= 1 && number <= 1e6))
        return;
    bool first = !summary->columns->len;
    for (int i = 0; first && source_names(rows)[i]; i++)
        if (source_is_listed(rows, i))
            g_ptr_array_add(summary->columns,
                            g_string_chunk_insert_const(report->texts, source_name(rows, i)));
    if (first)
        g_ptr_array_add(summary->columns, (gpointer) "truth");
    ListRow *row = row_at(summary, (guint)number);
    for (guint i = 0; i < summary->columns->len; i++) {
        const char *text = g_string_chunk_insert_const(
            report->texts, source_cell(rows, summary->columns->pdata[i]));
        row->labels[i] = !row->trials || row->labels[i] == text ? text : NULL;
    }
    row->trials++;
    if (!isnan(trial->time_s))
        g_array_append_val(row->times, trial->time_s);
    int condition = place_in(summary->conditions, trial->condition.label);
    for (int i = 0; i < summary->measure_count; i++) {
        int column = source_find(rows, summary->measures[i]);
        double value = column < 0 ? NAN : report_number(rows, column);
        add_to(&row->means[i], value);
        if (i == 0 && condition < MOST_CONDITIONS_SHOWN)
            add_to(&row->means[summary->measure_count + condition], value);
    }
}

static void add_number(TextTable *table, double number) {
    char text[G_ASCII_DTOSTR_BUF_SIZE] = "";
    if (!isnan(number))
        g_ascii_formatd(text, sizeof text, fabs(number) < 0.1 && number != 0 ? "%.2g" : "%.2f",
                        number);
    text_table_add(table, "%s", text);
}

static void add_row(TextTable *table, const ListSummary *summary, guint number, int means) {
    const ListRow *row = summary->rows->pdata[number];
    text_table_add(table, "%u", number);
    for (guint i = 0; i < summary->columns->len; i++)
        text_table_add(table, "%s", row->labels[i] ? row->labels[i] : "(varies)");
    text_table_add(table, "%d", row->trials);
    add_number(table, row->times->len
                          ? numbers_quantile((double *)row->times->data, (int)row->times->len, 0.5)
                          : NAN);
    for (int i = 0; i < means; i++)
        add_number(table, row->means[i].count ? row->means[i].sum / row->means[i].count : NAN);
}

void report_list_rows(Report *report, const TaskRecord *task, const char *section) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GPtrArray) conditions = conditions_of(report, task, section);
    g_auto(GStrv) measures = task_measures(task);
    ListSummary summary = {arena,
                           conditions,
                           arena_pointers(arena),
                           arena_pointers(arena),
                           (const char *const *)measures,
                           (int)g_strv_length(measures)};
    visit_trials(report, task, section, add_trial, &summary);
    if (!summary.rows->len)
        return;
    int split = *measures && conditions->len > 1 && conditions->len <= MOST_CONDITIONS_SHOWN
                    ? (int)conditions->len
                    : 0;
    int labels = 1 + (int)summary.columns->len, means = summary.measure_count + split, count = 0;
    g_autoptr(TextTable) table = text_table_new(labels + 2 + means, labels);
    text_table_add(table, "row");
    for (guint i = 0; i < summary.columns->len; i++)
        text_table_add(table, "%s", (const char *)summary.columns->pdata[i]);
    text_table_add_all(table, NAMES("trials", "median time (s)"));
    text_table_add_all(table, summary.measures);
    for (int i = 0; i < split; i++)
        text_table_add(table, "%s: %s", *measures, (const char *)conditions->pdata[i]);
    for (guint number = 1; number < summary.rows->len; number++)
        if (summary.rows->pdata[number] && ++count <= MOST_ROWS_SHOWN)
            add_row(table, &summary, number, means);
    page_add(report->page, "<h3>By row of the trial list</h3>\n<p class=\"note\">Means over all "
                           "participants' trials. A row that stands out may have a wrong truth or "
                           "a faulty stimulus.</p>\n");
    page_text_table(report->page, table);
    if (count > MOST_ROWS_SHOWN)
        page_add(report->page,
                 "<p class=\"note\">These are the first %d of %d rows. The export has all, by "
                 "<code>list_row</code>.</p>\n",
                 MOST_ROWS_SHOWN, count);
}
