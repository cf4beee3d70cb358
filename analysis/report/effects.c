#include "analysis/report/effects.h"

#include "analysis/methods/methods.h"
#include "analysis/stats/distributions.h"
#include "analysis/stats/exact.h"

#include <math.h>

enum {
    MOST_SPOKEN_PAIRS = 3, // more are left to their table
    MOST_REPORTED_LEVELS = 12,
    MOST_MEANS = 6,
};

static const double pair_weights[] = {1, -1};

// The test of one term, from either source. Factors have the estimator's names.
typedef struct {
    DataFactor factors[2]; // the first two
    int order;
    const char *name, *statistic, *size;
    double p;
} TermTest;

typedef struct {
    Report *report;
    const Estimator *estimator;
    Arena *arena;
} EffectWriter;

static const char *label_of(const EffectWriter *writer, const char *name) {
    return writer->estimator->model ? report_label(writer->report, name) : name;
}

// Tasks differ by design, so terms with the task are in the model but not on the page.
static GArray *model_tests(const EffectWriter *writer, GPtrArray *notes) {
    MixedModel *model = writer->estimator->model;
    GArray *tests = arena_list(writer->arena, sizeof(TermTest)), *found = mixed_tests(model);
    const Formula *formula = model->design->formula;
    for (guint t = 0; t < found->len; t++) {
        MixedTest own = g_array_index(found, MixedTest, t);
        TermTest test = {.p = own.p, .size = ""};
        g_autoptr(GString) name = g_string_new(NULL);
        bool of_task = false;
        for (int i = 0; i < formula->variable_count; i++) {
            const FrameColumn *column = model->design->variables[i].factor;
            if (!term_has(g_array_index(formula->fixed, Term, t + 1), i))
                continue;
            if (test.order++ < 2)
                test.factors[test.order - 1] =
                    (DataFactor){column->name, column->labels, column->levels.count};
            of_task |= column->role == ROLE_TASK;
            list_append(name, " × ", "%s", label_of(writer, column->name));
        }
        test.name = arena_copy(writer->arena, name->str);
        test.statistic =
            arena_format(writer->arena, "%s(%d%s%s) = %s", model->binomial ? "χ²" : "F", own.df1,
                         model->binomial ? "" : ", ", format_apa(own.df2, FORMAT_COUNT).text,
                         format_apa(own.statistic, FORMAT_STATISTIC).text);
        if (of_task && test.order == 2 && own.p < SIGNIFICANCE)
            notes_add(notes, "The effect differs from task to task: for %s, %s, %s.", test.name,
                      test.statistic, format_apa_p(own.p).text);
        if (!of_task && own.df1 > 0)
            g_array_append_val(tests, test);
    }
    return tests;
}

static TermTest dataset_term_test(const Dataset *data, FactorSet term, Arena *arena) {
    return (TermTest){
        {data->factors[g_bit_nth_lsf(term, -1)], data->factors[g_bit_nth_msf(term, -1)]},
        __builtin_popcount(term),
        arena_format(arena, "%s%s", arena_take(arena, dataset_term(data, term, " × ")),
                     term & data->changing_tasks ? " (tasks differ)" : "")};
}

static GArray *anova_tests(const EffectWriter *writer) {
    const Dataset *data = writer->estimator->data;
    GArray *tests = arena_list(writer->arena, sizeof(TermTest));
    g_autoptr(GArray) effects = anova_effects(data);
    for (guint i = 0; i < effects->len; i++) {
        const Effect *effect = &g_array_index(effects, Effect, i);
        TermTest test = dataset_term_test(data, effect->term, writer->arena);
        test.statistic = arena_take(writer->arena, effect_statistic(effect));
        test.size = arena_format(writer->arena, "ηp² = %s",
                                 format_apa(effect->partial_eta, FORMAT_SHARE).text);
        test.p = effect_p(effect);
        if (!isnan(effect->f))
            g_array_append_val(tests, test);
    }
    return tests;
}

// Of one level, or with `b` of two.
static LevelWeights weights_for(const EffectWriter *writer, const DataFactor *factor, int a,
                                int b) {
    const char **levels = arena_array(writer->arena, const char *, 2);
    levels[0] = factor->levels[a];
    levels[1] = b < 0 ? NULL : factor->levels[b];
    return (LevelWeights){factor->name, levels, pair_weights};
}

