// Newton's method in a trust region, for a smooth function with an analytic gradient.
#pragma once

#include <stdbool.h>

typedef struct {
    int size;
    void *data;
    // Gives the value, or NaN where there is none, and fills the gradient.
    double (*evaluate)(void *data, const double *point, double *gradient);
    // A cheap stand-in for the Hessian at the point that was evaluated last.
    void (*approximate)(void *data, double *hessian);
    // The Hessian at that point. It may evaluate others.
    void (*differentiate)(void *data, double *hessian);
    // How far each coordinate can move before the function changes its shape.
    void (*scale)(void *data, const double *point, double *scales);
    double tolerance; // it stops when a step promises to gain less
} Objective;

// Moves the point downhill, and gives its value. That point is the one that was evaluated last.
double optimiser_descend(const Objective *objective, double *point);

// After a descent: true if the Hessian, which it fills, shows the point to be a minimum. From a
// saddle or a slope it descends further first. `differentiate` was last called at the final point.
bool optimiser_confirm(const Objective *objective, double *point, double *value, double *gradient,
                       double *hessian);
