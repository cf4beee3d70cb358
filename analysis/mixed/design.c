#include "analysis/mixed/design.h"

#include "analysis/mixed/lapack.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    MOST_FIXED_COLUMNS = 2000,
    MOST_RANDOM_COLUMNS = 32, // of one term, whose covariance then has 528 parameters
    MOST_MATRIX_CELLS = 1 << 28,
};

static const double *find_numbers(const void *frame, const char *name) {
    return frame_column(frame, name, true)->numbers;
}

static const double *evaluate(const Expression *expression, const DataFrame *frame, Arena *arena,
                              GError **error) {
    double *values = arena_keep(
        arena, expression_evaluate(expression, find_numbers, frame, frame->rows), g_free);
    int bad = 0;
    for (int i = 0; i < frame->rows; i++)
        bad += !(fabs(values[i]) < 1e50);
    if (bad == 0)
        return values;
    fail_input(
        error, NOWHERE,
        "%s has no usable value in %d row%s. Change the formula, or leave such rows out with "
        "--where.",
        expression->text, bad, plural(bad));
    return NULL;
}

// Two words stand for failure and success in the order of the alphabet, as FALSE and TRUE do.
static const double *read_outcomes(const FrameColumn *column, int rows, Arena *arena) {
    double *values = arena_array(arena, double, rows);
    for (int i = 0; i < rows; i++)
        if (!text_to_number(column->labels[column->levels.codes[i]], &values[i]))
            values[i] = column->levels.count <= 2 ? column->levels.codes[i] : (double)NAN;
    return values;
}

static bool set_response(ModelDesign *design, const DataFrame *frame, bool binomial, Arena *arena,
                         GError **error) {
    const Formula *formula = design->formula;
    const Expression *response = formula->response;
    bool words = response->kind == EXPRESSION_NAME && !frame_column(frame, response->name, true);
    const double *values =
        words ? read_outcomes(frame_column(frame, response->name, false), frame->rows, arena)
              : evaluate(response, frame, arena, error);
    const double *failures =
        values && formula->failures ? evaluate(formula->failures, frame, arena, error) : NULL;
    if (!values || (formula->failures && !failures))
        return false;
    design->problem.response = values;
    if (!binomial)
        return !failures || fail_input(error, NOWHERE, "cbind() needs --family binomial.");
    double *trials = arena_array(arena, double, frame->rows);
    design->problem.trials = trials;
    for (int i = 0; i < frame->rows; i++) {
        trials[i] = failures ? values[i] + failures[i] : 1;
        if (!(values[i] >= 0 && values[i] <= trials[i] && trials[i] >= 1 &&
              values[i] == floor(values[i]) && trials[i] == floor(trials[i])))
            return fail_input(
                error, NOWHERE,
                "%s is no outcome for a binomial model. Give it 0 and 1, two words, or "
                "counts of at least one trial as cbind(successes, failures).",
                response->text);
    }
    return true;
}

Term design_factors_in(const ModelDesign *design, Term term) {
    for (int i = 0; i < design->formula->variable_count; i++)
        if (!design->variables[i].factor)
            term &= ~(1u << i);
    return term;
}

// R's rule: a factor has contrasts if an earlier term holds the rest of this one. Without an
// intercept, the first such factor does not.
Term design_contrasted(const ModelDesign *design, const GArray *terms, guint index) {
    const Term *all = (const Term *)terms->data;
    bool spanned = all[0] == 0;
    Term contrasted = 0;
    for (guint t = 0; t <= index; t++) {
        contrasted = 0;
        for (int i = 0; i < MOST_VARIABLES && (t == index || !spanned); i++) {
            if (!term_has(design_factors_in(design, all[t]), i))
                continue;
            Term rest = all[t] & ~(1u << i);
            bool held = rest == 0;
            for (guint earlier = 0; earlier < t; earlier++)
                held |= (rest & ~all[earlier]) == 0;
            contrasted |= (Term)(held && spanned) << i;
            spanned |= held;
        }
    }
    return contrasted;
}

static double count_columns(const ModelDesign *design, Term term, Term contrasted) {
    double count = 1;
    for (int i = 0; i < design->formula->variable_count; i++)
        if (term_has(term, i) && design->variables[i].factor)
            count *= design->variables[i].factor->levels.count - term_has(contrasted, i);
    return count;
}

