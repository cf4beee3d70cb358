#include "analysis/report/verdicts.h"

#include "analysis/methods/psychophysics.h"
#include "analysis/stats/distributions.h"
#include "analysis/stats/summary.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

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
        if (!factor && !part->slope)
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

static void choose_query(Report *report, Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    const LevelWeights *slope = contrast_slope(&h->contrast);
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
                           .log = h->log,
                           .slope = slope ? slope->factor : NULL};
    GError *error = NULL;
    if (*h->outliers)
        outlier_rule_parse(h->outliers, &query.outliers, &error);
    page_fail(report->page, error);
    verdict->query = report_query(report, query, table);
    verdict->of_trials = table == RESULTS_TRIALS;
}

// A message's second sentence is advice for the command line, which a plan cannot follow.
static void note_no_test(Report *report, Verdict *verdict, const char *message) {
    const char *cause = report_without_file(report, message), *end = strstr(cause, ". ");
    bool timed_out = false, several = false;
    for (const ReportTrial *trial = report->trials; trial < report->trials_end; trial++) {
        timed_out |= trial->timed_out;
        several |= trial->participant != report->trials->participant;
    }
    if (!several)
        notes_add(verdict->notes, "No test: it takes at least two participants.");
    else
        notes_add(verdict->notes, "No test: %.*s%s",
                  (int)(end ? end + 1 - cause : (int)strlen(cause)), cause,
                  timed_out ? " Trials that timed out have no value." : "");
}

// The name of a factor that the contrast compares, and whose levels differ in their tasks; or NULL.
static const char *confounded_factor(const Report *report, const Contrast *contrast) {
    for (const LevelWeights *part = contrast->parts; part < contrast->parts + contrast->count;
         part++) {
        const FactorRecord *factor = find_factor(report->study, part->factor);
        if (factor && part->levels[1] &&
            tasks_change_with(report, (int)(factor - report->study->factors)))
            return factor->name;
    }
    return NULL;
}

// Only the within factors that the contrast compares.
static AnalysisQuery narrow_query(Report *report, const Verdict *verdict) {
    const Contrast *contrast = &verdict->hypothesis->contrast;
    const char **names = arena_array(report->arena, const char *, contrast->count);
    for (int p = 0, count = 0; p < contrast->count; p++) {
        const FactorRecord *factor = find_factor(report->study, contrast->parts[p].factor);
        if (contrast->parts[p].levels[1] && (!factor || !factor->between))
            names[count++] = contrast->parts[p].factor;
    }
    AnalysisQuery query = verdict->query;
    query.within = names;
    query.average_by = confounded_factor(report, contrast) ? NULL : query.average_by;
    return query;
}

// Gives the cause of a failure, or NULL.
static const char *try_means(Report *report, Verdict *verdict, AnalysisQuery query) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notes = notes_new();
    GPtrArray *parts = query_run(report->input, &query, notes, &error);
    arena_keep(report->arena, parts, (GDestroyNotify)g_ptr_array_unref);
    const Dataset *data = parts ? parts->pdata[0] : NULL;
    if (!data || data->problem)
        return data ? data->problem : arena_copy(report->arena, error->message);
    notes_add_all(verdict->notes, notes);
    notes_add_all(verdict->notes, data->notes);
    verdict->estimator.data = data;
    verdict->query = query;
    return NULL;
}

// A factor that brings its own tasks cannot be crossed with them, so the tasks' means stand for it.
static bool load_means(Report *report, Verdict *verdict) {
    const char *problem = try_means(report, verdict, verdict->query);
    if (problem && (report->changing_tasks || verdict->query.within))
        problem = try_means(report, verdict, narrow_query(report, verdict));
    if (problem)
        note_no_test(report, verdict, problem);
    return !problem;
}

// The line goes through the values that these rows have, which practice or a rule may not share.
static void fit_slope_to_data(Report *report, Verdict *verdict) {
    Hypothesis *h = arena_array(report->arena, Hypothesis, 1);
    *h = *verdict->hypothesis;
    LevelWeights *part = &h->contrast.parts[h->contrast.count - 1];
    const Dataset *data = verdict->estimator.data;
    const FactorRecord *factor = find_factor(report->study, part->factor);
    for (const DataFactor *each = data->factors; each < data->factors + data->factor_count; each++)
        if (g_str_equal(each->name, part->factor) &&
            slope_weights(part->factor, each->levels, part, report->arena))
            verdict->hypothesis = h;
    notes_add(verdict->notes,
              "The test is on %s means at the values of %s, and holds for these scenes only.",
              factor && factor->between ? "the line through the groups'"
                                        : "the participants' slopes, each through their",
              part->factor);
}

