// Means, deviations and ranks.
#pragma once

#include "analysis/data/dataset.h"

typedef struct {
    int count;
    double mean;
    double deviation; // with count - 1; NaN for a single value
} Summary;

Summary summarise(const double *values, int count);

void sort_numbers(double *values, int count);

// Replaces the values by their ranks from 1. Those within `resolution` of each other tie and share
// their mean rank. Gives the sum of t³ - t over the ties, with t the size of each.
double rank_numbers(double *values, int count, double resolution);

// Holm's step-down adjustment, in place. A NaN stays, and still counts as a comparison.
void adjust_holm(double *p, int count);

// The participants' values in one condition, summed up.
typedef struct {
    Summary summary;
    double margin;        // half of the 95% interval
    double within_margin; // the same by Cousineau and Morey; NaN without within factors
    double median, lower_quartile, upper_quartile, least, most;
} Descriptives;

Descriptives describe_condition(const Dataset *data, int group, int cell);

// How far a sample is from normal.
enum {
    SHAPIRO_MOST = 5000
};

typedef struct {
    int count;
    double w, p;               // Shapiro-Wilk, for 3 to SHAPIRO_MOST values; else NaN
    double skewness, kurtosis; // the sample's moments; both are 0 for a normal distribution
} Normality;

// Sorts the values, which must not all be equal.
Normality normality_of(double *values, int count);
