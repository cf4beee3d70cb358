#include "analysis/stats/estimates.h"

#include "analysis/stats/distributions.h"
#include "analysis/stats/summary.h"
#include "base/numbers.h"
#include "base/random.h"
#include "base/text.h"

#include <math.h>

// The contrast is the weighted sum of the groups' mean scores.
typedef struct {
    double *weights; // of the groups
    double **scores; // of each group's participants
    bool of_groups;  // it names a between factor
} Scores;

static bool same_levels(const Cell *a, const Cell *b, FactorSet set) {
    for (int i = 0; i < MOST_FACTORS; i++)
        if (set_has(set, i) && a->level[i] != b->level[i])
            return false;
    return true;
}

// `levels` has the weights of each named factor's levels.
static double *cell_weights(const Cell *cells, int count, double *const *levels, FactorSet named,
                            Arena *arena) {
    double *weights = arena_array(arena, double, count);
    for (int c = 0; c < count; c++) {
        double weight = 1;
        int alike = 0;
        for (int i = 0; i < MOST_FACTORS; i++)
            weight *= levels[i] && set_has(named, i) ? levels[i][cells[c].level[i]] : 1;
        for (int other = 0; named && weight != 0 && other < count; other++)
            alike += same_levels(&cells[c], &cells[other], named);
        weights[c] = weight / (alike ? alike : count);
    }
    return weights;
}

static bool find_scores(const Dataset *data, const Contrast *contrast, Scores *found,
                        Arena *arena) {
    double *levels[MOST_FACTORS] = {0};
    FactorSet named = 0;
    for (const LevelWeights *part = contrast->parts; part < contrast->parts + contrast->count;
         part++) {
        int index = 0;
        while (index < data->factor_count && !g_str_equal(data->factors[index].name, part->factor))
            index++;
        if (index == data->factor_count && part->levels[1])
            return false;
        if (index == data->factor_count) // its one level is all that the rows have
            continue;
        const DataFactor *factor = &data->factors[index];
        levels[index] = arena_array(arena, double, factor->level_count);
        named |= 1u << index;
        for (int i = 0; part->levels[i]; i++) {
            int level = text_index(part->levels[i], factor->levels);
            if (level >= 0)
                levels[index][level] += part->weights[i];
            else if (part->weights[i] != 0)
                return false;
        }
    }
    FactorSet between = named & dataset_between(data);
    double *cells = cell_weights(data->cells, data->cell_count, levels, named & ~between, arena);
    *found = (Scores){cell_weights(data->groups, data->group_count, levels, between, arena),
                      arena_array(arena, double *, data->group_count), between != 0};
    int *filled = arena_array(arena, int, data->group_count);
    for (int i = 0; i < data->subject_count; i++) {
        int group = data->group_of[i];
        if (!found->scores[group])
            found->scores[group] = arena_array(arena, double, data->group_sizes[group]);
        double *score = &found->scores[group][filled[group]++];
        for (int cell = 0; cell < data->cell_count; cell++)
            *score += cells[cell] * dataset_value(data, i, cell);
    }
    return true;
}

Estimate estimate_contrast(const Dataset *data, const Contrast *contrast, bool pooled) {
    g_autoptr(Arena) arena = arena_new();
    Scores found;
    if (!find_scores(data, contrast, &found, arena))
        return (Estimate){NAN, NAN, NAN};
    double value = 0, squares = 0, spread = 0, variance = 0, uncertainty = 0;
    for (int group = 0; group < data->group_count; group++) {
        Summary own = summarise(found.scores[group], data->group_sizes[group]);
        double weight = found.weights[group], share = weight * weight / own.count;
        value += weight * own.mean;
        spread += share;
        pooled |= own.count == 1 && weight != 0;
        if (own.count == 1)
            continue;
        squares += pow(own.deviation, 2) * (own.count - 1);
        variance += share * pow(own.deviation, 2);
        uncertainty += pow(share * pow(own.deviation, 2), 2) / (own.count - 1);
    }
    double freedom = data->subject_count - data->group_count, resolution = dataset_resolution(data);
    Estimate estimate = pooled || !found.of_groups
                            ? (Estimate){value, sqrt(squares / freedom * spread), freedom}
                            : (Estimate){value, sqrt(variance), variance * variance / uncertainty};
    if (!(estimate.error > resolution))
        estimate = (Estimate){value, NAN, freedom};
    if (fabs(value) <= resolution)
        estimate.value = 0;
    return estimate;
}

