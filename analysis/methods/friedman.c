#include "analysis/methods/methods.h"

#include "analysis/data/notes.h"
#include "analysis/stats/distributions.h"
#include "analysis/stats/ranks.h"

#include <math.h>

static const Quantity quantities[] = {
    {"chi2", "χ²", FORMAT_STATISTIC},
    {"df", "df", FORMAT_COUNT},
    {"p", "p", FORMAT_P},
    {"kendall_w", "Kendall's W", FORMAT_SHARE},
    {0},
};

Findings *friedman_findings(const Dataset *data, GError **error) {
    if (!dataset_check_testable(data, error))
        return NULL;
    bool within = data->cell_count > 1;
    RankTest test = rank_test(data);
    if (isnan(test.chi_square)) {
        fail_input(error, NOWHERE,
                   "%s has zero variance within participants: each has the same value in every "
                   "condition. There is nothing to rank.",
                   data->measure);
        return NULL;
    }
    const char *title = within ? "Friedman test" : "Kruskal–Wallis test";
    Findings *findings = findings_new(data, title, NULL, quantities);
    findings_add_row(findings, NULL,
                     (double[]){test.chi_square, test.freedom, test.p, test.kendall_w});
    FactorSet factors = within ? dataset_within(data) : dataset_between(data);
    g_autofree char *term = dataset_term(data, factors, " × ");
    g_autofree char *size =
        g_strconcat(", Kendall's W = ", format_apa(test.kendall_w, FORMAT_SHARE).text, NULL);
    findings_say(findings,
                 "a %s showed %s significant difference in %s between the %d %s of %s, "
                 "χ²(%d, N = %d) = %s, %s%s%s.",
                 title, test.p < SIGNIFICANCE ? "a" : "no", data->measure, test.freedom + 1,
                 __builtin_popcount(factors) > 1 ? "conditions" : "levels", term, test.freedom,
                 data->subject_count, format_apa(test.chi_square, FORMAT_STATISTIC).text,
                 format_apa_p(test.p).text, within ? size : "", tasks_caveat(data, factors));
    if (__builtin_popcount(factors) > 1)
        notes_add(findings->notes, "The test ranks the %d combinations of %s as one factor.",
                  test.freedom + 1, term);
    g_autofree char *groups = dataset_term(data, dataset_between(data), " × ");
    if (within && *groups)
        notes_add(findings->notes, "The Friedman test pools the groups of %s.", groups);
    if (!within)
        notes_add(findings->notes, "With no within factor, the test is Kruskal and Wallis's.");
    return findings;
}
