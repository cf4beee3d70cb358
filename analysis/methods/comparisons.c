#include "analysis/methods/methods.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/pairs.h"

#include <math.h>

enum {
    MOST_LEVELS = 100
};

static const char title[] = "Pairwise comparisons";

static const Quantity quantities[] = {
    {"diff", "a − b", FORMAT_AMOUNT},
    {"ci_low", "95% CI", FORMAT_AMOUNT, .extra = true, .interval = true},
    {"ci_high", .extra = true},
    {"t", "t", FORMAT_STATISTIC},
    {"df", "df", FORMAT_COUNT},
    {"p", "p", FORMAT_P},
    {"p_holm", "Holm p", FORMAT_P},
    {"dz", "d", FORMAT_STATISTIC},
    {"p_tukey", "Tukey p", FORMAT_TUKEY},
    {"wilcoxon_v", "rank sum", FORMAT_COUNT},
    {"wilcoxon_p", "Wilcoxon p", FORMAT_P},
    {"wilcoxon_p_holm", NULL, FORMAT_P, true},
    {0},
};

static void say_pair(Findings *findings, int index, const Pair *pair) {
    const Dataset *data = findings->data;
    const DataFactor *factor = &data->factors[index];
    const char *a = factor->levels[pair->a], *b = factor->levels[pair->b];
    if (isnan(pair->t)) {
        notes_add(findings->notes,
                  "There is no t test of %s against %s: their difference has zero variance, or a "
                  "level has one participant.",
                  a, b);
        return;
    }
    bool significant = pair->p_holm < SIGNIFICANCE;
    const char *verdict = !significant           ? "not significantly different"
                          : pair->difference > 0 ? "significantly higher"
                                                 : "significantly lower";
    g_autofree char *adjustment = isnan(pair->p_tukey)
                                      ? g_strdup(" (Holm-adjusted)")
                                      : g_strdup_printf(" (Holm-adjusted; Tukey–Kramer %s)",
                                                        format_apa_p(pair->p_tukey).text);
    double largest = fmax(fabs(pair->of_a.mean), fabs(pair->of_b.mean));
    findings_say(
        findings,
        "the mean %s was %s with %s “%s” (M = %s, SD = %s) %s with “%s” (M = %s, SD = %s), "
        "difference = %s, 95%% CI [%s, %s], t(%s) = %s, %s%s, %s = %s%s.",
        data->measure, verdict, factor->name, a, format_amount(pair->of_a.mean, largest).text,
        format_amount(pair->of_a.deviation, largest).text, significant ? "than" : "and", b,
        format_amount(pair->of_b.mean, largest).text,
        format_amount(pair->of_b.deviation, largest).text,
        format_amount(pair->difference, largest).text, format_amount(pair->low, largest).text,
        format_amount(pair->high, largest).text, format_apa(pair->freedom, FORMAT_COUNT).text,
        format_apa(pair->t, FORMAT_STATISTIC).text, format_apa_p(pair->p_holm).text,
        factor->level_count > 2 ? adjustment : "", index < data->between_count ? "d" : "dz",
        format_apa(pair->size, FORMAT_STATISTIC).text, tasks_caveat(data, 1u << index));
}

static void say_ranks(Findings *findings, int index, const Pair *pair) {
    const Dataset *data = findings->data;
    const DataFactor *factor = &data->factors[index];
    const char *a = factor->levels[pair->a], *b = factor->levels[pair->b];
    bool between = index < data->between_count;
    if (isnan(pair->rank_p))
        notes_add(findings->notes, "There is no rank test of %s against %s: all values tie.", a, b);
    else
        findings_say(
            findings,
            "a Wilcoxon %s test showed %s significant difference in %s between %s “%s” and "
            "“%s”, %s = %s, %s%s%s.",
            between ? "rank-sum" : "signed-rank", pair->rank_p_holm < SIGNIFICANCE ? "a" : "no",
            data->measure, factor->name, a, b, between ? "W" : "V",
            format_apa(pair->rank_statistic, FORMAT_COUNT).text,
            format_apa_p(pair->rank_p_holm).text, factor->level_count > 2 ? " (Holm-adjusted)" : "",
            tasks_caveat(data, 1u << index));
}

typedef void SayPair(Findings *findings, int index, const Pair *pair);

static bool add_factor(Findings *findings, int index, SayPair *say, GError **error) {
    const DataFactor *factor = &findings->data->factors[index];
    if (factor->level_count > MOST_LEVELS)
        return fail_input(
            error, NOWHERE,
            "%s has %d levels, and pairs are limited to %d. Select some with --where.",
            factor->name, factor->level_count, MOST_LEVELS);
    g_autoptr(GArray) pairs = pairs_of(findings->data, index);
    for (guint i = 0; i < pairs->len; i++) {
        const Pair *pair = &g_array_index(pairs, Pair, i);
        const char *a = factor->levels[pair->a], *b = factor->levels[pair->b];
        findings_add_row(findings, NAMES(factor->name, a, b),
                         (double[]){pair->difference, pair->low, pair->high, pair->t, pair->freedom,
                                    pair->p, pair->p_holm, pair->size, pair->p_tukey,
                                    pair->rank_statistic, pair->rank_p, pair->rank_p_holm});
        say(findings, index, pair);
    }
    if (say == say_pair && index < findings->data->between_count)
        notes_add(findings->notes,
                  "%s is a between factor, so its pairs get Welch's t, Cohen's d and the rank-sum "
                  "(Mann–Whitney) test.",
                  factor->name);
    return true;
}

static bool pools_unequal_groups(const Dataset *data) {
    bool unequal = false;
    for (int i = 1; i < data->group_count; i++)
        unequal |= data->group_sizes[i] != data->group_sizes[0];
    return unequal && data->factor_count > 1;
}

static Findings *compare_all(const Dataset *data, SayPair *say, GError **error) {
    if (!dataset_check_testable(data, error))
        return NULL;
    g_autoptr(Findings) findings =
        findings_new(data, title, NAMES("factor", "level_a", "level_b"), quantities);
    for (int i = 0; i < data->factor_count; i++)
        if (!add_factor(findings, i, say, error))
            return NULL;
    if (data->factor_count > 1)
        notes_add(findings->notes, "Each pair of levels is averaged over the other factors.");
    if (say == say_pair && pools_unequal_groups(data))
        notes_add(findings->notes,
                  "Warning: the groups are unequal in size, so a row can mix two estimands, even "
                  "of opposite sign. The difference, t and Wilcoxon weight every participant "
                  "alike; Tukey's p weights every group alike, as the ANOVA does. The estimate "
                  "command gives the ANOVA's difference.");
    return g_steal_pointer(&findings);
}

Findings *pairs_findings(const Dataset *data, GError **error) {
    return compare_all(data, say_pair, error);
}

Findings *wilcoxon_findings(const Dataset *data, GError **error) {
    return compare_all(data, say_ranks, error);
}
