#include "analysis/stats/summary.h"

#include "analysis/stats/distributions.h"

#include <glib.h>
#include <math.h>

// The constants are Royston's (1995) fits, which R's shapiro.test also uses.
typedef double Polynomial[6]; // the constant term first

static double evaluate(const Polynomial terms, double x) {
    double sum = 0;
    for (int i = 5; i >= 0; i--)
        sum = sum * x + terms[i];
    return sum;
}

// The weights of the upper half of the sorted sample, from the largest value inwards. They are
// normal scores of unit length, with the outermost one or two corrected.
static double *shapiro_weights(int count) {
    static const Polynomial corrections[] = {
        {0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056},
        {0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633},
    };
    double *weights = g_new0(double, count), squares = 0;
    for (int i = 0; i < count / 2; i++) {
        weights[i] = -normal_quantile((i + 0.625) / (count + 0.25));
        squares += 2 * weights[i] * weights[i];
    }
    int corrected = count > 5 ? 2 : count > 3 ? 1 : 0;
    double inner_squares = squares, inner_share = 1;
    for (int i = 0; i < corrected; i++) {
        inner_squares -= 2 * weights[i] * weights[i];
        weights[i] = weights[i] / sqrt(squares) + evaluate(corrections[i], 1 / sqrt(count));
        inner_share -= 2 * weights[i] * weights[i];
    }
    for (int i = corrected; i < count / 2; i++)
        weights[i] *= sqrt(inner_share / inner_squares);
    return weights;
}

static double shapiro_p(double w, int count) {
    if (count == 3)
        return fmax(0, 6 / G_PI * (asin(sqrt(w)) - G_PI / 3));
    double y = log1p(-w);
    if (count > 11) {
        double mean = evaluate((Polynomial){-1.5861, -0.31082, -0.083751, 0.0038915}, log(count));
        double spread = exp(evaluate((Polynomial){-0.4803, -0.082676, 0.0030302}, log(count)));
        return normal_above((y - mean) / spread);
    }
    double bound = -2.273 + 0.459 * count;
    double mean = evaluate((Polynomial){0.544, -0.39978, 0.025054, -0.0006714}, count);
    double spread = exp(evaluate((Polynomial){1.3822, -0.77857, 0.062767, -0.0020322}, count));
    return y >= bound ? 0 : normal_above((-log(bound - y) - mean) / spread);
}

Normality normality_of(double *values, int count) {
    double mean = summarise(values, count).mean, second = 0, third = 0, fourth = 0;
    for (int i = 0; i < count; i++) {
        double distance = values[i] - mean, square = distance * distance;
        second += square / count;
        third += square * distance / count;
        fourth += square * square / count;
    }
    Normality result = {count, NAN, NAN, third / pow(second, 1.5), fourth / (second * second) - 3};
    if (count < 3 || count > SHAPIRO_MOST)
        return result;
    sort_numbers(values, count);
    g_autofree double *weights = shapiro_weights(count);
    double slope = 0;
    for (int i = 0; i < count / 2; i++)
        slope += weights[i] * (values[count - 1 - i] - values[i]);
    result.w = fmin(1, slope * slope / (second * count));
    result.p = shapiro_p(result.w, count);
    return result;
}