// Gives the column's name. The first variable changes fastest.
static char *fill_column(const ModelDesign *design, Term term, Term contrasted, int index,
                         double *column) {
    int rows = design->problem.rows;
    GString *name = g_string_new(term ? "" : "(Intercept)");
    for (int row = 0; row < rows; row++)
        column[row] = 1;
    for (int i = 0; i < design->formula->variable_count; i++) {
        const ModelVariable *variable = &design->variables[i];
        if (!term_has(term, i))
            continue;
        list_append(name, ":", "%s", variable->name);
        for (int row = 0; row < rows && !variable->factor; row++)
            column[row] *= variable->numbers[row];
        if (!variable->factor)
            continue;
        Levels levels = variable->factor->levels;
        int count = levels.count - term_has(contrasted, i), level = index % count;
        index /= count;
        for (int row = 0; row < rows; row++)
            column[row] *= (levels.codes[row] == level) - (levels.codes[row] == count);
        g_string_append(name, term_has(contrasted, i) ? number_text(level + 1).text
                                                      : variable->factor->labels[level]);
    }
    return g_string_free(name, FALSE);
}

static bool check_size(const ModelDesign *design, const GArray *terms, int most, int *columns,
                       GError **error) {
    double count = 0;
    const ModelVariable *largest = NULL;
    for (guint t = 0; t < terms->len; t++) {
        Term term = g_array_index(terms, Term, t);
        count += count_columns(design, term, design_contrasted(design, terms, t));
        for (int i = 0; i < design->formula->variable_count; i++) {
            const ModelVariable *variable = &design->variables[i];
            if (!term_has(term, i) || !variable->factor)
                continue;
            if (variable->factor->levels.count < 2)
                return fail_input(
                    error, NOWHERE,
                    "%s has only one level, \"%s\". A factor needs two: leave it out.",
                    variable->name, variable->factor->labels[0]);
            if (!largest || variable->factor->levels.count > largest->factor->levels.count)
                largest = variable;
        }
    }
    *columns = (int)fmin(count, most);
    return (count <= most && count * design->problem.rows <= MOST_MATRIX_CELLS) ||
           fail_input(error, NOWHERE,
                      "%s %.0f columns, too many for %d rows or over the limit of %d. %s has %d "
                      "levels; if it holds numbers, give it to --numeric.",
                      most == MOST_FIXED_COLUMNS ? "the fixed effects have" : "a random term has",
                      count, design->problem.rows, most, largest ? largest->name : "No factor",
                      largest ? largest->factor->levels.count : 2);
}

static bool build_matrix(const ModelDesign *design, const GArray *terms, int most,
                         ModelMatrix *matrix, Arena *arena, GError **error) {
    int count = 0, rows = design->problem.rows;
    if (!check_size(design, terms, most, &count, error))
        return false;
    *matrix = (ModelMatrix){.names = arena_array(arena, const char *, count),
                            .basis = arena_array(arena, double, (size_t)count *rows)};
    g_autofree double *weights = g_new0(double, (size_t)count *count + 1);
    for (guint t = 0; t < terms->len; t++) {
        Term term = g_array_index(terms, Term, t), contrasted = design_contrasted(design, terms, t);
        for (int i = 0; i < (int)count_columns(design, term, contrasted); i++) {
            size_t rank = matrix->rank;
            matrix->names[rank] = arena_take(
                arena, fill_column(design, term, contrasted, i, matrix->basis + rank * rows));
            bool kept =
                dense_extend_basis(matrix->basis, matrix->rank, rows, weights + rank * count);
            ++*(kept ? &matrix->rank : &matrix->dropped);
        }
    }
    matrix->weights = arena_array(arena, double, (size_t)matrix->rank * matrix->rank);
    for (size_t i = 0; i < (size_t)matrix->rank; i++)
        memcpy(matrix->weights + i * matrix->rank, weights + i * count, sizeof *weights * (i + 1));
    return true;
}

