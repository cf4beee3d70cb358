// The syntax of R's formulas, and the arithmetic that may stand in one.
#pragma once

#include "base/arena.h"
#include "base/error.h"

typedef enum {
    EXPRESSION_NUMBER,
    EXPRESSION_NAME,
    EXPRESSION_CALL,     // of `name`, on `left` and perhaps `right`
    EXPRESSION_BRACKETS, // round `left`
    EXPRESSION_OPERATOR, // `name`; a sign has no `left`
} ExpressionKind;

typedef struct Expression {
    ExpressionKind kind;
    const char *name;
    double number;
    const struct Expression *left, *right;
    const char *text; // as R prints it
} Expression;

const Expression *expression_parse(const char *text, Arena *arena, GError **error);
bool expression_is(const Expression *expression, ExpressionKind kind, const char *name);
// The name, between backticks if it needs them.
const char *expression_quote(const char *name, Arena *arena);

// Adds the names of the columns that it uses. Fails unless it is arithmetic.
bool expression_columns(const Expression *expression, GPtrArray *names, GError **error);

// A column's `rows` values, and then their mean.
typedef const double *ColumnLookup(const void *data, const char *name);
// The value in each row, and then that at the columns' means. Free it with g_free.
double *expression_evaluate(const Expression *expression, ColumnLookup *lookup, const void *data,
                            int rows);