static double shown_value(const EffectWriter *writer, const Contrast *contrast) {
    return estimator_shown(writer->estimator, contrast,
                           estimator_contrast(writer->estimator, contrast).value);
}

static void summarise_test(const EffectWriter *writer, const TermTest *test, const char *topic) {
    const DataFactor *factor = test->factors;
    int count = test->order == 1 && factor->level_count <= MOST_MEANS ? factor->level_count : 0;
    double means[MOST_MEANS] = {0}, largest = 0;
    for (int i = 0; i < count; i++) {
        means[i] = shown_value(writer, &(Contrast){{weights_for(writer, factor, i, -1)}, 1});
        largest = fmax(largest, fabs(means[i]));
    }
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int i = 0; i < count; i++)
        list_append(lines, "\n", "%s:\u00a0%s", label_of(writer, factor->levels[i]),
                    format_amount(means[i], largest).text);
    const char *size = test->size;
    if (count == 2 && writer->estimator->model) {
        double value = shown_value(writer, &(Contrast){{weights_for(writer, factor, 0, 1)}, 1});
        size = arena_format(writer->arena, "%s %s", estimator_comparison_name(writer->estimator),
                            format_amount(value, fabs(value)).text);
    }
    page_summarise(writer->report->page,
                   (SummaryRow){topic, writer->estimator->data->measure, test->name, lines->str,
                                test->statistic, size, test->p});
}

static GArray *list_pairs(const EffectWriter *writer, const DataFactor *factor,
                          const DataFactor *given) {
    GArray *pairs = arena_list(writer->arena, sizeof(Contrast));
    for (int at = 0; at < (given ? given->level_count : 1); at++)
        for (int a = 0; a < factor->level_count; a++)
            for (int b = a + 1; b < factor->level_count; b++) {
                Contrast pair = {{weights_for(writer, factor, a, b)}, 1};
                if (given)
                    pair.parts[pair.count++] = weights_for(writer, given, at, -1);
                g_array_append_val(pairs, pair);
            }
    return pairs;
}

// Every two levels, at each level of `given` unless that is NULL. All are one family.
static void add_pairs(const EffectWriter *writer, const DataFactor *factor,
                      const DataFactor *given) {
    const Estimator *estimator = writer->estimator;
    ReportPage *page = writer->report->page;
    if (given)
        page_add(page, "<h4>Simple effects of %s at each level of %s</h4>\n",
                 label_of(writer, factor->name), label_of(writer, given->name));
    else
        page_add(page, "<h4>Estimates for %s</h4>\n", label_of(writer, factor->name));
    if (MAX(factor->level_count, given ? given->level_count : 0) > MOST_REPORTED_LEVELS) {
        page_add(page, "<p>There are too many to show. The estimate command gives them.</p>\n");
        return;
    }
    GArray *pairs = list_pairs(writer, factor, given);
    Estimate *estimates = arena_array(writer->arena, Estimate, pairs->len);
    double *p = arena_array(writer->arena, double, pairs->len);
    for (guint i = 0; i < pairs->len; i++) {
        estimates[i] = estimator_contrast(estimator, &g_array_index(pairs, Contrast, i));
        p[i] = estimate_p(estimates[i], PREDICT_DIFFERENT, 0, 0);
    }
    adjust_holm(p, (int)pairs->len);
    const char *kind = estimator_comparison_name(estimator);
    bool normal = estimator->model && estimator->model->binomial;
    const Quantity quantities[] = {{"estimate", kind, FORMAT_AMOUNT},
                                   {"ci_low", "95% CI", FORMAT_AMOUNT, .interval = true},
                                   {"ci_high"},
                                   {"t", normal ? "z" : "t", FORMAT_STATISTIC},
                                   {"df", normal ? NULL : "df", FORMAT_COUNT},
                                   {"p", pairs->len > 1 ? "Holm p" : "p", FORMAT_P},
                                   {0}};
    g_autoptr(Findings) table = findings_new(
        estimator->data, "", NAMES(given ? label_of(writer, given->name) : "", "pair"), quantities);
    for (guint i = 0; i < pairs->len; i++) {
        const Contrast *pair = &g_array_index(pairs, Contrast, i);
        Estimate e = estimates[i];
        Range range = estimator_interval(estimator, pair, e, 1 - SIGNIFICANCE);
        double value = estimator_shown(estimator, pair, e.value);
        const char *at = given ? label_of(writer, pair->parts[1].levels[0]) : "";
        const char *name = arena_format(
            writer->arena, "%s %s %s", label_of(writer, pair->parts->levels[0]),
            g_str_equal(kind, "difference") ? "−" : "/", label_of(writer, pair->parts->levels[1]));
        findings_add_row(
            table, NAMES(at, name),
            (double[]){value, range.low, range.high, e.value / e.error, e.freedom, p[i]});
        if (pairs->len <= MOST_SPOKEN_PAIRS && !isnan(e.error))
            findings_say(table, "the %s in %s (%s%s%s) was %s, 95%% CI [%s, %s], %s, %s%s.", kind,
                         estimator->data->measure, name, given ? ", at " : "", at,
                         format_amount(value, fabs(value)).text,
                         format_amount(range.low, fabs(value)).text,
                         format_amount(range.high, fabs(value)).text,
                         estimate_statistic(e, 0, writer->arena), format_apa_p(p[i]).text,
                         pairs->len > 1 ? " (Holm-adjusted)" : "");
    }
    if (table->sentences->len == pairs->len)
        page_sentences(page, table->sentences, "apa");
    else
        page_table(page, table);
}

