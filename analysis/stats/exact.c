#include "analysis/stats/exact.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/summary.h"

#include <math.h>

enum {
    MOST_RANKED = 100
};

static ExactTest sign_test(const Dataset *data) {
    ExactTest test = {NAN};
    double resolution = dataset_resolution(data);
    for (int i = 0; i < data->subject_count; i++) {
        double difference = dataset_value(data, i, 0) - dataset_value(data, i, 1);
        test.higher += difference > resolution;
        test.lower += difference < -resolution;
    }
    if (test.higher + test.lower > 0)
        test.p = sign_two_sided(test.higher, test.higher + test.lower);
    return test;
}

// Counts the ways of drawing the smaller group for each sum of doubled midranks, which are whole.
static double rank_sum_p(const Dataset *data) {
    int count = data->subject_count, group = data->group_sizes[1] < data->group_sizes[0];
    int size = data->group_sizes[group], width = 2 * size * count + 1, observed = 0;
    g_autofree double *ranks = g_memdup2(data->values, count * sizeof *ranks);
    g_autofree double *ways = g_new0(double, (size_t)(size + 1) * width);
    rank_numbers(ranks, count, dataset_resolution(data));
    ways[0] = 1;
    for (int i = 0; i < count; i++) {
        int rank = (int)lround(2 * ranks[i]);
        observed += data->group_of[i] == group ? rank : 0;
        for (int drawn = MIN(size, i + 1); drawn > 0; drawn--)
            for (int sum = rank; sum < width; sum++)
                ways[drawn * width + sum] += ways[(drawn - 1) * width + sum - rank];
    }
    double all = 0, extreme = 0;
    for (int sum = 0, middle = size * (count + 1); sum < width; sum++) {
        all += ways[size * width + sum];
        extreme += ABS(sum - middle) >= ABS(observed - middle) ? ways[size * width + sum] : 0;
    }
    return extreme / all;
}

ExactTest exact_test(const Dataset *data) {
    if (data->cell_count == 2)
        return sign_test(data);
    bool possible =
        data->cell_count == 1 && data->group_count == 2 && data->subject_count <= MOST_RANKED;
    return (ExactTest){possible ? rank_sum_p(data) : NAN};
}
