// Tail areas and quantiles, from R's own maths library. A NaN statistic gives a NaN.
#pragma once

#define SIGNIFICANCE 0.05

double normal_above(double z);
double normal_quantile(double share);
double chi_square_above(double statistic, double freedom);
double t_two_sided(double t, double freedom);
double t_above(double t, double freedom);
double t_quantile(double share, double freedom);
double t_critical(double freedom); // for a 95% interval
double f_above(double f, double effect_freedom, double error_freedom);
double f_critical(double alpha, double effect_freedom, double error_freedom);
double noncentral_f_below(double f, double effect_freedom, double error_freedom,
                          double noncentrality);
// The studentized range; NaN for more than two means with one degree of freedom.
double range_above(double q, int means, double freedom);
double range_critical(int means, double freedom); // for 95% intervals
// Exact and two-sided, for data without ties.
double sign_two_sided(int positive, int count);
double signed_rank_two_sided(double v, int count);
double rank_sum_two_sided(double w, int first_count, int second_count);
