#include "analysis/report/summary.h"

#include "analysis/data/notes.h"
#include "analysis/methods/methods.h"
#include "analysis/stats/descriptives.h"
#include "analysis/stats/ranks.h"

#include <math.h>

enum {
    MOST_MEANS = 6
};

// A line for each level of a main effect. Every cell counts alike, as it does in the test.
static char *marginal_means(const Dataset *data, FactorSet term) {
    int index = g_bit_nth_lsf(term, -1), counts[MOST_MEANS] = {0};
    const DataFactor *factor = &data->factors[index];
    if (term != 1u << index || factor->level_count > MOST_MEANS)
        return g_strdup("");
    double sums[MOST_MEANS] = {0}, largest = 0;
    for (int group = 0; group < data->group_count; group++)
        for (int cell = 0; cell < data->cell_count; cell++) {
            int level = dataset_condition(data, group, cell).level[index];
            sums[level] += describe_condition(data, group, cell).summary.mean;
            counts[level]++;
        }
    for (int i = 0; i < factor->level_count; i++)
        largest = fmax(largest, fabs(sums[i] / counts[i]));
    GString *means = g_string_new(NULL);
    for (int i = 0; i < factor->level_count; i++)
        list_append(means, "\n", "%s:\u00a0%s", factor->levels[i],
                    format_amount(sums[i] / counts[i], largest).text);
    return g_string_free(means, FALSE);
}

static void add_row(ReportPage *page, const Dataset *data, const char *topic, FactorSet term,
                    SummaryRow row) {
    g_autofree char *factors = dataset_term(data, term, " × "), *means = marginal_means(data, term);
    g_autofree char *effect =
        g_strconcat(factors, term & data->changing_tasks ? " (tasks differ)" : "", NULL);
    page_summarise(
        page, (SummaryRow){topic, data->measure, effect, means, row.statistic, row.size, row.p});
}

void summarise_anova(ReportPage *page, const Dataset *data, const char *topic) {
    g_autoptr(GArray) effects = anova_effects(data);
    for (guint i = 0; i < effects->len; i++) {
        const Effect *effect = &g_array_index(effects, Effect, i);
        g_autofree char *statistic = effect_statistic(effect);
        g_autofree char *size =
            g_strconcat("ηp² = ", format_apa(effect->partial_eta, FORMAT_SHARE).text, NULL);
        if (!isnan(effect->f))
            add_row(page, data, topic, effect->term,
                    (SummaryRow){.statistic = statistic, .size = size, .p = effect_p(effect)});
    }
}

void summarise_ranks(ReportPage *page, const Dataset *data, const char *topic) {
    RankTest test = rank_test(data);
    g_autofree char *statistic = g_strdup_printf(
        "χ²(%d) = %s", test.freedom, format_apa(test.chi_square, FORMAT_STATISTIC).text);
    g_autofree char *size =
        g_strconcat("W = ", format_apa(test.kendall_w, FORMAT_SHARE).text, NULL);
    add_row(page, data, topic, 1,
            (SummaryRow){
                .statistic = statistic, .size = isnan(test.kendall_w) ? "" : size, .p = test.p});
}
