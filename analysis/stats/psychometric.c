#include "analysis/stats/psychometric.h"

#include "analysis/stats/small_matrix.h"
#include "base/numbers.h"

#include <glib.h>
#include <math.h>

// The fit works on z = INTERCEPT + GAIN v, where v runs from -1 to 1 over the intensities.
enum {
    INTERCEPT,
    GAIN,
    GUESS,
    LAPSE,
    PARAMETERS,
    MOST_ITERATIONS = 300,
    LOCATIONS_TRIED = 15,
    MOST_BINS = 10,
    LEAST_IN_A_BIN = 5
};

typedef struct {
    const CurveModel *model;
    const CurvePoint *points;
    int count;
    double centre, radius; // of u
    double *places;        // v, for each point
    double steepest;       // the bound on GAIN
    double precision;      // the gain in log-likelihood that is not worth another step
} CurveProblem;

typedef struct {
    double at[PARAMETERS], loglik;
    double score[PARAMETERS], information[PARAMETERS][PARAMETERS];
} CurveState;

static double position_of(const CurveModel *model, double intensity) {
    return model->logarithmic ? log(intensity) : intensity;
}

static double intensity_at(const CurveModel *model, double position) {
    return model->logarithmic ? exp(position) : position;
}

// Free its `places`.
static CurveProblem problem_of(const CurveModel *model, const CurvePoint *points, int count) {
    double low = position_of(model, points[0].intensity);
    double high = position_of(model, points[count - 1].intensity);
    CurveProblem problem = {
        model,          points, count, (low + high) / 2, (high - low) / 2, g_new(double, count),
        .steepest = 1e4};
    for (int i = 0; i < count; i++)
        problem.places[i] =
            (position_of(model, points[i].intensity) - problem.centre) / problem.radius;
    return problem;
}

static CurveState evaluate(const CurveProblem *problem, const double *at) {
    CurveState state = {{at[INTERCEPT], at[GAIN], at[GUESS], at[LAPSE]}};
    double span = 1 - at[GUESS] - at[LAPSE];
    for (int i = 0; i < problem->count; i++) {
        const CurvePoint *point = &problem->points[i];
        double v = problem->places[i], failures = point->trials - point->successes;
        SigmoidValue f = sigmoid_at(problem->model->sigmoid, at[INTERCEPT] + at[GAIN] * v);
        double p = fmax(at[GUESS] + span * f.below, 1e-100),
               q = fmax(at[LAPSE] + span * f.above, 1e-100);
        state.loglik += (point->successes > 0 ? point->successes * log(p) : 0) +
                        (failures > 0 ? failures * log(q) : 0);
        double change[PARAMETERS] = {span * f.density, span * f.density * v, f.above, -f.below};
        double residual = point->successes / p - failures / q;
        // The floor lets a rate leave 0, where its expected information has no bound.
        double weight = point->trials / fmax(p * q, 1e-9);
        for (int j = 0; j < PARAMETERS; j++) {
            state.score[j] += residual * change[j];
            for (int k = 0; k <= j; k++)
                state.information[j][k] += weight * change[j] * change[k];
        }
    }
    state.loglik = span > 0.01 ? state.loglik : -INFINITY;
    return state;
}

// Fisher scoring, damped as by Levenberg and Marquardt. A parameter that presses on its bound
// stays there.
static CurveState climb(const CurveProblem *problem, const double *start) {
    const RateBounds bounds[] = {{-INFINITY, INFINITY},
                                 {-problem->steepest, problem->steepest},
                                 problem->model->guess,
                                 problem->model->lapse};
    CurveState state = evaluate(problem, start);
    double damping = 1e-3;
    for (int iteration = 0; iteration < MOST_ITERATIONS && damping < 1e9; iteration++) {
        double matrix[PARAMETERS * PARAMETERS] = {0}, step[PARAMETERS], promised = 0;
        bool moves[PARAMETERS];
        for (int j = 0; j < PARAMETERS; j++) {
            moves[j] =
                state.score[j] > 0 ? state.at[j] < bounds[j].high : state.at[j] > bounds[j].low;
            for (int k = 0; k < j; k++)
                matrix[j * PARAMETERS + k] = moves[j] && moves[k] ? state.information[j][k] : 0;
            matrix[j * PARAMETERS + j] = (state.information[j][j] + 1e-12) * (1 + damping);
            step[j] = moves[j] ? state.score[j] : 0;
        }
        if (!small_matrix_factor(matrix, PARAMETERS))
            break;
        small_matrix_solve(matrix, PARAMETERS, step);
        for (int j = 0; j < PARAMETERS; j++) {
            promised += step[j] * state.score[j];
            step[j] = CLAMP(state.at[j] + step[j], bounds[j].low, bounds[j].high);
        }
        if (promised < problem->precision)
            break;
        CurveState next = evaluate(problem, step);
        bool better = next.loglik > state.loglik;
        damping = better ? fmax(damping / 5, 1e-9) : fmax(damping * 10, 0.1);
        if (better)
            state = next;
    }
    return state;
}

