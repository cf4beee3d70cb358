// A model in lme4's notation, expanded into its terms as R expands it.
#pragma once

#include "analysis/mixed/expression.h"

enum {
    MOST_VARIABLES = 32
};

// A product of variables, with bit i for variable i. The empty one is the intercept.
typedef guint32 Term;

typedef struct {
    GArray *terms; // of Term, those of fewer variables first
    Term grouping;
    const char *name; // of the grouping factor, such as "scene:technique"
} RandomTerm;

typedef struct {
    const char *text, *predictors; // the whole, and what follows the tilde
    const Expression *response;
    const Expression *failures; // with cbind(successes, failures); else NULL
    const Expression *variables[MOST_VARIABLES];
    int variable_count;
    GArray *fixed;  // of Term, as above
    GArray *random; // of RandomTerm
} Formula;

// The arena keeps it.
const Formula *formula_parse(const char *text, Arena *arena, GError **error);
// The column that a variable takes as it is, as `a` and `factor(a)` do; NULL if it is arithmetic.
const char *variable_column(const Expression *variable);
// Such as "a:b", or "(Intercept)".
const char *formula_term_name(const Formula *formula, Term term, Arena *arena);

Term terms_union(const GArray *terms); // every variable that is in one of them

static inline bool term_has(Term term, int variable) {
    return term >> variable & 1;
}