// A rule such as task=a leaves nothing to confound.
static bool has_several_tasks(const Verdict *verdict) {
    if (!verdict->of_trials)
        return true;
    if (!verdict->estimator.model)
        return verdict->estimator.data->changing_tasks != 0;
    const FrameColumn *task = frame_role(verdict->estimator.model->frame, ROLE_TASK);
    return task && task->levels.count > 1;
}

// The cells of a model's factor share one variance, which would understate how much participants
// differ in their slopes. So a slope is tested on the participants' own.
static bool estimate_from_rows(Report *report, Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    bool slope = contrast_slope(&h->contrast) != NULL;
    // A margin or a chance level is a proportion, which log odds cannot be compared with.
    bool linear = h->log || h->margin > 0 || !contrast_is_comparison(&h->contrast);
    MixedRequest request = {verdict->query, .family = linear ? FAMILY_GAUSSIAN : FAMILY_DEFAULT,
                            .untransformed = !h->log};
    MixedModel *model = slope ? NULL : report_fit(report, &request, report->arena, verdict->notes);
    verdict->estimator =
        (Estimator){model, NULL, h->log, !slope && g_str_equal(h->measure, "correct")};
    if (!model && !load_means(report, verdict))
        return false;
    if (slope)
        fit_slope_to_data(report, verdict);
    if (confounded_factor(report, &h->contrast) && has_several_tasks(verdict))
        notes_add(verdict->notes,
                  "The levels of %s differ in their tasks, and the contrast may hold that "
                  "difference too.",
                  confounded_factor(report, &h->contrast));
    verdict->estimate = estimator_contrast(&verdict->estimator, &verdict->hypothesis->contrast);
    return true;
}

static bool estimate_from_choices(Report *report, Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    verdict->query = report_query(
        report,
        (AnalysisQuery){.where = h->where, .by = arena_array(report->arena, const char *, 0)},
        RESULTS_TRIALS);
    g_autoptr(GError) error = NULL;
    g_autoptr(Observations) choices =
        observations_open(report->input, &verdict->query, false, &error);
    if (!choices ||
        !scale_contrast(choices, h->contrast.parts, &verdict->estimate, &verdict->shrunk, &error)) {
        note_no_test(report, verdict, error->message);
        return false;
    }
    notes_add_all(verdict->notes, choices->notes);
    notes_add(verdict->notes, "The test holds for these stimuli only.");
    return true;
}

static bool is_scaled(const Hypothesis *h) {
    return g_str_equal(h->measure, SCALE_MEASURE) && h->contrast.count == 1 &&
           g_str_equal(h->contrast.parts->factor, SCALE_FACTOR);
}

// As when everybody is always right. The sign test needs no variance, but says nothing of a margin.
static void test_without_variance(Report *report, Verdict *verdict) {
    const Dataset *data = verdict->estimator.data;
    Prediction prediction = verdict->hypothesis->prediction;
    double excess = verdict->estimate.value - verdict->null;
    if (isnan(excess)) {
        note_no_test(report, verdict,
                     "a level of the contrast has no value in some condition or task.");
    } else if (!data || data->group_count > 1 || data->subject_count < 2 || verdict->margin > 0 ||
               excess == 0) {
        note_no_test(report, verdict, "the participants are too few, or all alike.");
    } else {
        double both = sign_two_sided(0, data->subject_count);
        verdict->p = prediction == PREDICT_DIFFERENT                  ? both
                     : (prediction == PREDICT_HIGHER) == (excess > 0) ? both / 2
                                                                      : 1;
    }
}

static Verdict test_hypothesis(Report *report, const Hypothesis *h) {
    Verdict verdict = {
        h, .estimate = {NAN, NAN, NAN},
        .notes = arena_keep(report->arena, notes_new(), (GDestroyNotify)g_ptr_array_unref),
        .scaled = is_scaled(h)};
    choose_query(report, &verdict);
    bool estimated =
        (verdict.scaled ? estimate_from_choices : estimate_from_rows)(report, &verdict);
    verdict.null = contrast_is_comparison(&h->contrast) ? 0 : h->log ? log(h->chance) : h->chance;
    verdict.margin = h->log && h->margin > 0 ? log(h->margin) : h->margin;
    verdict.p = estimate_p(verdict.estimate, h->prediction, verdict.null, verdict.margin);
    if (isnan(verdict.p) && estimated)
        test_without_variance(report, &verdict);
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
