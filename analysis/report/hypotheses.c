// The section that opens the report: a verdict on each hypothesis, and how the plan has changed.
#include "analysis/report/measure.h"
#include "analysis/report/slopes.h"
#include "analysis/report/verdicts.h"
#include "analysis/stats/distributions.h"

#include <math.h>

static const Hypothesis *find_hypothesis(const GArray *all, const char *name) {
    for (guint i = 0; i < all->len; i++)
        if (g_str_equal(g_array_index(all, Hypothesis, i).name, name))
            return &g_array_index(all, Hypothesis, i);
    return NULL;
}

static const char *whole_statement(Report *report, const Hypothesis *h) {
    return h ? arena_format(report->arena, "%s%s%s", h->claim, *h->claim ? " " : "",
                            arena_take(report->arena, hypothesis_statement(h)))
             : "";
}

// Lists what each version changed, and adds the names of those hypotheses to `changed`.
static void list_changes(Report *report, GString *html, GPtrArray *changed) {
    const StudyRecord *study = report->study;
    GArray *before = hypotheses_parse(NULL, report->arena);
    for (int v = 0; v < study->plan_version_count; v++) {
        const PlanVersion *version = &study->plan_versions[v];
        GArray *after = hypotheses_parse(version->text, report->arena);
        for (guint i = 0; (v > 0 || version->participants > 0) && i < after->len + before->len;
             i++) {
            const char *name = i < after->len
                                   ? g_array_index(after, Hypothesis, i).name
                                   : g_array_index(before, Hypothesis, i - after->len).name;
            const char *then = whole_statement(report, find_hypothesis(before, name));
            const char *now = whole_statement(report, find_hypothesis(after, name));
            if (g_str_equal(then, now) || (i >= after->len && *now))
                continue;
            notes_add(changed, "%s", name);
            html_append(
                html, "<li><b>%s</b> was %s on %.10s, after %d participant%s.%s%s%s%s</li>\n", name,
                !*then  ? "added"
                : !*now ? "removed"
                        : "changed",
                version->recorded_at, version->participants, plural(version->participants),
                *then ? " Before: " : "", then, *now ? " After: " : "", now);
        }
        before = after;
    }
}

// A one-sided test at 5% goes with a 90% interval.
static double confidence_of(const Verdict *verdict) {
    return 1 - SIGNIFICANCE * (verdict->hypothesis->prediction == PREDICT_DIFFERENT ? 1 : 2);
}

static const char *estimate_name(Report *report, const Verdict *verdict) {
    const Contrast *contrast = &verdict->hypothesis->contrast;
    const LevelWeights *slope = contrast_slope(contrast);
    if (!slope)
        return contrast_is_comparison(contrast) ? estimator_comparison_name(&verdict->estimator)
                                                : "mean";
    Contrast others = *contrast;
    others.count--;
    return arena_format(
        report->arena, "%s%s per unit of %s",
        contrast_is_comparison(&others) ? verdict->hypothesis->log ? "ratio in " : "difference in "
                                        : "",
        verdict->hypothesis->log ? "ratio" : "slope", report_label(report, slope->factor));
}

static ForestRow forest_row(Report *report, const Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    const Estimator *estimator = &verdict->estimator;
    const Contrast *contrast = &h->contrast;
    const char *kind = estimate_name(report, verdict);
    // A slope's name ends with its column's, which may be `aspect_ratio`.
    bool ratio = !contrast_slope(contrast) && g_str_has_suffix(kind, "ratio");
    bool logarithmic = h->log || ratio;
    Measure named = verdict->scaled ? (Measure){.axis = "Score (log worth)"}
                                    : measure_named(report, h->measure);
    // A ratio has no unit.
    char *axis =
        ratio ? g_strdup_printf("%s: %s (log axis)", named.words, kind)
              : g_strdup_printf("%s: %s%s", named.axis, kind, logarithmic ? " (log axis)" : "");
    *axis = g_ascii_toupper(*axis);
    Range range =
        estimator_interval(estimator, contrast, verdict->estimate, confidence_of(verdict));
    bool margin = h->prediction >= PREDICT_EQUIVALENT;
    return (ForestRow){report_label(report, h->name),
                       arena_take(report->arena, axis),
                       estimator_shown(estimator, contrast, verdict->estimate.value),
                       range.low,
                       range.high,
                       estimator_shown(estimator, contrast, verdict->null),
                       {margin && h->prediction != PREDICT_NOT_HIGHER
                            ? estimator_shown(estimator, contrast, verdict->null - verdict->margin)
                            : NAN,
                        margin && h->prediction != PREDICT_NOT_LOWER
                            ? estimator_shown(estimator, contrast, verdict->null + verdict->margin)
                            : NAN},
                       logarithmic,
                       verdict->adjusted < SIGNIFICANCE};
}

static const char *amount(Report *report, double value, double largest) {
    // What the fit leaves of an exact tie is rounding error.
    NumberText number = format_amount(fabs(value) < 1e-8 * largest ? 0 : value, largest);
    bool negative = *number.text == '-';
    return arena_format(report->arena, "%s%s", negative ? "−" : "", number.text + negative);
}

