#include "analysis/mixed/expression.h"

#include "analysis/data/notes.h"
#include "analysis/stats/summary.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_FORMULA = 8000,
    DEEPEST_NESTING = 50,
    SIGN_PRECEDENCE = 7,
};

static const struct {
    const char *sign;
    int precedence;
} operators[] = {{"~", 1}, {"||", 2}, {"|", 2},    {"+", 3}, {"-", 3},
                 {"*", 4}, {"/", 4},  {"%in%", 5}, {":", 6}, {"^", 8}};

static const char *const function_names[] = {"log", "log10", "log2", "log1p", "sqrt", "exp",
                                             "abs", "asin",  "I",    "scale", NULL};
static double (*const functions[])(double) = {log, log10, log2, log1p, sqrt,
                                              exp, fabs,  asin, NULL,  NULL};

typedef struct {
    const char *text, *at;
    int depth;
    Arena *arena;
    GError **error;
} FormulaParser;

static bool starts_name(const char *text) {
    return g_ascii_isalpha(*text) || (guchar)*text >= 0x80 ||
           (*text == '.' && !g_ascii_isdigit(text[1]));
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (g_ascii_isalnum(text[length]) || (guchar)text[length] >= 0x80 || text[length] == '.' ||
           text[length] == '_')
        length++;
    return length;
}

const char *expression_quote(const char *name, Arena *arena) {
    return starts_name(name) && !name[name_length(name)] ? name : arena_format(arena, "`%s`", name);
}

static bool is_next(FormulaParser *parser, const char *sign) {
    parser->at += strspn(parser->at, " \t\r\n");
    return g_str_has_prefix(parser->at, sign);
}

static bool take(FormulaParser *parser, const char *sign) {
    bool next = is_next(parser, sign);
    parser->at += next ? strlen(sign) : 0;
    return next;
}

static const Expression *fail_syntax(FormulaParser *parser, const char *wanted) {
    fail_input(parser->error, NOWHERE,
               "cannot read the formula \"%s\": %s should come %s%.20s%s. An example: "
               "log(time_s) ~ technique + (technique | participant) + (1 | scene)",
               parser->text, wanted, *parser->at ? "at \"" : "at its end", parser->at,
               *parser->at ? "\"" : "");
    return NULL;
}

static const Expression *keep(FormulaParser *parser, Expression expression) {
    return arena_keep(parser->arena, g_memdup2(&expression, sizeof expression), g_free);
}

static const Expression *parse_operations(FormulaParser *parser, int least);

// What follows an opening bracket. `name` is that of a function, or NULL.
static const Expression *parse_brackets(FormulaParser *parser, const char *name) {
    const Expression *left = parse_operations(parser, 2), *right = NULL;
    if (!left || (name && take(parser, ",") && !(right = parse_operations(parser, 2))))
        return NULL;
    if (!take(parser, ")"))
        return fail_syntax(parser, "\")\"");
    return keep(parser,
                (Expression){name ? EXPRESSION_CALL : EXPRESSION_BRACKETS, name, 0, left, right,
                             arena_format(parser->arena, "%s(%s%s%s)", name ? name : "", left->text,
                                          right ? ", " : "", right ? right->text : "")});
}

static const Expression *parse_operand(FormulaParser *parser) {
    Arena *arena = parser->arena;
    if (take(parser, "("))
        return parse_brackets(parser, NULL);
    const char *sign = take(parser, "-") ? "-" : take(parser, "+") ? "+" : NULL, *at = parser->at;
    if (sign) {
        const Expression *right = parse_operations(parser, SIGN_PRECEDENCE);
        return right ? keep(parser, (Expression){EXPRESSION_OPERATOR, sign, 0, NULL, right,
                                                 arena_format(arena, "%s%s", sign, right->text)})
                     : NULL;
    }
    bool quoted = *at == '`' && strchr(at + 1, '`');
    if (quoted || starts_name(at)) {
        size_t length = quoted ? strcspn(at + 1, "`") : name_length(at);
        const char *name = arena_take(arena, g_strndup(at + quoted, length));
        parser->at += length + (quoted ? 2 : 0);
        return take(parser, "(")
                   ? parse_brackets(parser, name)
                   : keep(parser, (Expression){EXPRESSION_NAME, name,
                                               .text = expression_quote(name, arena)});
    }
    if (!g_ascii_isdigit(*at) && *at != '.')
        return fail_syntax(parser, "a column's name");
    char *end = NULL;
    double number = g_ascii_strtod(at, &end);
    parser->at = end;
    return keep(parser, (Expression){EXPRESSION_NUMBER, .number = number,
                                     .text = arena_take(arena, g_strndup(at, end - at))});
}

