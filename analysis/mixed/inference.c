// Hypotheses are stated on the overparametrised model, which has an indicator column for each cell
// of each term. That makes them independent of the contrasts, and shows which can be estimated
// when cells are empty (Goodnight 1978). Each then becomes a vector on the orthonormal basis of X.
#include "analysis/mixed/inference.h"

#include "analysis/mixed/lapack.h"
#include "analysis/stats/contrasts.h"
#include "analysis/stats/distributions.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_GRID_CELLS = 1 << 22,
    MOST_MEANS = 1024,
};

typedef struct Estimability {
    int count;           // of indicator columns
    int *first;          // of each term's, and then the count
    double *coordinates; // of each, on the basis
    int *kept;           // the indicators that treatment contrasts have, and that are independent
    double *inverse;     // of their coordinates
} Estimability;

static Term fixed_term(const MixedModel *model, guint index) {
    return g_array_index(model->design->formula->fixed, Term, index);
}

static int level_count(const MixedModel *model, int variable) {
    const FrameColumn *factor = model->design->variables[variable].factor;
    return factor ? factor->levels.count : 1;
}

// A term's indicator for a row of the data, or for `levels` with the row of the numbers' means.
static int find_indicator(const MixedModel *model, Term term, int row, const int *levels,
                          double *value) {
    int index = 0;
    *value = 1;
    for (int i = model->design->formula->variable_count - 1; i >= 0; i--) {
        const ModelVariable *variable = &model->design->variables[i];
        if (term_has(term, i) && variable->factor)
            index = index * level_count(model, i) +
                    (levels ? levels[i] : variable->factor->levels.codes[row]);
        else if (term_has(term, i))
            *value *= variable->numbers[row];
    }
    return index;
}

static void choose_indicators(const MixedModel *model, Estimability *e) {
    const GArray *terms = model->design->formula->fixed;
    size_t rank = model->design->fixed.rank, found = 0;
    g_autofree double *basis = g_new(double, rank *rank + 1), *weights = g_new(double, rank + 1);
    g_autofree double *square = g_new0(double, rank *rank + 1);
    for (guint t = 0; t < terms->len; t++) {
        Term contrasted = design_contrasted(model->design, terms, t);
        for (int column = e->first[t]; column < e->first[t + 1] && found < rank; column++) {
            bool baseline = false;
            for (int i = 0, rest = column - e->first[t]; i < MOST_VARIABLES; i++)
                if (term_has(fixed_term(model, t), i)) {
                    baseline |= term_has(contrasted, i) && rest % level_count(model, i) == 0;
                    rest /= level_count(model, i);
                }
            memcpy(basis + found * rank, e->coordinates + column * rank, sizeof *basis * rank);
            memcpy(square + found * rank, basis + found * rank, sizeof *basis * rank);
            if (!baseline && dense_extend_basis(basis, (int)found, (int)rank, weights))
                e->kept[found++] = column;
        }
    }
    for (size_t i = 0; i < rank; i++)
        e->inverse[i * rank + i] = 1;
    dense_solve_general(square, (int)rank, e->inverse, (int)rank);
}

static const Estimability *estimability(MixedModel *model) {
    if (model->estimability)
        return model->estimability;
    guint terms = model->design->formula->fixed->len;
    size_t rank = model->design->fixed.rank, rows = model->frame->rows;
    Estimability *e = model->estimability = arena_array(model->arena, Estimability, 1);
    e->first = arena_array(model->arena, int, terms + 1);
    for (guint t = 0; t < terms; t++) {
        int cells = 1;
        for (int i = 0; i < MOST_VARIABLES; i++)
            cells *= term_has(fixed_term(model, t), i) ? level_count(model, i) : 1;
        e->count = e->first[t + 1] = e->first[t] + cells;
    }
    e->coordinates = arena_array(model->arena, double, e->count *rank);
    e->kept = arena_array(model->arena, int, rank);
    e->inverse = arena_array(model->arena, double, rank *rank);
    for (size_t row = 0; row < rows; row++)
        for (guint t = 0; t < terms; t++) {
            double value = 0;
            int column =
                e->first[t] + find_indicator(model, fixed_term(model, t), (int)row, NULL, &value);
            for (size_t j = 0; j < rank; j++)
                e->coordinates[column * rank + j] +=
                    value * model->design->fixed.basis[j * rows + row];
        }
    choose_indicators(model, e);
    return e;
}

// From weights on the indicators' coefficients to a vector on the basis.
static void to_basis(const MixedModel *model, const double *function, double *vector) {
    const Estimability *e = model->estimability;
    size_t rank = model->design->fixed.rank;
    for (size_t i = 0; i < rank; i++) {
        vector[i] = 0;
        for (size_t j = 0; j < rank; j++)
            vector[i] += e->inverse[i * rank + j] * function[e->kept[j]];
    }
}

