// The matrices X and Z that a formula gives on some rows, with sum-to-zero contrasts.
#pragma once

#include "analysis/mixed/formula.h"
#include "analysis/mixed/frame.h"
#include "analysis/mixed/likelihood.h"

// A factor, or else numbers, followed by their value at the columns' means.
typedef struct {
    const char *name;
    const FrameColumn *factor;
    const double *numbers;
} ModelVariable;

// The columns of some terms, made orthonormal. Those that depend on earlier ones are dropped.
typedef struct {
    int rank, dropped;
    const char **names;
    double *basis;   // a vector for each column
    double *weights; // lower triangular: row i is column i in terms of the basis
} ModelMatrix;

typedef struct {
    const Formula *formula;
    ModelVariable variables[MOST_VARIABLES];
    ModelMatrix fixed, *random; // one of these for each random term, without its basis
    LikelihoodProblem problem;
} ModelDesign;

// The arena keeps it, and it borrows from the frame.
ModelDesign *design_new(const Formula *formula, const DataFrame *frame, bool binomial, Arena *arena,
                        GError **error);
Term design_factors_in(const ModelDesign *design, Term term); // without its numeric variables
// The factors of a term that have contrasts. The others have a column for each level.
Term design_contrasted(const ModelDesign *design, const GArray *terms, guint index);
