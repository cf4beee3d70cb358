#include "base/sigmoid.h"

#include <glib.h>
#include <math.h>

SigmoidValue sigmoid_at(Sigmoid sigmoid, double z) {
    if (sigmoid == SIGMOID_NORMAL) {
        double tail = erfc(fabs(z) / G_SQRT2) / 2;
        return (SigmoidValue){z < 0 ? tail : 1 - tail, z < 0 ? 1 - tail : tail,
                              exp(-z * z / 2) / sqrt(2 * G_PI)};
    }
    double odds = exp(CLAMP(z, -300, 300));
    if (sigmoid == SIGMOID_WEIBULL) {
        double above = exp(-odds);
        return (SigmoidValue){odds < 1e-3 ? -expm1(-odds) : 1 - above, above, odds * above};
    }
    double above = 1 / (1 + odds);
    return (SigmoidValue){odds * above, above, odds * above * above};
}

double sigmoid_inverse(Sigmoid sigmoid, double share) {
    if (!(share > 0 && share < 1))
        return NAN;
    if (sigmoid == SIGMOID_LOGISTIC)
        return log(share / (1 - share));
    if (sigmoid == SIGMOID_WEIBULL)
        return log(-log1p(-share));
    // Newton's method never overshoots from 0, where the curve is steepest.
    double z = 0, step = 1;
    for (int i = 0; i < 100 && fabs(step) > 1e-13; i++) {
        SigmoidValue value = sigmoid_at(sigmoid, z);
        step = (share - value.below) / value.density;
        z += step;
    }
    return z;
}