static Levels grouping_levels(const ModelDesign *design, const DataFrame *frame, Term grouping,
                              Arena *arena) {
    Levels levels = {1};
    for (int i = 0; i < design->formula->variable_count; i++)
        if (term_has(grouping, i))
            levels = levels_cross(
                levels,
                frame_column(frame, variable_column(design->formula->variables[i]), false)->levels,
                frame->rows, arena);
    return levels;
}

static bool check_term(const ModelDesign *design, const RandomTerm *term, int levels, int width,
                       GError **error) {
    if (levels < 2 || width == 0)
        return fail_input(error, NOWHERE,
                          "%s has only one level, or nothing that varies by it. "
                          "Leave its random term out.",
                          term->name);
    int rows = design->problem.rows;
    double count = (double)levels * width;
    return (design->problem.trials ? count <= rows || levels == rows : count < rows) ||
           fail_input(
               error, NOWHERE,
               "a term by %s has %.0f random effects for %d rows, so they cannot be told from "
               "the residuals. Leave out that term, or its highest slope.",
               term->name, count, rows);
}

// The terms with one grouping factor share its group of columns.
static bool add_random(ModelDesign *design, const DataFrame *frame, Arena *arena, GError **error) {
    const RandomTerm *terms = (const RandomTerm *)design->formula->random->data;
    int count = (int)design->formula->random->len, group_count = 0;
    ColumnGroup *groups = arena_array(arena, ColumnGroup, count);
    CovarianceBlock *blocks = arena_array(arena, CovarianceBlock, count);
    design->random = arena_array(arena, ModelMatrix, count);
    for (int t = 0; t < count; t++) {
        int same = 0;
        while (terms[same].grouping != terms[t].grouping)
            same++;
        int g = same < t ? blocks[same].group : group_count++;
        if (same == t) {
            Levels levels = grouping_levels(design, frame, terms[t].grouping, arena);
            groups[g] = (ColumnGroup){levels.count, 0, levels.codes};
        }
        if (!build_matrix(design, terms[t].terms, MOST_RANDOM_COLUMNS, &design->random[t], arena,
                          error) ||
            !check_term(design, &terms[t], groups[g].levels, design->random[t].rank, error))
            return false;
        blocks[t] = (CovarianceBlock){g, groups[g].width, design->random[t].rank};
        groups[g].width += blocks[t].width;
    }
    size_t rows = frame->rows;
    for (int t = 0; t < count; t++) {
        ColumnGroup *group = &groups[blocks[t].group];
        if (!group->values)
            group->values = arena_array(arena, double, rows * group->width);
        double *values = (double *)group->values + blocks[t].first, scale = sqrt((double)rows);
        for (size_t k = 0; k < (size_t)blocks[t].width; k++)
            for (size_t i = 0; i < rows; i++)
                values[i * group->width + k] = design->random[t].basis[k * rows + i] * scale;
    }
    design->problem.groups = groups;
    design->problem.group_count = group_count;
    design->problem.blocks = blocks;
    design->problem.block_count = count;
    return true;
}

ModelDesign *design_new(const Formula *formula, const DataFrame *frame, bool binomial, Arena *arena,
                        GError **error) {
    ModelDesign *design = arena_array(arena, ModelDesign, 1);
    design->formula = formula;
    design->problem.rows = frame->rows;
    for (int i = 0; i < formula->variable_count; i++) {
        const Expression *expression = formula->variables[i];
        const char *column = variable_column(expression);
        bool numeric =
            !column || (expression->kind == EXPRESSION_NAME && frame_column(frame, column, true));
        design->variables[i] =
            (ModelVariable){expression->text, numeric ? NULL : frame_column(frame, column, false),
                            numeric ? evaluate(expression, frame, arena, error) : NULL};
        if (numeric && !design->variables[i].numbers)
            return NULL;
    }
    if (!set_response(design, frame, binomial, arena, error) ||
        !build_matrix(design, formula->fixed, MOST_FIXED_COLUMNS, &design->fixed, arena, error))
        return NULL;
    design->problem.rank = design->fixed.rank;
    design->problem.basis = design->fixed.basis;
    if (design->fixed.rank < frame->rows)
        return add_random(design, frame, arena, error) ? design : NULL;
    fail_input(
        error, NOWHERE,
        "the fixed effects have as many coefficients as there are rows. Name fewer, and give "
        "columns of numbers to --numeric.");
    return NULL;
}
