// Psychometric functions, guess + (1 - guess - lapse) F(slope (u - location)), fitted by maximum
// likelihood. u is the intensity or its logarithm.
#pragma once

#include "base/random.h"
#include "base/sigmoid.h"

typedef struct {
    double low, high; // equal for a fixed rate
} RateBounds;

typedef struct {
    Sigmoid sigmoid;
    bool logarithmic;
    RateBounds guess, lapse;
    double at; // the share that defines the threshold; NaN for halfway up
} CurveModel;

typedef struct {
    double intensity, trials, successes;
} CurvePoint;

typedef struct {
    double location, slope, guess, lapse; // NaN if the answers or the intensities are all alike
    double loglik;
    bool step; // the answers jump between two levels, so that any steeper curve fits as well
} Curve;

// The points have distinct intensities, in rising order.
Curve curve_fit(const CurveModel *model, const CurvePoint *points, int count);
double curve_share(const CurveModel *model, const Curve *curve, double intensity);
// NaN if the curve never reaches the model's `at`.
double curve_threshold(const CurveModel *model, const Curve *curve);

// Levels that were shown too rarely to judge one by one are pooled with their neighbours. `bins`
// has room for `count`, and the number used is returned.
int curve_bins(const CurveModel *model, const CurvePoint *points, int count, CurvePoint *bins);

typedef struct {
    double threshold[2], slope[2]; // 95% percentile intervals
    double deviance, freedom, p;   // over the bins; p is the share of resamples that fit as badly
} CurveBootstrap;

// The parametric bootstrap of Wichmann and Hill (2001): answers are drawn from the fitted curve at
// the same intensities, and fitted again.
CurveBootstrap curve_bootstrap(const CurveModel *model, const Curve *curve,
                               const CurvePoint *points, int count, int resamples, Random *random);
