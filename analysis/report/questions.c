// The section on questionnaires: each question in the way that suits its type.
#include "analysis/report/report.h"

#include "analysis/data/subsets.h"
#include "analysis/report/effects.h"
#include "analysis/report/measure.h"
#include "analysis/stats/distributions.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 21, // a longer scale is shown as numbers
    MOST_COLOURS = 8,
    MOST_COMPARED = 6, // levels, in pairs
};

typedef struct {
    const char *participant, *questionnaire, *item, *text;
    Condition condition;
    double value;
} RecordedAnswer;

// One question, with its answers in a row for each condition.
typedef struct {
    const QuestionRecord *record;
    const char *name;
    GPtrArray *answers, *rows;
} QuestionAnswers;

static GArray *load_answers(Report *report) {
    GArray *answers = g_array_new(FALSE, FALSE, sizeof(RecordedAnswer));
    g_autoptr(RowSource) source = report_open(report, RESULTS_ANSWERS);
    while (source && report_next(report, source)) {
        RecordedAnswer answer = {report_text(report, source, "participant"),
                                 report_text(report, source, "questionnaire"),
                                 report_text(report, source, "item"),
                                 report_text(report, source, "answer"),
                                 report_condition(report, source),
                                 report_number(source, source_find(source, "value"))};
        if (*answer.text || !isnan(answer.value))
            g_array_append_val(answers, answer);
    }
    return answers;
}

static void add_bars(Report *report, const QuestionAnswers *question, const GPtrArray *categories,
                     const int *counts, bool ordered) {
    BarFigure bars = {(const char *const *)question->rows->pdata,
                      (const char *const *)categories->pdata,
                      (int)question->rows->len,
                      (int)categories->len,
                      counts,
                      ordered};
    g_autofree char *caption =
        g_strdup_printf("How often each answer to “%s” was given%s.", question->record->item,
                        bars.row_count > 1 ? ", by condition" : "");
    page_figure(report->page, (Figure){.bars = &bars}, question->name, caption);
}

// Options name every step of a scale, or just its two ends.
static GPtrArray *step_names(const QuestionRecord *record, int steps) {
    g_auto(GStrv) options = g_strsplit(record->options ? record->options : "", "|", -1);
    int count = (int)g_strv_length(options);
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < steps; i++) {
        bool end = count == 2 && (i == 0 || i == steps - 1);
        const char *option = count == steps ? options[i] : end ? options[i > 0] : "";
        NumberText number = number_text(record->minimum + i);
        bool named = *option && strcmp(option, number.text) != 0;
        g_ptr_array_add(names,
                        named ? g_strjoin(" ", number.text, option, NULL) : g_strdup(number.text));
    }
    return names;
}

// Where the test finds that some of several levels differ, the pairs say which.
static bool test_ranks(Report *report, const Dataset *data, const char *topic, GPtrArray *notes) {
    g_autoptr(Findings) test = measure_test(report, data, rank_findings, notes);
    if (!test || data->factor_count > 1)
        return test != NULL;
    summarise_ranks(report, data, topic);
    int levels = data->factors[0].level_count;
    if (levels > 2 && levels <= MOST_COMPARED && rank_test(data).p < SIGNIFICANCE)
        findings_free(measure_test(report, data, wilcoxon_findings, notes));
    return true;
}

static void test_one_factor(Report *report, Measure measure, const char *factor, bool between) {
    const char *named[] = {report_factor_name(report, factor), NULL}, *none[] = {NULL};
    measure.query.within = between ? none : named;
    measure.query.between = between ? named : none;
    page_add(report->page, "<h4>By %s, averaged over the other factors</h4>\n", factor);
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(Dataset) data = measure_load(report, &measure, notes);
    if (data && test_ranks(report, data, measure.topic, notes))
        measure_close(report, &measure, "friedman", notes);
    else if (data)
        page_sentences(report->page, notes, "note");
}

static void test_ratings(Report *report, const Measure *measure) {
    g_autoptr(GPtrArray) notes = notes_new();
    g_autoptr(Dataset) data = measure_load(report, measure, notes);
    if (!data)
        return;
    g_autoptr(Findings) ratings = rating_findings(data, NULL);
    page_table(report->page, ratings);
    bool tested = data->factor_count > 0 && test_ranks(report, data, measure->topic, notes);
    measure_close(report, measure, tested ? "friedman" : "describe", notes);
    for (int i = 0; tested && data->factor_count > 1 && i < data->factor_count; i++)
        test_one_factor(report, *measure, data->factors[i].name, i < data->between_count);
}

static void add_ratings(Report *report, const QuestionAnswers *question, int steps) {
    g_autofree int *counts = g_new0(int, question->rows->len *steps);
    for (guint i = 0; i < question->answers->len; i++) {
        const RecordedAnswer *answer = question->answers->pdata[i];
        double step = round(answer->value - question->record->minimum);
        if (step >= 0 && step < steps)
            counts[place_in(question->rows, answer->condition.label) * steps + (int)step]++;
    }
    g_autoptr(GPtrArray) names = step_names(question->record, steps);
    add_bars(report, question, names, counts, true);
    g_autofree char *words =
        g_strdup_printf("rated %s", report_label(report, question->record->item));
    test_ratings(report, &(Measure){{.measure = question->name},
                                    words,
                                    .topic = question->record->questionnaire,
                                    .of_answers = true});
}

