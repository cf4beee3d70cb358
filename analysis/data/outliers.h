// Rules that remove outlying trials. None is ever applied unasked.
#pragma once

#include "base/error.h"

typedef enum {
    OUTLIERS_NONE,
    OUTLIERS_SD,  // further from the mean than so many standard deviations
    OUTLIERS_MAD, // further from the median than so many scaled median absolute deviations
    OUTLIERS_IQR, // further outside the quartiles than so many interquartile ranges
} OutlierMethod;

typedef struct {
    OutlierMethod method;
    double width;
    bool each_participant; // else a condition's trials are pooled over the participants
} OutlierRule;

// Reads "sd:3", "mad:2.5" or "iqr:1.5".
bool outlier_rule_parse(const char *text, OutlierRule *rule, GError **error);
char *outlier_rule_describe(const OutlierRule *rule);

typedef struct {
    double low, high;
} Range;

// The values to keep, given those of one condition, which it overwrites.
Range outlier_rule_range(const OutlierRule *rule, double *values, int count);