static void say_model(const EffectWriter *writer, const GArray *tests) {
    const MixedModel *model = writer->estimator->model;
    const Dataset *data = writer->estimator->data;
    page_add(writer->report->page,
             "<h4>%s mixed model of %d trials</h4>\n<p class=\"command\">%s</p>\n",
             model->binomial ? "Logistic" : "Linear", model->frame->rows, model->formula);
    g_autoptr(Findings) said = findings_new(data, "", NULL, (const Quantity[]){{0}});
    for (guint i = 0; i < tests->len; i++) {
        const TermTest *test = &g_array_index(tests, TermTest, i);
        findings_say(said, "the %s%s%s on %s was %ssignificant, %s, %s.",
                     test->order == 1 ? "effect of " : "", test->name,
                     test->order == 1 ? "" : " interaction", data->measure,
                     test->p < SIGNIFICANCE ? "" : "not ", test->statistic,
                     format_apa_p(test->p).text);
    }
    page_sentences(writer->report->page, said->sentences, "apa");
}

void report_effects(Report *report, const Estimator *estimator, const char *topic,
                    GPtrArray *notes) {
    g_autoptr(Arena) arena = arena_new();
    EffectWriter writer = {report, estimator, arena};
    GArray *tests = estimator->model ? model_tests(&writer, notes) : anova_tests(&writer);
    if (estimator->model)
        say_model(&writer, tests);
    for (guint i = 0; i < tests->len; i++) {
        const TermTest *test = &g_array_index(tests, TermTest, i);
        summarise_test(&writer, test, report_label(report, topic));
        if (test->order == 1)
            add_pairs(&writer, test->factors, NULL);
    }
    for (guint i = 0; i < tests->len; i++) {
        const TermTest *test = &g_array_index(tests, TermTest, i);
        if (test->order == 2 && test->p < SIGNIFICANCE)
            add_pairs(&writer, &test->factors[0], &test->factors[1]);
    }
}

void summarise_ranks(Report *report, const Dataset *data, const char *topic) {
    g_autoptr(Arena) arena = arena_new();
    RankTest ranks = rank_test(data);
    double exact = exact_test(data).p;
    TermTest test = dataset_term_test(data, 1, arena);
    test.p = isnan(exact) ? ranks.p : exact;
    test.statistic = isnan(exact)
                         ? arena_format(arena, "χ²(%d) = %s", ranks.freedom,
                                        format_apa(ranks.chi_square, FORMAT_STATISTIC).text)
                     : data->cell_count > 1 ? "exact sign test"
                                            : "exact rank sum";
    test.size = isnan(ranks.kendall_w)
                    ? ""
                    : arena_format(arena, "W = %s", format_apa(ranks.kendall_w, FORMAT_SHARE).text);
    summarise_test(&(EffectWriter){report, &(Estimator){.data = data}, arena}, &test,
                   report_label(report, topic));
}
