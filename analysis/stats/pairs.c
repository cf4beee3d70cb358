#include "analysis/stats/pairs.h"

#include "analysis/stats/contrasts.h"
#include "analysis/stats/distributions.h"

#include <math.h>

enum {
    FEWEST_APPROXIMATED = 50 // below this, R's rank tests are exact unless there are ties
};

// The data averaged over the other within factors. A between factor has a single row.
typedef struct {
    const Dataset *data;
    int factor;
    bool within;
    Matrix *scores; // rows by participants
    Matrix *means;  // rows by groups
    double mean_square, freedom, resolution;
} Margin;

static void average_scores(Margin *margin) {
    const Dataset *data = margin->data;
    g_autofree int *sizes = g_new0(int, margin->scores->rows);
    for (int cell = 0; cell < data->cell_count; cell++) {
        int row = margin->within ? data->cells[cell].level[margin->factor] : 0;
        sizes[row]++;
        for (int i = 0; i < data->subject_count; i++)
            matrix_row(margin->scores, row)[i] += dataset_value(data, i, cell);
    }
    for (int row = 0; row < margin->scores->rows; row++)
        for (int i = 0; i < data->subject_count; i++) {
            double *score = &matrix_row(margin->scores, row)[i];
            *score = *score / sizes[row] - data->values[0];
            int group = data->group_of[i];
            matrix_row(margin->means, row)[group] += *score / data->group_sizes[group];
        }
}

// The error of the ANOVA that tests this factor.
static void estimate_error(Margin *margin) {
    const Dataset *data = margin->data;
    int rows = margin->scores->rows;
    g_autofree double *residuals = g_new(double, rows);
    double squares = 0;
    for (int i = 0; i < data->subject_count; i++) {
        for (int row = 0; row < rows; row++)
            residuals[row] = matrix_row(margin->scores, row)[i] -
                             matrix_row(margin->means, row)[data->group_of[i]];
        double own = margin->within ? summarise(residuals, rows).mean : 0;
        for (int row = 0; row < rows; row++)
            squares += pow(residuals[row] - own, 2);
    }
    margin->freedom = (double)(data->subject_count - data->group_count) * MAX(1, rows - 1);
    margin->mean_square = squares / margin->freedom;
}

// Tukey-Kramer on marginal means in which every group counts alike, as in the type III ANOVA.
static double tukey_p(const Margin *margin, int a, int b) {
    const Dataset *data = margin->data;
    double difference = 0, variance = 0;
    for (int group = 0; group < data->group_count; group++)
        for (int side = 0; side < 2; side++) {
            int level = side ? b : a;
            if (!margin->within && data->groups[group].level[margin->factor] != level)
                continue;
            difference +=
                (side ? -1 : 1) * matrix_row(margin->means, margin->within ? level : 0)[group];
            variance += margin->mean_square / data->group_sizes[group];
        }
    if (sqrt(margin->mean_square) <= margin->resolution)
        return NAN;
    return range_above(fabs(difference) / sqrt(variance / 2),
                       data->factors[margin->factor].level_count, margin->freedom);
}

static void finish_t(Pair *pair, double error, double deviation, double resolution) {
    if (fabs(pair->difference) <= resolution)
        pair->difference = 0;
    if (!(deviation > resolution) || !(error > 0)) {
        pair->low = pair->high = pair->t = pair->p = pair->size = NAN;
        return;
    }
    pair->t = pair->difference / error;
    pair->p = t_two_sided(pair->t, pair->freedom);
    pair->low = pair->difference - t_critical(pair->freedom) * error;
    pair->high = 2 * pair->difference - pair->low;
    pair->size = pair->difference / deviation;
}

// Two-sided, with the continuity correction.
static double approximate_p(double excess, double variance) {
    return variance > 0 ? 2 * normal_above(fmax(0, fabs(excess) - 0.5) / sqrt(variance)) : NAN;
}

static void signed_rank_test(Pair *pair, const double *differences, int count, double resolution) {
    g_autofree double *ranks = g_new(double, count);
    int used = 0;
    for (int i = 0; i < count; i++)
        if (fabs(differences[i]) > resolution)
            ranks[used++] = fabs(differences[i]);
    double ties = rank_numbers(ranks, used, resolution), n = used, v = 0;
    for (int i = 0, next = 0; i < count && next < used; i++)
        if (fabs(differences[i]) > resolution)
            v += (differences[i] > 0) * ranks[next++];
    pair->rank_statistic = v;
    pair->rank_p =
        used == count && ties == 0 && count < FEWEST_APPROXIMATED
            ? signed_rank_two_sided(v, count)
            : approximate_p(v - n * (n + 1) / 4, n * (n + 1) * (2 * n + 1) / 24 - ties / 48);
}