static Curve curve_of(const CurveProblem *problem, const CurveState *state) {
    const double *at = state->at;
    int rising = 0;
    double midway = 0; // trials
    for (int i = 0; i < problem->count; i++) {
        SigmoidValue f =
            sigmoid_at(problem->model->sigmoid, at[INTERCEPT] + at[GAIN] * problem->places[i]);
        rising += fmin(f.below, f.above) > 1e-4;
        midway += fmin(f.below, f.above) > 0.02 ? problem->points[i].trials : 0;
    }
    bool step = rising < 2 || (fabs(at[GAIN]) > 30 && midway < 2 * LEAST_IN_A_BIN);
    return (Curve){problem->centre - problem->radius * at[INTERCEPT] / at[GAIN],
                   at[GAIN] / problem->radius,
                   at[GUESS],
                   at[LAPSE],
                   state->loglik,
                   step};
}

// A little way into the range, as rates are usually small.
static double starting_rate(RateBounds bounds, double usual) {
    return CLAMP(usual, bounds.low + (bounds.high - bounds.low) / 50, bounds.high);
}

// The best of some locations between the levels as they were shown, which may crowd at one end.
static CurveState best_start(const CurveProblem *problem, double gain, double guess, double lapse) {
    CurveState best = {0};
    int locations = fabs(gain) > 20 ? 4 * LOCATIONS_TRIED : LOCATIONS_TRIED;
    for (int i = 0; i < locations; i++) {
        double rank = (i + 0.5) / locations * (problem->count - 1), within = rank - floor(rank);
        double v =
            (1 - within) * problem->places[(int)rank] + within * problem->places[(int)rank + 1];
        CurveState tried = evaluate(problem, (double[]){-gain * v, gain, guess, lapse});
        if (i == 0 || tried.loglik > best.loglik)
            best = tried;
    }
    return best;
}

// With a guess or lapse rate the likelihood may have several peaks, so the climb starts from
// several slopes, rising and falling, and from small and large rates.
Curve curve_fit(const CurveModel *model, const CurvePoint *points, int count) {
    double trials = 0, successes = 0;
    for (int i = 0; i < count; i++) {
        trials += points[i].trials;
        successes += points[i].successes;
    }
    if (count < 2 || successes == 0 || successes == trials)
        return (Curve){NAN, NAN, NAN, NAN, NAN};
    CurveProblem problem = problem_of(model, points, count);
    problem.precision = 1e-13;
    CurveState best = {.loglik = -INFINITY};
    static const double gains[] = {1, -1, 3, -3, 8, -8, 25, -25, 150, -150},
                        lapses[] = {0.01, 0.08, 0.2};
    bool free_rate = model->guess.low < model->guess.high || model->lapse.low < model->lapse.high;
    for (int i = 0; i < (free_rate ? 3 : 1); i++)
        for (size_t j = 0; j < G_N_ELEMENTS(gains); j++) {
            double guess = starting_rate(model->guess, successes / trials * (0.1 + 0.3 * i));
            CurveState peak = climb(
                &problem,
                best_start(&problem, gains[j], guess, starting_rate(model->lapse, lapses[i])).at);
            if (i + j == 0 || peak.loglik > best.loglik + 1e-9)
                best = peak;
        }
    Curve curve = curve_of(&problem, &best);
    g_free(problem.places);
    return curve;
}

double curve_share(const CurveModel *model, const Curve *curve, double intensity) {
    double z = curve->slope * (position_of(model, intensity) - curve->location);
    return curve->guess + (1 - curve->guess - curve->lapse) * sigmoid_at(model->sigmoid, z).below;
}

double curve_threshold(const CurveModel *model, const Curve *curve) {
    double share =
        isnan(model->at) ? 0.5 : (model->at - curve->guess) / (1 - curve->guess - curve->lapse);
    return intensity_at(model,
                        curve->location + sigmoid_inverse(model->sigmoid, share) / curve->slope);
}

// One past the last point of the bin that starts at `first`.
static int bin_end(const CurvePoint *points, int count, int first, double least) {
    double trials = 0;
    while (first < count && trials < least)
        trials += points[first++].trials;
    return first;
}

static double least_in_a_bin(const CurvePoint *points, int count) {
    double trials = 0;
    for (int i = 0; i < count; i++)
        trials += points[i].trials;
    return count <= MOST_BINS || trials >= LEAST_IN_A_BIN * count
               ? 1
               : fmax(LEAST_IN_A_BIN, trials / MOST_BINS);
}