static double quadratic_form(const double *matrix, int size, const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < size; i++)
        sum += a[i] * dot_product(matrix + (size_t)i * size, b, size);
    return sum;
}

// Satterthwaite's degrees of freedom are 2v² / var(v), for the estimate's variance v.
static MixedEstimate estimate_vector(const MixedModel *model, const double *vector) {
    const LikelihoodFit *fit = &model->fit;
    int rank = model->design->fixed.rank;
    double variance = quadratic_form(fit->covariance, rank, vector, vector), uncertainty = 0;
    for (size_t k = 0; k < (size_t)fit->change_count; k++)
        uncertainty +=
            pow(quadratic_form(fit->changes + k * rank * rank, rank, vector, vector) / variance, 2);
    MixedEstimate found = {dot_product(vector, fit->coefficients, rank), sqrt(variance),
                           model->binomial ? INFINITY : 2 / uncertainty};
    found.low = found.estimate - t_critical(found.df) * found.error;
    found.high = 2 * found.estimate - found.low;
    found.statistic = found.estimate / found.error;
    found.p = t_two_sided(found.statistic, found.df);
    return found;
}

// F is the mean of the squared t of independent directions. Its denominator's degrees of freedom
// give it the same expectation (Fai and Cornelius 1996).
static MixedTest test_vectors(const MixedModel *model, const double *vectors, int count) {
    size_t rank = model->design->fixed.rank;
    if (count == 0)
        return (MixedTest){NULL, 0, NAN, NAN, NAN};
    g_autofree double *axes = g_new(double, count *count), *values = g_new(double, count);
    g_autofree double *vector = g_new(double, rank);
    for (int i = 0; i < count; i++) {
        dense_times_symmetric(vectors + i * rank, 1, model->fit.covariance, (int)rank, vector);
        for (int j = 0; j < count; j++)
            axes[i * count + j] = dot_product(vector, vectors + j * rank, (int)rank);
    }
    dense_eigen(axes, count, values);
    double squares = 0, expectation = 0, least = INFINITY, most = 0;
    for (size_t i = 0; i < (size_t)count; i++) {
        memset(vector, 0, sizeof *vector * rank);
        dense_add_product(vector, 1, vectors, count, (int)rank, true, axes + i * count);
        MixedEstimate axis = estimate_vector(model, vector);
        squares += axis.statistic * axis.statistic;
        expectation += axis.df / (axis.df - 2);
        least = fmin(least, axis.df);
        most = fmax(most, axis.df);
    }
    if (model->binomial)
        return (MixedTest){NULL, count, INFINITY, squares, chi_square_above(squares, count)};
    double df = most - least < 1e-3 * least ? least
                : least <= 2                ? 2
                                            : 2 * expectation / (expectation - count);
    return (MixedTest){NULL, count, df, squares / count, f_above(squares / count, count, df)};
}

// As SAS and lmerTest have it, a term is contained in those that add only factors to it.
static bool contains(const MixedModel *model, Term outer, Term inner) {
    return outer != inner && (inner & ~outer) == 0 &&
           (outer & ~inner & ~mixed_fixed_factors(model)) == 0;
}

static guint term_of(const Estimability *e, int kept) {
    guint term = 0;
    while (e->first[term + 1] <= e->kept[kept])
        term++;
    return term;
}

// The type III hypothesis: the estimable functions of the term's own coefficients, made orthogonal
// to those of the terms that contain it. Gives their number.
static int find_hypothesis(const MixedModel *model, guint term, double *vectors) {
    const Estimability *e = model->estimability;
    size_t rank = model->design->fixed.rank;
    g_autofree double *functions = g_new(double, (rank + 1) * e->count);
    g_autofree double *column = g_new(double, rank + 1), *weights = g_new(double, rank + 1);
    int containing = 0, count = 0;
    for (int own = 0; own < 2; own++)
        for (size_t j = 0; j < rank; j++) {
            guint other = term_of(e, (int)j);
            if (own ? other != term
                    : !contains(model, fixed_term(model, other), fixed_term(model, term)))
                continue;
            double *function = functions + (size_t)containing * e->count;
            for (size_t i = 0; i < rank; i++)
                column[i] = e->inverse[i * rank + j];
            memset(function, 0, sizeof *function * e->count);
            dense_add_product(function, 1, e->coordinates, e->count, (int)rank, false, column);
            dense_extend_basis(functions, containing, e->count, weights);
            for (int i = 0; i < e->count && own; i++)
                function[i] *= weights[containing];
            if (own)
                to_basis(model, function, vectors + count++ * rank);
            containing += !own;
        }
    return count;
}

