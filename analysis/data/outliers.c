#include "analysis/data/outliers.h"

#include "analysis/stats/summary.h"
#include "base/numbers.h"
#include "base/text.h"

#include <math.h>

// Makes the median absolute deviation estimate a normal deviation, as R's mad() does.
static const double mad_scale = 1.4826;

bool outlier_rule_parse(const char *text, OutlierRule *rule, GError **error) {
    g_auto(GStrv) parts = g_strsplit(text, ":", 2);
    int index = *parts ? text_index(*parts, (const char *[]){"sd", "mad", "iqr", NULL}) : -1;
    rule->method = OUTLIERS_SD + index;
    if (index >= 0 && parts[1] && text_to_number(parts[1], &rule->width) && rule->width > 0)
        return true;
    return fail_input(error, NOWHERE,
                      "cannot read the outlier rule \"%s\". Write a method and a width, such as "
                      "sd:3, mad:2.5 or iqr:1.5.",
                      text);
}

char *outlier_rule_describe(const OutlierRule *rule) {
    const char *distances[] = {
        [OUTLIERS_SD] = "standard deviations from the mean",
        [OUTLIERS_MAD] = "scaled median absolute deviations from the median",
        [OUTLIERS_IQR] = "interquartile ranges outside the quartiles",
    };
    return g_strdup_printf("more than %s %s of their %s", number_text(rule->width).text,
                           distances[rule->method],
                           rule->each_participant ? "participant and condition" : "condition");
}

Range outlier_rule_range(const OutlierRule *rule, double *values, int count) {
    Range centre;
    double spread;
    if (rule->method == OUTLIERS_SD) {
        Summary summary = summarise(values, count);
        centre = (Range){summary.mean, summary.mean};
        spread = summary.deviation;
    } else if (rule->method == OUTLIERS_MAD) {
        centre.low = centre.high = numbers_quantile(values, count, 0.5);
        for (int i = 0; i < count; i++)
            values[i] = fabs(values[i] - centre.low);
        spread = mad_scale * numbers_quantile(values, count, 0.5);
    } else {
        centre.low = numbers_quantile(values, count, 0.25);
        centre.high = numbers_quantile(values, count, 0.75);
        spread = centre.high - centre.low;
    }
    // With no spread to measure by, every other value would count as an outlier.
    if (!(spread > 0))
        return (Range){-INFINITY, INFINITY};
    // A value exactly at the limit stays, whatever the rounding.
    double reach = rule->width * spread * (1 + 1e-12);
    return (Range){centre.low - reach, centre.high + reach};
}
