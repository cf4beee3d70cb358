// The matrix A = [Z X]ᵀW [Z X] of a mixed model, stored in blocks.
//
// A level of one grouping factor shares no row with its other levels, nor do the levels of the
// factors nested in it. Their columns come first, and make the leading part of A block diagonal.
// All other columns are the trailing part.
#pragma once

#include "base/arena.h"
#include "base/error.h"

// The columns of Z that one grouping factor has: `width` for each of its levels. X has the same
// form, with a single level.
typedef struct {
    int levels, width;
    const int *level;     // of each row
    const double *values; // `width` for each row
    bool fixed;           // it is X, which comes last and is orthonormal
    int *start;           // each level's first column, which crossproduct_new decides
} ColumnGroup;

// Some rows of A, from the diagonal on: a diagonal block of the leading part, or one level of the
// trailing part. Both of its matrices are stored row by row.
typedef struct {
    int first, size;    // its own columns
    int reach;          // how many trailing columns after those are not zero
    const int *columns; // which, counted from the start of the trailing part
    size_t own, cross;  // where the size × size and the size × reach matrix start
} Strip;

typedef struct {
    int rows, group_count;
    ColumnGroup *groups;
    int leading, trailing;        // counts of columns
    const ColumnGroup **group_of; // each column
    Strip *strips;
    int strip_count, leading_strips;
    bool dense; // the leading strips reach every trailing column, so BLAS can take them whole
    double *values;
    size_t value_count;
    struct Placement *placements; // of each row's products
} Crossproduct;

// The arena keeps it. Its values are zero.
Crossproduct *crossproduct_new(const ColumnGroup *groups, int group_count, int rows, Arena *arena,
                               GError **error);
// With no weights, all are 1.
void crossproduct_fill(Crossproduct *a, const double *weights);
void crossproduct_multiply(const Crossproduct *a, const double *vector, double *product);
// For each row z of [Z X], z B zᵀ. `b` is laid out as the values are.
void crossproduct_row_forms(const Crossproduct *a, const double *b, double *forms);

// [Z X] times the coefficients is added to `rows`.
void columns_add_product(const Crossproduct *a, const double *coefficients, double *rows);
// sums = [Z X]ᵀ times `rows`.
void columns_sum(const Crossproduct *a, const double *rows, double *sums);

// Whether each level of `inner` occurs with one level of `outer` only.
bool levels_are_nested(const int *inner, int inner_levels, const int *outer, int rows);