static const Expression *parse_operations(FormulaParser *parser, int least) {
    if (++parser->depth > DEEPEST_NESTING)
        return fail_syntax(parser, "fewer brackets");
    const Expression *left = parse_operand(parser);
    while (left) {
        size_t i = 0;
        while (i < G_N_ELEMENTS(operators) && !is_next(parser, operators[i].sign))
            i++;
        if (i == G_N_ELEMENTS(operators) || operators[i].precedence < least)
            break;
        const char *sign = operators[i].sign, *gap = strchr("/:^", *sign) ? "" : " ";
        take(parser, sign);
        const Expression *right =
            parse_operations(parser, operators[i].precedence + (*sign != '^'));
        left = right
                   ? keep(parser, (Expression){EXPRESSION_OPERATOR, sign, 0, left, right,
                                               arena_format(parser->arena, "%s%s%s%s%s", left->text,
                                                            gap, sign, gap, right->text)})
                   : NULL;
    }
    parser->depth--;
    return left;
}

const Expression *expression_parse(const char *text, Arena *arena, GError **error) {
    if (strlen(text) > LONGEST_FORMULA || !g_utf8_validate(text, -1, NULL)) {
        fail_input(error, NOWHERE, "the formula must be UTF-8 text of at most %d bytes.",
                   LONGEST_FORMULA);
        return NULL;
    }
    FormulaParser parser = {text, text, 0, arena, error};
    const Expression *expression = parse_operations(&parser, 1);
    return expression && *parser.at ? fail_syntax(&parser, "an operator such as \"+\"")
                                    : expression;
}

bool expression_is(const Expression *expression, ExpressionKind kind, const char *name) {
    return expression->kind == kind && strcmp(expression->name, name) == 0;
}

bool expression_columns(const Expression *expression, GPtrArray *names, GError **error) {
    if (expression->kind == EXPRESSION_NAME)
        notes_add(names, "%s", expression->name);
    if (expression->kind == EXPRESSION_CALL && text_index(expression->name, function_names) < 0) {
        g_autofree char *remedy = text_suggest(expression->name, function_names);
        return fail_input(error, NOWHERE, "a formula cannot use %s() here. %s", expression->name,
                          remedy);
    }
    if ((expression->kind == EXPRESSION_CALL && expression->right) ||
        (expression->kind == EXPRESSION_OPERATOR && !strchr("+-*/^", *expression->name)))
        return fail_input(error, NOWHERE,
                          "cannot work out %s. Use + - * / ^ and functions of one argument.",
                          expression->text);
    return (!expression->left || expression_columns(expression->left, names, error)) &&
           (!expression->right || expression_columns(expression->right, names, error));
}

static double operate(char sign, double a, double b) {
    return sign == '+'   ? a + b
           : sign == '-' ? a - b
           : sign == '*' ? a * b
           : sign == '/' ? a / b
                         : pow(a, b);
}

double *expression_evaluate(const Expression *expression, ColumnLookup *lookup, const void *data,
                            int rows) {
    if (expression->kind == EXPRESSION_NAME)
        return g_memdup2(lookup(data, expression->name), sizeof(double) * (rows + 1));
    double *values = expression->left ? expression_evaluate(expression->left, lookup, data, rows)
                                      : g_new0(double, rows + 1);
    g_autofree double *right =
        expression->right ? expression_evaluate(expression->right, lookup, data, rows) : NULL;
    double (*function)(double) = expression->kind == EXPRESSION_CALL
                                     ? functions[text_index(expression->name, function_names)]
                                     : NULL;
    Summary scale = expression_is(expression, EXPRESSION_CALL, "scale") ? summarise(values, rows)
                                                                        : (Summary){rows, 0, 1};
    for (int i = 0; i <= rows; i++)
        values[i] = expression->kind == EXPRESSION_NUMBER ? expression->number
                    : right    ? operate(*expression->name, values[i], right[i])
                    : function ? function(values[i])
                               : (values[i] - scale.mean) / scale.deviation;
    return values;
}
