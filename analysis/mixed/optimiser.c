#include "analysis/mixed/optimiser.h"

#include "analysis/mixed/lapack.h"
#include "analysis/stats/contrasts.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 300,
    MOST_CONFIRMATIONS = 40,
};

// A minimum may lie this far below the point that counts as it.
static const double accepted_gain = 1e-5;

typedef struct {
    const Objective *objective;
    int size;
    double *point, *gradient, value;
    double *trial, *trial_gradient, *step;
    double *scales, *vectors, *curvatures, *slopes; // the quadratic model, along its axes
    double *hessian, *correction;
    double radius;
    bool current; // the point is the one that was evaluated last
} Search;

// Gives the memory to free.
static double *search_start(Search *search, const Objective *objective, double *point) {
    size_t size = objective->size;
    double *memory = g_new0(double, size *(7 + 3 * size)), *next = memory;
    *search = (Search){objective, objective->size, point, .radius = 1, .current = true};
    double **vectors[] = {&search->gradient,  &search->trial,   &search->trial_gradient,
                          &search->step,      &search->scales,  &search->curvatures,
                          &search->slopes,    &search->vectors, &search->hessian,
                          &search->correction};
    for (size_t i = 0; i < G_N_ELEMENTS(vectors); next += i++ < 7 ? size : size * size)
        *vectors[i] = next;
    return memory;
}

// Diagonalises the Hessian and its correction. Gives what Newton's step promises to gain, with
// curvatures taken as positive, and as no less than `flattest`.
static double build_model(Search *search, const double *hessian, double flattest) {
    int size = search->size;
    search->objective->scale(search->objective->data, search->point, search->scales);
    for (int i = 0; i < size * size; i++)
        search->vectors[i] = (hessian[i] + search->correction[i]) * search->scales[i / size] *
                             search->scales[i % size];
    dense_eigen(search->vectors, size, search->curvatures);
    double gain = 0;
    for (int i = 0; i < size; i++) {
        search->slopes[i] = 0;
        for (int j = 0; j < size; j++)
            search->slopes[i] +=
                search->vectors[i * size + j] * search->gradient[j] * search->scales[j];
        gain += pow(search->slopes[i], 2) / (2 * fmax(fabs(search->curvatures[i]), flattest));
    }
    return gain;
}

static double axis_step(const Search *search, int axis, double damping) {
    return -search->slopes[axis] / (fabs(search->curvatures[axis]) + damping);
}

static double step_length(const Search *search, double damping) {
    double squares = 0;
    for (int i = 0; i < search->size; i++)
        squares += pow(axis_step(search, i, damping), 2);
    return sqrt(squares);
}

static void add_axis(Search *search, int axis, double length) {
    for (int j = 0; j < search->size; j++)
        search->step[j] += length * search->vectors[axis * search->size + j] * search->scales[j];
}

// Gives how much lower the function is after the step.
static double try_step(Search *search) {
    for (int i = 0; i < search->size; i++)
        search->trial[i] = search->point[i] + search->step[i];
    search->current = false;
    return search->value - search->objective->evaluate(search->objective->data, search->trial,
                                                       search->trial_gradient);
}

// Leaves the change of the gradient in `trial_gradient`.
static void accept_step(Search *search, double gain) {
    for (int i = 0; i < search->size; i++) {
        double before = search->gradient[i];
        search->point[i] = search->trial[i];
        search->gradient[i] = search->trial_gradient[i];
        search->trial_gradient[i] -= before;
    }
    search->value -= gain;
    search->current = true;
}

// Levenberg and Marquardt's step, in a region that shrinks until the step gains something.
static bool take_step(Search *search) {
    for (int attempt = 0; attempt < 12; attempt++) {
        double damping = 1e-6, promised = 0;
        while (step_length(search, damping) > search->radius)
            damping *= 1.5;
        memset(search->step, 0, sizeof(double) * search->size);
        for (int i = 0; i < search->size; i++) {
            double length = axis_step(search, i, damping);
            promised -= length * (search->slopes[i] + length * fabs(search->curvatures[i]) / 2);
            add_axis(search, i, length);
        }
        double gain = try_step(search);
        if (!(gain > 0.2 * promised))
            search->radius = step_length(search, damping) / 3;
        else if (gain > 0.6 * promised)
            search->radius = fmin(2, fmax(search->radius, 2 * step_length(search, damping)));
        if (gain > 0) {
            accept_step(search, gain);
            return true;
        }
        if (!(promised > 1e-12))
            break;
    }
    return false;
}

// The symmetric rank-one update learns, from the last step, what the stand-in lacks.
static void update_correction(Search *search) {
    int size = search->size;
    double *misfit = search->trial_gradient;
    dense_add_product(misfit, -1, search->hessian, size, size, false, search->step);
    dense_add_product(misfit, -1, search->correction, size, size, false, search->step);
    double overlap = dot_product(misfit, search->step, size);
    if (overlap * overlap >
        1e-4 * dot_product(misfit, misfit, size) * dot_product(search->step, search->step, size))
        for (int i = 0; i < size * size; i++)
            search->correction[i] += misfit[i / size] * misfit[i % size] / overlap;
}

static void return_to_point(Search *search) {
    if (!search->current)
        search->objective->evaluate(search->objective->data, search->point, search->gradient);
    search->current = true;
}

static void descend(Search *search) {
    const Objective *objective = search->objective;
    double gain = INFINITY;
    for (int i = 0; i < MOST_STEPS && isfinite(search->value); i++) {
        objective->approximate(objective->data, search->hessian);
        // Far from the minimum, a step says little about the curvature at its end.
        if (gain < 0.5)
            update_correction(search);
        else
            memset(search->correction, 0, sizeof(double) * search->size * search->size);
        gain = build_model(search, search->hessian, 1e-4);
        if (!(gain > objective->tolerance) || !take_step(search))
            break;
    }
    memset(search->correction, 0, sizeof(double) * search->size * search->size);
    return_to_point(search);
}

double optimiser_descend(const Objective *objective, double *point) {
    Search search;
    G_GNUC_UNUSED g_autofree double *memory = search_start(&search, objective, point);
    search.value = objective->evaluate(objective->data, point, search.gradient);
    descend(&search);
    return search.value;
}

// A variance of zero is always a stationary point of its root, whether or not it is a minimum.
static bool leave_saddle(Search *search) {
    for (int i = 0; i < 8 && search->curvatures[0] < -1e-4; i++) {
        memset(search->step, 0, sizeof(double) * search->size);
        add_axis(search, 0, (i % 2 ? -1 : 1) * pow(0.25, i >> 1));
        double gain = try_step(search);
        if (gain > accepted_gain / 10) {
            accept_step(search, gain);
            return true;
        }
    }
    return false;
}

bool optimiser_confirm(const Objective *objective, double *point, double *value, double *gradient,
                       double *hessian) {
    Search search;
    G_GNUC_UNUSED g_autofree double *memory = search_start(&search, objective, point);
    memcpy(search.gradient, gradient, sizeof *gradient * objective->size);
    search.value = *value;
    for (int i = 0; i < MOST_CONFIRMATIONS && isfinite(search.value); i++) {
        objective->differentiate(objective->data, hessian);
        *value = search.value;
        search.radius = 1;
        double gain = build_model(&search, hessian, 1e-2);
        if (!leave_saddle(&search)) {
            if (gain <= accepted_gain)
                return true;
            // Rounding may hide a gain that is too small to matter.
            if (!take_step(&search))
                return gain < 100 * accepted_gain;
        }
        descend(&search);
    }
    return false;
}