static void compare_paired(const Margin *margin, Pair *pair) {
    int count = margin->data->subject_count;
    g_autofree double *differences = g_new(double, count);
    for (int i = 0; i < count; i++)
        differences[i] =
            matrix_row(margin->scores, pair->a)[i] - matrix_row(margin->scores, pair->b)[i];
    Summary summary = summarise(differences, count);
    pair->of_a = summarise(matrix_row(margin->scores, pair->a), count);
    pair->of_b = summarise(matrix_row(margin->scores, pair->b), count);
    pair->difference = summary.mean;
    pair->freedom = count - 1;
    finish_t(pair, summary.deviation / sqrt(count), summary.deviation, margin->resolution);
    signed_rank_test(pair, differences, count, margin->resolution);
}

// `values` holds the first sample, then the second.
static void rank_sum_test(Pair *pair, double *values, int first, int second, double resolution) {
    double ties = rank_numbers(values, first + second, resolution);
    double n = first + second, product = (double)first * second, u = -first * (first + 1.0) / 2;
    for (int i = 0; i < first; i++)
        u += values[i];
    pair->rank_statistic = u;
    pair->rank_p =
        ties == 0 && MAX(first, second) < FEWEST_APPROXIMATED
            ? rank_sum_two_sided(u, first, second)
            : approximate_p(u - product / 2, product / 12 * (n + 1 - ties / (n * (n - 1))));
}

static Summary take_level(const Margin *margin, int level, double *values) {
    const Dataset *data = margin->data;
    int count = 0;
    for (int i = 0; i < data->subject_count; i++)
        if (data->groups[data->group_of[i]].level[margin->factor] == level)
            values[count++] = margin->scores->at[i];
    return summarise(values, count);
}

static void compare_independent(const Margin *margin, Pair *pair) {
    g_autofree double *values = g_new(double, margin->data->subject_count);
    Summary a = take_level(margin, pair->a, values);
    Summary b = take_level(margin, pair->b, values + a.count);
    double variance_a = a.deviation * a.deviation, variance_b = b.deviation * b.deviation;
    double total = variance_a / a.count + variance_b / b.count;
    double share = variance_a / a.count / total;
    double pooled =
        ((a.count - 1) * variance_a + (b.count - 1) * variance_b) / (a.count + b.count - 2);
    pair->of_a = a;
    pair->of_b = b;
    pair->difference = a.mean - b.mean;
    pair->freedom = 1 / (share * share / (a.count - 1) + pow(1 - share, 2) / (b.count - 1));
    finish_t(pair, sqrt(total), sqrt(pooled), margin->resolution);
    rank_sum_test(pair, values, a.count, b.count, margin->resolution);
}

static void adjust_pairs(Pair *pairs, int count) {
    g_autofree double *p = g_new(double, count), *rank_p = g_new(double, count);
    for (int i = 0; i < count; i++) {
        p[i] = pairs[i].p;
        rank_p[i] = pairs[i].rank_p;
    }
    adjust_holm(p, count);
    adjust_holm(rank_p, count);
    for (int i = 0; i < count; i++) {
        pairs[i].p_holm = p[i];
        pairs[i].rank_p_holm = rank_p[i];
    }
}

GArray *pairs_of(const Dataset *data, int factor) {
    bool within = factor >= data->between_count;
    int levels = data->factors[factor].level_count, rows = within ? levels : 1;
    g_autofree Matrix *scores = matrix_new(rows, data->subject_count);
    g_autofree Matrix *means = matrix_new(rows, data->group_count);
    Margin margin = {data, factor, within, scores, means, .resolution = dataset_resolution(data)};
    average_scores(&margin);
    estimate_error(&margin);
    GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
    for (int a = 0; a < levels; a++)
        for (int b = a + 1; b < levels; b++) {
            Pair pair = {a, b, .p_tukey = tukey_p(&margin, a, b)};
            (within ? compare_paired : compare_independent)(&margin, &pair);
            pair.of_a.mean += data->values[0];
            pair.of_b.mean += data->values[0];
            g_array_append_val(pairs, pair);
        }
    adjust_pairs((Pair *)pairs->data, (int)pairs->len);
    return pairs;
}