// Counts each option by condition, and sums the places that it was given in rankings.
static void count_options(const QuestionAnswers *question, const GPtrArray *options, int *counts,
                          double *places) {
    for (guint i = 0; i < question->answers->len; i++) {
        const RecordedAnswer *answer = question->answers->pdata[i];
        int row = place_in(question->rows, answer->condition.label);
        g_auto(GStrv) chosen = g_strsplit(answer->text, "|", -1);
        for (guint place = 0, option = 0; chosen[place]; place++)
            if (g_ptr_array_find_with_equal_func((GPtrArray *)options, chosen[place], g_str_equal,
                                                 &option)) {
                counts[row * options->len + option]++;
                places[row * options->len + option] += place + 1;
            }
    }
}

static void add_options_from(GPtrArray *options, const char *text) {
    g_auto(GStrv) parts = g_strsplit(text ? text : "", "|", -1);
    for (char **part = parts; *part; part++)
        notes_add(options, "%s", *part);
}

// Whether people agree on an order of the options.
static void test_ranking(Report *report, const QuestionAnswers *question) {
    g_autoptr(Aggregation) aggregation = aggregation_new("rank");
    aggregation->simulated = report->study->simulated;
    aggregation_add_key(aggregation, "participant", KEY_SUBJECT, false);
    aggregation_add_key(aggregation, "option", KEY_WITHIN, false);
    for (guint i = 0; i < question->answers->len; i++) {
        const RecordedAnswer *answer = question->answers->pdata[i];
        g_auto(GStrv) options = g_strsplit(answer->text, "|", -1);
        for (int place = 0; options[place]; place++)
            aggregate_add(
                aggregation_find(aggregation, NAMES(answer->participant, options[place]), 0),
                place + 1);
    }
    g_autoptr(Dataset) data = aggregation_only_dataset(aggregation);
    if (!data)
        return;
    g_autofree char *words = g_strdup_printf("ranked %s", question->record->item);
    data->measure = words;
    test_ranks(report, data, question->record->questionnaire, data->notes);
    page_sentences(report->page, data->notes, "note");
}

static void add_choices(Report *report, const QuestionAnswers *question) {
    g_autoptr(GPtrArray) options = notes_new();
    add_options_from(options, question->record->options);
    for (guint i = 0; i < question->answers->len; i++)
        add_options_from(options, ((const RecordedAnswer *)question->answers->pdata[i])->text);
    guint rows = question->rows->len;
    g_autofree int *counts = g_new0(int, rows * options->len);
    g_autofree double *places = g_new0(double, rows * options->len);
    count_options(question, options, counts, places);
    if (strcmp(question->record->type, "choice") == 0 && options->len <= MOST_COLOURS)
        add_bars(report, question, options, counts, false);
    bool ranking = strcmp(question->record->type, "ranking") == 0;
    g_autoptr(TextTable) table = text_table_new((int)rows + 1, 1);
    text_table_add(table, "%s", ranking ? "mean rank of" : "times chosen");
    for (guint row = 0; row < rows; row++) {
        const char *label = question->rows->pdata[row];
        text_table_add(table, "%s", *label ? label : "all");
    }
    for (guint option = 0; option < options->len; option++) {
        text_table_add(table, "%s", (const char *)options->pdata[option]);
        for (guint i = option; i < rows * options->len; i += options->len)
            text_table_add(table, "%s",
                           format_number(ranking ? places[i] / counts[i] : counts[i],
                                         ranking ? FORMAT_STATISTIC : FORMAT_COUNT)
                               .text);
    }
    page_text_table(report->page, table);
    if (ranking && rows == 1)
        test_ranking(report, question);
}

static void add_question(Report *report, const QuestionAnswers *question) {
    const QuestionRecord *record = question->record;
    page_add(report->page, "<h3>%s: %s</h3>\n", record->questionnaire, record->item);
    if (record->prompt && *record->prompt && strcmp(record->type, "score") != 0)
        page_add(report->page, "<p class=\"prompt\" dir=\"auto\">%s</p>\n", record->prompt);
    double steps = record->maximum - record->minimum + 1;
    if (strcmp(record->type, "likert") == 0 && steps >= 2 && steps <= MOST_STEPS)
        add_ratings(report, question, (int)steps);
    else if (text_index(record->type, NAMES("choice", "multiple", "ranking")) >= 0)
        add_choices(report, question);
    else if (strcmp(record->type, "text") == 0)
        page_add(report->page,
                 "<p class=\"note\">%u written answer%s. They may identify people, so they are in "
                 "the export and not here.</p>\n",
                 question->answers->len, plural((int)question->answers->len));
    else
        measure_report(report, &(Measure){{.measure = question->name},
                                          report_label(report, record->item),
                                          measure_named(report, record->item).axis,
                                          record->questionnaire,
                                          .of_answers = true,
                                          .range = {record->minimum, record->maximum}});
}

void report_questions(Report *report) {
    g_autoptr(GArray) all = load_answers(report);
    if (all->len > 0)
        page_section(report->page, "Questionnaires");
    for (int i = 0; i < report->study->question_count; i++) {
        const QuestionRecord *record = &report->study->questions[i];
        g_autoptr(GPtrArray) answers = g_ptr_array_new();
        g_autoptr(GArray) conditions = g_array_new(FALSE, FALSE, sizeof(Condition));
        for (guint j = 0; j < all->len; j++) {
            RecordedAnswer *answer = &g_array_index(all, RecordedAnswer, j);
            if (strcmp(answer->item, record->item) == 0 &&
                strcmp(answer->questionnaire, record->questionnaire) == 0) {
                g_ptr_array_add(answers, answer);
                g_array_append_val(conditions, answer->condition);
            }
        }
        g_autoptr(GPtrArray) rows = condition_labels(conditions);
        g_autofree char *name = g_strconcat(record->questionnaire, ".", record->item, NULL);
        if (answers->len > 0)
            add_question(report, &(QuestionAnswers){record, name, answers, rows});
    }
}