// Efron (1987). The acceleration is a sixth of the skewness of the participants' influences.
Range estimate_bootstrap(const Dataset *data, const Contrast *contrast, int resamples,
                         guint64 seed) {
    g_autoptr(Arena) arena = arena_new();
    Estimate estimate = estimate_contrast(data, contrast, false);
    Scores found;
    if (isnan(estimate.error) || !find_scores(data, contrast, &found, arena))
        return (Range){NAN, NAN};
    double *draws = arena_array(arena, double, resamples), squares = 0, cubes = 0, below = 0;
    Random random = random_stream(seed, "bootstrap");
    for (int group = 0; group < data->group_count; group++) {
        int size = data->group_sizes[group];
        const double *scores = found.scores[group];
        double mean = summarise(scores, size).mean, weight = found.weights[group] / size;
        for (int i = 0; i < size && weight != 0; i++) {
            squares += pow(weight * (scores[i] - mean), 2);
            cubes += pow(weight * (scores[i] - mean), 3);
            for (int draw = 0; draw < resamples; draw++)
                draws[draw] += weight * scores[random_below(&random, size)];
        }
    }
    for (int draw = 0; draw < resamples; draw++)
        below += fabs(draws[draw] - estimate.value) <= 1e-9 * estimate.error
                     ? 0.5
                     : draws[draw] < estimate.value;
    double bias = normal_quantile(below / resamples), acceleration = cubes / 6 / pow(squares, 1.5);
    if (!isfinite(bias + acceleration))
        return (Range){NAN, NAN};
    double ends[2];
    for (int i = 0; i < 2; i++) {
        double z = bias + normal_quantile(i ? 1 - SIGNIFICANCE / 2 : SIGNIFICANCE / 2);
        ends[i] =
            numbers_quantile(draws, resamples, normal_above(-bias - z / (1 - acceleration * z)));
    }
    return (Range){ends[0], ends[1]};
}

Range estimate_interval(Estimate estimate, double confidence) {
    double margin = isnan(estimate.error)
                        ? NAN
                        : t_quantile((1 + confidence) / 2, estimate.freedom) * estimate.error;
    return (Range){estimate.value - margin, estimate.value + margin};
}

double estimate_p(Estimate estimate, Prediction prediction, double null, double margin) {
    if (isnan(estimate.error))
        return NAN;
    double t = (estimate.value - null) / estimate.error;
    double slack = prediction >= PREDICT_EQUIVALENT ? margin / estimate.error : 0;
    double higher = t_above(t + slack, estimate.freedom),
           lower = t_above(slack - t, estimate.freedom);
    switch (prediction) {
    case PREDICT_DIFFERENT:
        return 2 * fmin(higher, lower);
    case PREDICT_EQUIVALENT:
        return fmax(higher, lower);
    case PREDICT_HIGHER:
    case PREDICT_NOT_LOWER:
        return higher;
    default:
        return lower;
    }
}

Bounds dataset_bounds(const Dataset *data, bool proportion) {
    Bounds bounds = {0, proportion ? 1 : INFINITY, proportion};
    for (size_t i = 0; i < (size_t)data->subject_count * data->cell_count; i++)
        if (data->values[i] < 0)
            bounds = (Bounds){-INFINITY, INFINITY};
    return bounds;
}

// With the number of independent trials that would give this error (Korn and Graubard 1998). If
// all participants are alike, each counts as one.
static Range wilson_interval(Estimate mean) {
    double p = CLAMP(mean.value, 0, 1), t = t_critical(mean.freedom);
    double trials = isnan(mean.error) || p * (1 - p) < 1e-12 ? mean.freedom + 1
                                                             : p * (1 - p) / pow(mean.error, 2);
    double pull = t * t / trials, half = sqrt(pull * p * (1 - p) + pull * pull / 4);
    return (Range){fmax(0, (p + pull / 2 - half) / (1 + pull)),
                   fmin(1, (p + pull / 2 + half) / (1 + pull))};
}

Range mean_interval(Estimate mean, Bounds bounds) {
    if (!(mean.freedom > 0))
        return (Range){NAN, NAN};
    if (bounds.proportion)
        return wilson_interval(mean);
    Range interval = estimate_interval(mean, 1 - SIGNIFICANCE);
    double room = mean.value - bounds.least;
    if (interval.low < bounds.least && room > 0) {
        // The delta method, on the logarithm of the distance from the bound.
        double factor = exp((interval.high - mean.value) / room);
        interval = (Range){bounds.least + room / factor, bounds.least + room * factor};
    }
    return (Range){interval.low, interval.high > bounds.most ? bounds.most : interval.high};
}

Range proportion_limits(Range interval, const Contrast *contrast) {
    double sum = 1, size = 1;
    for (int p = 0; p < contrast->count; p++) {
        double own_sum = 0, own_size = 0;
        for (int i = 0; contrast->parts[p].levels[i]; i++) {
            own_sum += contrast->parts[p].weights[i];
            own_size += fabs(contrast->parts[p].weights[i]);
        }
        sum *= own_sum;
        size *= own_size;
    }
    double least = (sum - size) / 2, most = (sum + size) / 2;
    return (Range){CLAMP(interval.low, least, most), CLAMP(interval.high, least, most)};
}