// For a model's only term, lmerTest takes the sequential form of the same hypothesis, which gives
// slightly other degrees of freedom.
static int sequential_hypothesis(const MixedModel *model, int first, double *vectors) {
    const ModelMatrix *fixed = &model->design->fixed;
    size_t rank = fixed->rank;
    memset(vectors, 0, sizeof *vectors * rank * rank);
    for (size_t i = first; i < rank; i++)
        vectors[(i - first) * rank + i] = 1 / fixed->weights[i * rank + i];
    return (int)rank - first;
}

GArray *mixed_tests(MixedModel *model) {
    const Formula *formula = model->design->formula;
    size_t rank = model->design->fixed.rank;
    GArray *tests = arena_list(model->arena, sizeof(MixedTest));
    g_autofree double *vectors = g_new(double, rank *rank + 1);
    guint first = formula->fixed->len > 0 && fixed_term(model, 0) == 0;
    estimability(model);
    for (guint t = first; t < formula->fixed->len; t++) {
        int count = formula->fixed->len == first + 1
                        ? sequential_hypothesis(model, (int)first, vectors)
                        : find_hypothesis(model, t, vectors);
        MixedTest test = test_vectors(model, vectors, count);
        test.effect = formula_term_name(formula, fixed_term(model, t), model->arena);
        g_array_append_val(tests, test);
    }
    return tests;
}

MixedEstimate mixed_coefficient(const MixedModel *model, int column) {
    const ModelMatrix *fixed = &model->design->fixed;
    size_t rank = fixed->rank;
    g_autofree double *vector = g_new0(double, rank);
    for (size_t i = column; i < rank; i++)
        vector[i] =
            ((i == (size_t)column) - dot_product(fixed->weights + i * rank, vector, (int)i)) /
            fixed->weights[i * rank + i];
    return estimate_vector(model, vector);
}

// Every combination of the fixed factors' levels, but for those that nesting rules out.
typedef struct {
    int sizes[MOST_VARIABLES], outer[MOST_VARIABLES];
    double *shares[MOST_VARIABLES]; // of a nested factor's levels, in each level of the outer one
    double cells;
} ReferenceGrid;

// As in emmeans, a factor is also nested if the formula has it only with another, as a/b does.
static int find_outer(const MixedModel *model, int variable) {
    Term always = mixed_fixed_factors(model), apart = 0;
    for (guint t = 0; t < model->design->formula->fixed->len; t++)
        if (term_has(fixed_term(model, t), variable))
            always &= fixed_term(model, t);
        else
            apart |= fixed_term(model, t);
    int outer = mixed_outer_factor(model, variable);
    return outer >= 0 ? outer : g_bit_nth_msf(always & apart, -1);
}

static ReferenceGrid make_grid(const MixedModel *model, Arena *arena) {
    ReferenceGrid grid = {.cells = 1};
    const ModelVariable *variables = model->design->variables;
    for (int i = 0; i < MOST_VARIABLES; i++) {
        bool fixed = term_has(mixed_fixed_factors(model), i);
        size_t size = grid.sizes[i] = fixed ? level_count(model, i) : 1;
        grid.cells *= grid.sizes[i];
        if ((grid.outer[i] = fixed ? find_outer(model, i) : -1) < 0)
            continue;
        Levels outer = variables[grid.outer[i]].factor->levels;
        double *shares = grid.shares[i] = arena_array(arena, double, size *outer.count);
        for (int row = 0; row < model->frame->rows; row++)
            shares[outer.codes[row] * size + variables[i].factor->levels.codes[row]] = 1;
        for (int level = 0; level < outer.count; level++, shares += size) {
            double present = dot_product(shares, shares, (int)size);
            for (size_t j = 0; j < size; j++)
                shares[j] /= present;
        }
    }
    return grid;
}

// Fills a cell's levels, and gives its weight.
static double grid_cell(const ReferenceGrid *grid, int cell, int *levels) {
    double weight = 1;
    for (int i = 0; i < MOST_VARIABLES; cell /= grid->sizes[i++])
        levels[i] = cell % grid->sizes[i];
    for (int i = 0; i < MOST_VARIABLES; i++)
        if (grid->shares[i])
            weight *= grid->shares[i][levels[grid->outer[i]] * grid->sizes[i] + levels[i]];
    return weight;
}