int curve_bins(const CurveModel *model, const CurvePoint *points, int count, CurvePoint *bins) {
    double least = least_in_a_bin(points, count);
    int used = 0;
    for (int i = 0; i < count; used++) {
        CurvePoint sum = {0};
        for (int end = bin_end(points, count, i, least); i < end; i++) {
            sum.intensity += points[i].trials * position_of(model, points[i].intensity);
            sum.trials += points[i].trials;
            sum.successes += points[i].successes;
        }
        sum.intensity = intensity_at(model, sum.intensity / sum.trials);
        bins[used] = sum;
    }
    return used;
}

static double surprise(double observed, double expected) {
    return observed > 0 ? 2 * observed * log(observed / fmax(expected, 1e-300)) : 0;
}

static double deviance(const CurveProblem *problem, const Curve *curve, int *bins) {
    const CurvePoint *points = problem->points;
    double least = least_in_a_bin(points, problem->count), sum = 0;
    *bins = 0;
    for (int i = 0; i < problem->count; ++*bins) {
        double trials = 0, successes = 0, expected = 0;
        for (int end = bin_end(points, problem->count, i, least); i < end; i++) {
            trials += points[i].trials;
            successes += points[i].successes;
            expected += points[i].trials * curve_share(problem->model, curve, points[i].intensity);
        }
        sum += surprise(successes, expected) + surprise(trials - successes, trials - expected);
    }
    return fmax(sum, 0);
}

// There is none if many resamples have no value, since those would be the extreme ones.
static void percentile_interval(GArray *values, int resamples, double *interval) {
    for (int i = 0; i < 2; i++)
        interval[i] =
            values->len > 0.95 * resamples
                ? numbers_quantile((double *)values->data, (int)values->len, i ? 0.975 : 0.025)
                : NAN;
}

static CurveState state_near(const CurveProblem *problem, const Curve *curve) {
    double gain = CLAMP(curve->slope * problem->radius, -problem->steepest, problem->steepest);
    return (CurveState){{gain * (problem->centre - curve->location) / problem->radius, gain,
                         starting_rate(problem->model->guess, curve->guess),
                         starting_rate(problem->model->lapse, curve->lapse)}};
}

// Answers drawn from a step would all be alike, and claim a precision that is not there. So they
// are drawn from the shallowest curve whose log-likelihood is within 2 of the step's.
static Curve soften(CurveProblem problem, const Curve *step) {
    Curve softest = *step;
    for (int halves = 16; halves >= 0; halves--) {
        problem.steepest = pow(G_SQRT2, halves);
        CurveState peak = climb(&problem, state_near(&problem, &softest).at);
        if (peak.loglik >= step->loglik - 2)
            softest = curve_of(&problem, &peak);
    }
    return softest;
}

CurveBootstrap curve_bootstrap(const CurveModel *model, const Curve *curve,
                               const CurvePoint *points, int count, int resamples, Random *random) {
    CurveBootstrap result = {{NAN, NAN}, {NAN, NAN}, NAN, NAN, NAN};
    if (isnan(curve->slope))
        return result;
    g_autofree CurvePoint *drawn = g_memdup2(points, count * sizeof *points);
    CurveProblem problem = problem_of(model, drawn, count);
    problem.precision = 1e-6;
    int bins = 0, as_bad = 0;
    result.deviance = deviance(&problem, curve, &bins);
    result.freedom = MAX(bins - 2 - (model->guess.low < model->guess.high) -
                             (model->lapse.low < model->lapse.high),
                         0);
    g_autoptr(GArray) thresholds = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) slopes = g_array_new(FALSE, FALSE, sizeof(double));
    Curve source = curve->step && resamples ? soften(problem, curve) : *curve;
    CurveState start = state_near(&problem, &source);
    for (int resample = 0; resample < resamples; resample++) {
        for (CurvePoint *point = drawn; point < drawn + count; point++) {
            double share = curve_share(model, &source, point->intensity);
            point->successes = 0;
            for (int trial = 0; trial < (int)point->trials; trial++)
                point->successes += random_chance(random, share);
        }
        CurveState peak = climb(&problem, start.at);
        Curve again = curve_of(&problem, &peak);
        double threshold = curve_threshold(model, &again);
        g_array_append_vals(thresholds, &threshold, isfinite(threshold) ? 1 : 0);
        g_array_append_vals(slopes, &again.slope, curve->step ? 0 : 1);
        as_bad += deviance(&problem, &again, &bins) >= result.deviance - 1e-6;
    }
    percentile_interval(thresholds, resamples, result.threshold);
    percentile_interval(slopes, resamples, result.slope);
    if (resamples && result.freedom > 0)
        result.p = (as_bad + 1.0) / (resamples + 1);
    g_free(problem.places);
    return result;
}
