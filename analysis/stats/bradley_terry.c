#include "analysis/stats/bradley_terry.h"

#include "analysis/stats/contrasts.h"
#include "analysis/stats/small_matrix.h"

#include <glib.h>
#include <math.h>
#include <string.h>

typedef struct {
    const Preference *choices;
    int count, items;
    bool *beat;   // whether the row's item was ever chosen over the column's
    double prior; // wins added each way to every pair that met
} ScalingProblem;

// Whether every item can be reached from the first: along wins, along losses, or along both.
static bool reaches_all(const ScalingProblem *problem, bool wins, bool losses) {
    int n = problem->items, found = 1;
    g_autofree int *queue = g_new0(int, n);
    g_autofree bool *seen = g_new0(bool, n);
    for (int next = 0; next < found; next++)
        for (int from = queue[next], to = 1; to < n; to++)
            if (!seen[to] && ((wins && problem->beat[from * n + to]) ||
                              (losses && problem->beat[to * n + from]))) {
                seen[to] = true;
                queue[found++] = to;
            }
    return found == n;
}

// Adds one choice's gradient, and its information unless that is NULL.
static void add_choice(const Preference *choice, double weight, const double *scores, int n,
                       double *gradient, double *information) {
    double chances[MOST_ON_OFFER], sum = 0;
    for (int i = 0; i < choice->count; i++)
        sum += chances[i] = exp(scores[choice->items[i]] - scores[choice->items[0]]);
    for (int i = 0; i < choice->count; i++) {
        gradient[choice->items[i]] += weight * ((i == 0) - chances[i] / sum);
        for (int j = 0; information && j < choice->count; j++)
            information[choice->items[i] * n + choice->items[j]] +=
                weight * chances[i] / sum * ((i == j) - chances[j] / sum);
    }
}

// Only differences of scores count, so the information is singular. Adding 1/n everywhere mends
// that, and leaves each solution with mean 0.
static bool newton_step(const ScalingProblem *problem, const double *scores, double *step,
                        double *factor) {
    int n = problem->items;
    memset(step, 0, n * sizeof *step);
    for (int i = 0; i < n * n; i++)
        factor[i] = 1.0 / n;
    for (int i = 0; i < problem->count; i++)
        add_choice(&problem->choices[i], 1, scores, n, step, factor);
    for (int i = 0; problem->prior > 0 && i < n; i++)
        for (int j = 0; j < n; j++)
            if (problem->beat[i * n + j] || problem->beat[j * n + i])
                add_choice(&(Preference){{i, j}, 2}, problem->prior, scores, n, step, factor);
    if (!small_matrix_factor(factor, n))
        return false;
    small_matrix_solve(factor, n, step);
    return true;
}

// Of each score; or, with `contrast`, the one error of that.
static void find_errors(const ScalingProblem *problem, const double *scores, const double *factor,
                        const double *contrast, double *errors) {
    int n = problem->items, wanted = contrast ? 1 : n, judges = 0;
    g_autofree double *pull = g_new(double, n), *spread = g_new0(double, n);
    const Preference *choice = problem->choices, *end = choice + problem->count;
    // Each judge's gradient, through the inverse information, is how far they pull the scores.
    for (; choice < end; judges++) {
        memset(pull, 0, n * sizeof *pull);
        for (int judge = choice->judge; choice < end && choice->judge == judge; choice++)
            add_choice(choice, 1, scores, n, pull, NULL);
        small_matrix_solve(factor, n, pull);
        for (int i = 0; i < wanted; i++)
            spread[i] += pow(contrast ? dot_product(contrast, pull, n) : pull[i], 2);
    }
    for (int i = 0; i < wanted; i++) {
        for (int j = 0; j < n; j++)
            pull[j] = contrast ? contrast[j] : j == i;
        small_matrix_solve(factor, n, pull);
        double independent = contrast ? dot_product(contrast, pull, n) : pull[i] - 1.0 / n;
        double clustered = judges > 1 ? spread[i] * judges / (judges - 1) : 0;
        // A few judges who happen to agree are no proof of a small error.
        errors[i] = sqrt(judges < FEW_JUDGES || clustered < 1e-9 || problem->prior > 0
                             ? fmax(clustered, independent)
                             : clustered);
    }
}

static ScalingOutcome fit(const Preference *choices, int count, int items, const double *contrast,
                          double *scores, double *errors) {
    g_autofree bool *beat = g_new0(bool, (size_t)items *items);
    for (const Preference *choice = choices; choice < choices + count; choice++)
        for (int i = 1; i < choice->count; i++)
            beat[choice->items[0] * items + choice->items[i]] = true;
    ScalingProblem problem = {choices, count, items, beat};
    if (!reaches_all(&problem, true, true))
        return SCALING_DISCONNECTED;
    // Ford's condition for a finite maximum.
    bool exact = reaches_all(&problem, true, false) && reaches_all(&problem, false, true);
    problem.prior = exact ? 0 : 0.5 / (items - 1);
    g_autofree double *step = g_new(double, items), *factor = g_new(double, (size_t)items *items);
    memset(scores, 0, items * sizeof *scores);
    double longest = 1;
    for (int iteration = 0; iteration < 500 && longest > 1e-10; iteration++) {
        if (!newton_step(&problem, scores, step, factor))
            return SCALING_DISCONNECTED;
        longest = 0;
        for (int i = 0; i < items; i++)
            longest = fmax(longest, fabs(step[i]));
        // Far from the maximum a whole step may overshoot.
        for (int i = 0; i < items; i++)
            scores[i] += step[i] / fmax(1, longest);
    }
    find_errors(&problem, scores, factor, contrast, errors);
    return exact ? SCALING_EXACT : SCALING_SHRUNK;
}

ScalingOutcome bradley_terry_fit(const Preference *choices, int count, int items, double *scores,
                                 double *errors) {
    return fit(choices, count, items, NULL, scores, errors);
}

ScalingOutcome bradley_terry_contrast(const Preference *choices, int count, int items,
                                      const double *weights, double *value, double *error) {
    g_autofree double *scores = g_new0(double, items);
    ScalingOutcome outcome = fit(choices, count, items, weights, scores, error);
    *value = dot_product(weights, scores, items);
    return outcome;
}
