#include "analysis/stats/anova.h"

#include "analysis/stats/distributions.h"

#include <math.h>

static double *copy_values(const Dataset *data) {
    return g_memdup2(data->values, sizeof(double) * data->subject_count * data->cell_count);
}

static RankTest friedman_test(const Dataset *data) {
    double n = data->subject_count, k = data->cell_count, ties = 0, squares = 0;
    double resolution = dataset_resolution(data);
    g_autofree double *ranks = copy_values(data), *sums = g_new0(double, data->cell_count);
    for (int i = 0; i < data->subject_count; i++) {
        double *row = ranks + (size_t)i * data->cell_count;
        ties += rank_numbers(row, data->cell_count, resolution);
        for (int cell = 0; cell < data->cell_count; cell++)
            sums[cell] += row[cell];
    }
    for (int cell = 0; cell < data->cell_count; cell++)
        squares += pow(sums[cell] - n * (k + 1) / 2, 2);
    double spread = n * k * (k + 1) - ties / (k - 1);
    double statistic = spread > 0 ? 12 * squares / spread : NAN;
    return (RankTest){statistic, data->cell_count - 1, chi_square_above(statistic, k - 1),
                      statistic / (n * (k - 1))};
}

static RankTest kruskal_wallis_test(const Dataset *data) {
    double n = data->subject_count, squares = 0;
    g_autofree double *ranks = copy_values(data), *sums = g_new0(double, data->group_count);
    double ties = rank_numbers(ranks, data->subject_count, dataset_resolution(data));
    for (int i = 0; i < data->subject_count; i++)
        sums[data->group_of[i]] += ranks[i] - (n + 1) / 2;
    for (int group = 0; group < data->group_count; group++)
        squares += sums[group] * sums[group] / data->group_sizes[group];
    double spread = n * (n + 1) - ties / (n - 1);
    double statistic = spread > 0 ? 12 * squares / spread : NAN;
    return (RankTest){statistic, data->group_count - 1,
                      chi_square_above(statistic, data->group_count - 1), NAN};
}

RankTest rank_test(const Dataset *data) {
    return data->cell_count > 1 ? friedman_test(data) : kruskal_wallis_test(data);
}

// Adds to each aligned value, with a sign, the mean of the values that share its levels of `set`.
static void add_marginal_means(const Dataset *data, FactorSet set, double sign, double *aligned) {
    int conditions = data->group_count * data->cell_count;
    g_autofree int *margins = g_new0(int, conditions), *counts = g_new0(int, conditions);
    g_autofree double *sums = g_new0(double, conditions);
    for (int i = 0; i < conditions; i++) {
        Cell condition = dataset_condition(data, i / data->cell_count, i % data->cell_count);
        for (int j = 0; j < data->factor_count; j++)
            if (set_has(set, j))
                margins[i] = margins[i] * data->factors[j].level_count + condition.level[j];
    }
    for (int i = 0; i < data->subject_count; i++)
        for (int cell = 0; cell < data->cell_count; cell++) {
            int margin = margins[data->group_of[i] * data->cell_count + cell];
            sums[margin] += dataset_value(data, i, cell) - data->values[0];
            counts[margin]++;
        }
    for (int i = 0; i < data->subject_count; i++)
        for (int cell = 0; cell < data->cell_count; cell++) {
            int margin = margins[data->group_of[i] * data->cell_count + cell];
            aligned[i * data->cell_count + cell] += sign * sums[margin] / counts[margin];
        }
}

// An aligned value is the residual from its cell's mean plus the estimate of the one effect, which
// is an alternating sum of marginal means (Wobbrock, Findlater, Gergle and Higgins, 2011).
Effect aligned_rank_effect(const Dataset *data, FactorSet term) {
    int count = data->subject_count * data->cell_count;
    g_autofree double *aligned = copy_values(data);
    for (int i = 0; i < count; i++)
        aligned[i] -= data->values[0];
    double spread = summarise(aligned, count).deviation;
    add_marginal_means(data, dataset_between(data) | dataset_within(data), -1, aligned);
    for (FactorSet part = 0; part <= term; part++)
        if ((part & ~term) == 0)
            add_marginal_means(data, part, __builtin_parity(part ^ term) ? -1 : 1, aligned);
    // Seven decimals, as ARTool keeps, unless the unit is so large that they would wipe the data.
    double scale = spread < 1e-4 ? 1e7 / spread : 1e7;
    for (int i = 0; i < count; i++)
        aligned[i] = nearbyint(nearbyint(aligned[i] * scale * 1e4) / 1e4);
    rank_numbers(aligned, count, dataset_resolution(data) * scale);
    Dataset ranked = *data;
    ranked.values = aligned;
    return anova_effect(&ranked, term);
}