static void add_verdict(Report *report, const Verdict *verdict, ForestRow row, bool changed) {
    const Hypothesis *h = verdict->hypothesis;
    bool tested = !isnan(verdict->p);
    page_add(report->page,
             "<tr><td class=\"text\"><b>%s</b>%s<br><bdi>%s</bdi> <i>%s</i></td><td "
             "class=\"text\"><b>%s</b>"
             "</td><td class=\"number\">",
             row.label, changed ? " (not as first planned)" : "",
             *h->claim ? h->claim : whole_statement(report, h),
             tested ? "" : (const char *)verdict->notes->pdata[verdict->notes->len - 1],
             !tested      ? "Not\u00a0tested"
             : row.filled ? "Supported"
                          : "Not\u00a0supported");
    double largest = fmax(fabs(row.value), fmin(fabs(row.low), fabs(row.high)));
    if (!isnan(row.value))
        page_add(report->page, "%s %s", estimate_name(report, verdict),
                 amount(report, row.value, largest));
    if (!isnan(row.low))
        page_add(report->page, " <br>%.0f%% CI [%s, %s]", 100 * confidence_of(verdict),
                 amount(report, row.low, largest), amount(report, row.high, largest));
    page_add(report->page, "</td><td class=\"number\">%s</td></tr>\n",
             format_apa(verdict->adjusted, FORMAT_P).text);
}

static void add_details(Report *report, const Verdict *verdict) {
    const Hypothesis *h = verdict->hypothesis;
    const MixedModel *model = verdict->estimator.model;
    page_add(report->page, "<h4>%s</h4>\n<p>%s</p>\n", report_label(report, h->name),
             arena_take(report->arena, hypothesis_statement(h)));
    double below = verdict->null - verdict->margin, above = verdict->null + verdict->margin;
    bool from_above =
        h->prediction == PREDICT_NOT_HIGHER ||
        (h->prediction == PREDICT_EQUIVALENT && verdict->estimate.value > verdict->null);
    if (!isnan(verdict->p))
        page_add(
            report->page, "<p>From %s, %s; before adjustment, %s.</p>\n",
            model             ? "the mixed model"
            : verdict->scaled ? "the Bradley–Terry scale of the panes"
                              : "the participants' means",
            isnan(verdict->estimate.error)
                ? "which are all alike, by an exact sign test"
                : estimate_statistic(verdict->estimate, from_above ? above : below, report->arena),
            format_apa_p(verdict->p).text);
    if (model)
        page_add(report->page, "<p class=\"command\">%s</p>\n", model->formula);
    page_sentences(report->page, verdict->notes, "note");
}

static void add_verdicts(Report *report, const GArray *verdicts, GPtrArray *changed) {
    GArray *rows = arena_list(report->arena, sizeof(ForestRow));
    page_add(report->page,
             "<div class=\"table\"><table>\n<thead><tr><th class=\"text\">hypothesis</th>"
             "<th class=\"text\">verdict</th><th class=\"number\">estimate</th>"
             "<th class=\"number\">Holm <i>p</i></th></tr></thead>\n");
    for (guint i = 0; i < verdicts->len; i++) {
        const Verdict *verdict = &g_array_index(verdicts, Verdict, i);
        ForestRow row = forest_row(report, verdict);
        add_verdict(report, verdict, row,
                    g_ptr_array_find_with_equal_func(changed, verdict->hypothesis->name,
                                                     g_str_equal, NULL));
        if (isfinite(row.high - row.low) && (!row.logarithmic || row.low > 0))
            g_array_append_val(rows, row);
    }
    page_add(report->page,
             "</table></div>\n<p class=\"note\">Directions and margins are tested one-sidedly at "
             "α = .05, which goes with a 90%% interval. Holm's <i>p</i> is adjusted within each "
             "family; the intervals are not. “Not supported” does not show the opposite.</p>\n");
    if (rows->len > 0)
        page_figure(
            report->page,
            (Figure){.forest = &(ForestFigure){(const ForestRow *)rows->data, (int)rows->len}},
            "hypotheses",
            "Each hypothesis's estimate and interval. A solid line marks no effect or "
            "chance, and a dashed one a margin. Filled marks are supported.");
    for (guint i = 0; i < verdicts->len; i++)
        slope_show(report, &g_array_index(verdicts, Verdict, i));
    page_add(report->page, "<details><summary>How each was tested</summary>\n");
    for (guint i = 0; i < verdicts->len; i++)
        add_details(report, &g_array_index(verdicts, Verdict, i));
    page_add(report->page, "</details>\n");
}

void report_hypotheses(Report *report) {
    if (report->study->plan_version_count == 0)
        return;
    g_autoptr(GString) changes = g_string_new(NULL);
    g_autoptr(GPtrArray) changed = notes_new();
    list_changes(report, changes, changed);
    page_section(report->page, "Hypotheses");
    if (changed->len)
        page_warn(report->page, "%s",
                  "The analysis plan was changed after the first participant. The changes are "
                  "listed under Hypotheses.");
    else
        page_add(report->page,
                 "<p>This plan was stored on %.10s, before the first participant, "
                 "and has not changed.</p>\n",
                 report->study->plan_versions->recorded_at);
    GArray *verdicts = verdicts_reach(report);
    if (verdicts->len)
        add_verdicts(report, verdicts, changed);
    if (changed->len)
        g_string_append_printf(report->page->body, "<h3>Changes to the plan</h3>\n<ul>\n%s</ul>\n",
                               changes->str);
    page_end_opening(report->page);
}
