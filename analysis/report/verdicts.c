#include "analysis/report/verdicts.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/summary.h"
#include "base/text.h"

#include <math.h>

static const FactorRecord *find_factor(const StudyRecord *study, const char *name) {
    for (int i = 0; i < study->factor_count; i++)
        if (g_str_equal(study->factors[i].name, name))
            return &study->factors[i];
    return NULL;
}

// The levels that the contrast does not name stay out, so that they cannot sway its error.
static const char *const *rules_for(Report *report, const Hypothesis *h) {
    Arena *arena = report->arena;
    GPtrArray *rules = arena_pointers(arena);
    for (const char *const *rule = h->where; *rule; rule++)
        g_ptr_array_add(rules, (gpointer)*rule);
    for (int p = 0; p < h->contrast.count; p++) {
        const LevelWeights *part = &h->contrast.parts[p];
        const FactorRecord *factor = find_factor(report->study, part->factor);
        const char *named = arena_take(arena, g_strjoinv(",", (char **)part->levels));
        if (!factor)
            g_ptr_array_add(rules, (gpointer)arena_format(arena, "%s=%s", part->factor, named));
        for (int i = 0; factor && factor->levels[i]; i++)
            if (text_index(factor->levels[i], part->levels) < 0)
                g_ptr_array_add(rules, (gpointer)arena_format(arena, "%s!=%s", factor->name,
                                                              factor->levels[i]));
    }
    g_ptr_array_add(rules, NULL);
    return (const char *const *)rules->pdata;
}

// NULL, for the design's, unless the contrast compares the values of a trial list's column.
static const char *const *within_for(Report *report, const Contrast *contrast) {
    const char **names = arena_array(report->arena, const char *, contrast->count);
    bool listed = false;
    for (int p = 0, count = 0; p < contrast->count; p++) {
        const FactorRecord *factor = find_factor(report->study, contrast->parts[p].factor);
        listed |= !factor;
        if (!factor || !factor->between)
            names[count++] = contrast->parts[p].factor;
    }
    return listed ? names : NULL;
}

static AnalysisQuery query_for(Report *report, const Hypothesis *h) {
    g_autoptr(RowSource) trials = report_open(report, RESULTS_TRIALS);
    ResultsTable table =
        g_str_equal(h->measure, POOLED_ERROR) || (trials && source_find(trials, h->measure) >= 0)
            ? RESULTS_TRIALS
        : g_str_equal(h->measure, "threshold") ? RESULTS_THRESHOLDS
                                               : RESULTS_ANSWERS;
    AnalysisQuery query = {.measure = h->measure,
                           .within = within_for(report, &h->contrast),
                           .average_by = table == RESULTS_TRIALS ? "task" : NULL,
                           .where = rules_for(report, h),
                           .log = h->log};
    GError *error = NULL;
    if (*h->outliers)
        outlier_rule_parse(h->outliers, &query.outliers, &error);
    page_fail(report->page, error);
    return report_query(report, query, table);
}

static const Dataset *load_means(Report *report, Verdict *verdict) {
    g_autoptr(GError) error = NULL;
    GPtrArray *parts = query_run(report->input, &verdict->query, verdict->notes, &error);
    arena_keep(report->arena, parts, (GDestroyNotify)g_ptr_array_unref);
    const Dataset *data = parts ? parts->pdata[0] : NULL;
    if (data)
        notes_add_all(verdict->notes, data->notes);
    if (data && !data->problem)
        return data;
    notes_add(verdict->notes, "No test: %s",
              data ? data->problem : report_without_file(report, error->message));
    return NULL;
}

// As when everybody is always right. The sign test needs no variance, but says nothing of a margin.
static void test_without_variance(Verdict *verdict) {
    const Dataset *data = verdict->estimator.data;
    Prediction prediction = verdict->hypothesis->prediction;
    double excess = verdict->estimate.value - verdict->null;
    if (isnan(excess)) {
        notes_add(verdict->notes, "No test: a level or a cell of the contrast has no data.");
    } else if (!data || data->group_count > 1 || data->subject_count < 2 || verdict->margin > 0 ||
               excess == 0) {
        notes_add(verdict->notes, "No test: the participants are too few, or all alike.");
    } else {
        double both = sign_two_sided(0, data->subject_count);
        verdict->p = prediction == PREDICT_DIFFERENT                  ? both
                     : (prediction == PREDICT_HIGHER) == (excess > 0) ? both / 2
                                                                      : 1;
    }
}

static Verdict test_hypothesis(Report *report, const Hypothesis *h) {
    Verdict verdict = {
        h, query_for(report, h), .estimate = {NAN, NAN, NAN},
        .notes = arena_keep(report->arena, notes_new(), (GDestroyNotify)g_ptr_array_unref)};
    bool comparison = contrast_is_comparison(&h->contrast);
    // A margin or a chance level is a proportion, which log odds cannot be compared with.
    bool linear = h->log || h->margin > 0 || !comparison;
    MixedRequest request = {verdict.query, .family = linear ? FAMILY_GAUSSIAN : FAMILY_DEFAULT,
                            .untransformed = !h->log};
    MixedModel *model = arena_keep(report->arena, report_fit(report, &request, verdict.notes),
                                   (GDestroyNotify)mixed_free);
    verdict.estimator = (Estimator){model, model ? NULL : load_means(report, &verdict), h->log,
                                    g_str_equal(h->measure, "correct")};
    if (model || verdict.estimator.data)
        verdict.estimate = estimator_contrast(&verdict.estimator, &h->contrast);
    verdict.null = comparison ? 0 : h->log ? log(h->chance) : h->chance;
    verdict.margin = h->log && h->margin > 0 ? log(h->margin) : h->margin;
    verdict.p = estimate_p(verdict.estimate, h->prediction, verdict.null, verdict.margin);
    if (isnan(verdict.p) && (model || verdict.estimator.data))
        test_without_variance(&verdict);
    return verdict;
}

GArray *verdicts_reach(Report *report) {
    GArray *hypotheses = hypotheses_parse(report->study->analysis_plan, report->arena);
    GArray *verdicts = arena_list(report->arena, sizeof(Verdict));
    for (guint i = 0; i < hypotheses->len; i++) {
        Verdict verdict = test_hypothesis(report, &g_array_index(hypotheses, Hypothesis, i));
        g_array_append_val(verdicts, verdict);
    }
    Verdict *all = (Verdict *)verdicts->data;
    double *p = arena_array(report->arena, double, verdicts->len);
    for (guint i = 0; i < verdicts->len; i++) {
        const char *family = all[i].hypothesis->family;
        int count = 0, own = 0;
        for (guint j = 0; j < verdicts->len; j++) {
            own = j == i ? count : own;
            if (j == i ||
                (g_str_equal(family, all[j].hypothesis->family) && !g_str_equal(family, "none")))
                p[count++] = all[j].p;
        }
        adjust_holm(p, count);
        all[i].adjusted = p[own];
    }
    return verdicts;
}