static int find_factor(const MixedModel *model, const char *name, GError **error) {
    const char *names[MOST_VARIABLES + 1] = {0};
    for (int i = 0, count = 0; i < model->design->formula->variable_count; i++) {
        const ModelVariable *variable = &model->design->variables[i];
        if (!term_has(mixed_fixed_factors(model), i))
            continue;
        if (strcmp(name, names[count++] = variable->factor->name) == 0 ||
            strcmp(name, variable->name) == 0)
            return i;
    }
    g_autofree char *remedy = *names ? text_suggest(name, names) : g_strdup("It has none.");
    fail_input(error, NOWHERE, "\"%s\" is no fixed factor of the model. %s", name, remedy);
    return -1;
}

static void average_grid(const MixedModel *model, const ReferenceGrid *grid, const int *variables,
                         MarginalMeans *means) {
    const Estimability *e = model->estimability;
    size_t width = e->count, labels = means->factor_count;
    g_autofree double *totals = g_new0(double, means->count);
    for (int cell = 0; cell < (int)grid->cells; cell++) {
        int levels[MOST_VARIABLES];
        double weight = grid_cell(grid, cell, levels), value = 0;
        size_t mean = 0;
        for (size_t i = 0; i < labels; i++)
            mean = mean * grid->sizes[variables[i]] + levels[variables[i]];
        for (size_t i = 0; i < labels; i++)
            means->levels[mean * labels + i] =
                model->design->variables[variables[i]].factor->labels[levels[variables[i]]];
        totals[mean] += weight;
        for (guint t = 0; t < model->design->formula->fixed->len; t++) {
            int column =
                find_indicator(model, fixed_term(model, t), model->frame->rows, levels, &value);
            means->functions[mean * width + e->first[t] + column] += weight * value;
        }
    }
    size_t kept = 0;
    for (size_t mean = 0; mean < (size_t)means->count; mean++) {
        for (size_t i = 0; i < width && totals[mean] > 0; i++)
            means->functions[kept * width + i] = means->functions[mean * width + i] / totals[mean];
        memmove(means->levels + kept * labels, means->levels + mean * labels,
                sizeof(char *) * labels);
        kept += totals[mean] > 0;
    }
    means->count = (int)kept;
}

const MarginalMeans *mixed_means(MixedModel *model, const char *const *factors, GError **error) {
    MarginalMeans *means = arena_array(model->arena, MarginalMeans, 1);
    means->factors = arena_array(model->arena, const char *, MOST_VARIABLES);
    int variables[MOST_VARIABLES] = {0};
    double count = 1;
    for (Term named = 0; factors && *factors; factors++) {
        int variable = find_factor(model, *factors, error);
        if (variable < 0)
            return NULL;
        if (term_has(named, variable))
            continue;
        named |= 1u << variable;
        count *= level_count(model, variable);
        means->factors[means->factor_count] = model->design->variables[variable].factor->name;
        variables[means->factor_count++] = variable;
    }
    ReferenceGrid grid = make_grid(model, model->arena);
    if (count > MOST_MEANS || grid.cells > MOST_GRID_CELLS) {
        fail_input(error, NOWHERE,
                   "there would be %.0f means over %.0f cells, and the limits are %d and %d.",
                   count, grid.cells, MOST_MEANS, MOST_GRID_CELLS);
        return NULL;
    }
    means->count = (int)count;
    means->levels = arena_array(model->arena, const char *, means->count * means->factor_count);
    means->functions =
        arena_array(model->arena, double, (size_t)means->count *estimability(model)->count);
    average_grid(model, &grid, variables, means);
    return means;
}

MixedEstimate mixed_contrast(const MixedModel *model, const MarginalMeans *means,
                             const double *weights) {
    const Estimability *e = model->estimability;
    int rank = model->design->fixed.rank;
    g_autofree double *function = g_new0(double, e->count + 1), *vector = g_new0(double, rank + 1);
    dense_add_product(function, 1, means->functions, means->count, e->count, true, weights);
    to_basis(model, function, vector);
    // It can be estimated if the vector gives back the weight of every indicator.
    double length = sqrt(dot_product(vector, vector, rank));
    for (int i = 0; i < e->count; i++) {
        const double *column = e->coordinates + (size_t)i * rank;
        double reach = length * sqrt(dot_product(column, column, rank));
        if (fabs(dot_product(column, vector, rank) - function[i]) > 1e-7 * reach + 1e-12 ||
            length == 0)
            return (MixedEstimate){NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    }
    return estimate_vector(model, vector);
}

MixedEstimate mixed_mean(const MixedModel *model, const MarginalMeans *means, int cell) {
    g_autofree double *weights = g_new0(double, means->count);
    weights[cell] = 1;
    return mixed_contrast(model, means, weights);
}
