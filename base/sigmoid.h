// The rising curves from which psychometric functions are made: guess + (1 - guess - lapse) F(z).
#pragma once

typedef enum {
    SIGMOID_LOGISTIC,
    SIGMOID_NORMAL,
    SIGMOID_WEIBULL, // 1 - exp(-exp(z)), where z is linear in the logarithm of the intensity
} Sigmoid;

#define SIGMOID_NAMES "logistic", "normal", "weibull"

typedef struct {
    double below, above; // F and 1 - F, each accurate when it is small
    double density;
} SigmoidValue;

SigmoidValue sigmoid_at(Sigmoid sigmoid, double z);
// The z at which F is `share`; NaN unless that lies between 0 and 1.
double sigmoid_inverse(Sigmoid sigmoid, double share);
