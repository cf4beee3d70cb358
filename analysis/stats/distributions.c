#include "analysis/stats/distributions.h"

#define MATHLIB_STANDALONE
#include <Rmath.h>

enum {
    UPPER,
    LOWER,
    NOT_LOG = 0,
};

double normal_above(double z) {
    return pnorm(z, 0, 1, UPPER, NOT_LOG);
}

double normal_quantile(double share) {
    return qnorm(share, 0, 1, LOWER, NOT_LOG);
}

double chi_square_above(double statistic, double freedom) {
    return pchisq(statistic, freedom, UPPER, NOT_LOG);
}

double t_two_sided(double t, double freedom) {
    return 2 * pt(fabs(t), freedom, UPPER, NOT_LOG);
}

double t_above(double t, double freedom) {
    return pt(t, freedom, UPPER, NOT_LOG);
}

double t_quantile(double share, double freedom) {
    return qt(share, freedom, LOWER, NOT_LOG);
}

double t_critical(double freedom) {
    return qt(SIGNIFICANCE / 2, freedom, UPPER, NOT_LOG);
}

double f_above(double f, double effect_freedom, double error_freedom) {
    return pf(f, effect_freedom, error_freedom, UPPER, NOT_LOG);
}

double f_critical(double alpha, double effect_freedom, double error_freedom) {
    return qf(alpha, effect_freedom, error_freedom, UPPER, NOT_LOG);
}

double noncentral_f_below(double f, double effect_freedom, double error_freedom,
                          double noncentrality) {
    return pnf(f, effect_freedom, error_freedom, noncentrality, LOWER, NOT_LOG);
}

double range_above(double q, int means, double freedom) {
    // The range of two means is a t statistic, whose tail is exact where ptukey's is not.
    if (means == 2)
        return t_two_sided(q / M_SQRT2, freedom);
    return freedom < 2 ? NAN : ptukey(q, 1, means, freedom, UPPER, NOT_LOG);
}

double range_critical(int means, double freedom) {
    if (means == 2)
        return t_critical(freedom) * M_SQRT2;
    return freedom < 2 ? NAN : qtukey(SIGNIFICANCE, 1, means, freedom, UPPER, NOT_LOG);
}

double sign_two_sided(int positive, int count) {
    return fmin(1, 2 * pbinom(fmin(positive, count - positive), count, 0.5, LOWER, NOT_LOG));
}

double signed_rank_two_sided(double v, int count) {
    double nearer = fmin(v, count * (count + 1) / 2.0 - v);
    return fmin(1, 2 * psignrank(nearer, count, LOWER, NOT_LOG));
}

double rank_sum_two_sided(double w, int first_count, int second_count) {
    double nearer = fmin(w, (double)first_count * second_count - w);
    return fmin(1, 2 * pwilcox(nearer, first_count, second_count, LOWER, NOT_LOG));
}
