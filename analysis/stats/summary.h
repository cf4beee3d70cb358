// Means, deviations and ranks.
#pragma once

typedef struct {
    int count;
    double mean;
    double deviation; // with count - 1; NaN for a single value
} Summary;

Summary summarise(const double *values, int count);
// Half the width of the mean's 95% confidence interval; NaN for a single value.
double summary_margin(Summary summary);

void sort_numbers(double *values, int count);

// Replaces the values by their ranks from 1. Those within `resolution` of each other tie and share
// their mean rank. Gives the sum of t³ - t over the ties, with t the size of each.
double rank_numbers(double *values, int count, double resolution);

// Holm's step-down adjustment, in place. A NaN stays, and still counts as a comparison.
void adjust_holm(double *p, int count);
