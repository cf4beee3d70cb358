#include "analysis/mixed/formula.h"

#include "analysis/data/notes.h"
#include "base/text.h"

#include <string.h>

enum {
    MOST_TERMS = 512,
    MOST_RANDOM_TERMS = 64,
};

typedef struct {
    Formula *formula;
    GPtrArray *bars; // the random terms that have been met; NULL where none may stand
    bool intercept;
    Arena *arena;
    GError **error;
} Expansion;

const char *variable_column(const Expression *variable) {
    if (variable->kind == EXPRESSION_CALL && !variable->right &&
        text_index(variable->name, NAMES("factor", "as.factor")) >= 0)
        variable = variable->left;
    return variable->kind == EXPRESSION_NAME ? variable->name : NULL;
}

static bool is_operator(const Expression *expression, const char *sign) {
    return expression_is(expression, EXPRESSION_OPERATOR, sign);
}

static int find_term(const GArray *terms, Term term) {
    for (guint i = 0; i < terms->len; i++)
        if (g_array_index(terms, Term, i) == term)
            return (int)i;
    return -1;
}

static void add_term(GArray *terms, Term term) {
    if (terms->len <= MOST_TERMS && find_term(terms, term) < 0)
        g_array_append_val(terms, term);
}

Term terms_union(const GArray *terms) {
    Term all = 0;
    for (guint i = 0; i < terms->len; i++)
        all |= g_array_index(terms, Term, i);
    return all;
}

static void add_each(GArray *terms, const GArray *others, Term factor) {
    for (guint i = 0, count = others->len; i < count; i++)
        add_term(terms, g_array_index(others, Term, i) | factor);
}

static void add_products(GArray *terms, const GArray *left, const GArray *right) {
    for (guint i = 0, count = left->len; i < count; i++)
        add_each(terms, right, g_array_index(left, Term, i));
}

static Term add_variable(Expansion *expansion, const Expression *variable) {
    Formula *formula = expansion->formula;
    g_autoptr(GPtrArray) names = notes_new();
    if (!variable_column(variable) && !expression_columns(variable, names, expansion->error))
        return 0;
    int index = 0;
    while (index < formula->variable_count &&
           strcmp(formula->variables[index]->text, variable->text) != 0)
        index++;
    if (index == MOST_VARIABLES)
        return fail_input(expansion->error, NOWHERE, "the formula has more than %d variables.",
                          MOST_VARIABLES);
    formula->variables[index] = variable;
    formula->variable_count = MAX(formula->variable_count, index + 1);
    return 1u << index;
}

static GArray *fail_part(Expansion *expansion, const Expression *part, const char *remedy) {
    fail_input(expansion->error, NOWHERE, "a formula cannot have \"%s\" where this one has it. %s",
               part->text, remedy);
    return NULL;
}

static GArray *expand(Expansion *expansion, const Expression *part, bool removed);

static GArray *expand_power(Expansion *expansion, const Expression *part, GArray *terms) {
    double order = part->right->number;
    if (!(order >= 1 && order <= MOST_VARIABLES && order == (int)order))
        return fail_part(expansion, part,
                         "Write (a + b + c)^2 for interactions, I(x^2) for a square.");
    GArray *base = expand(expansion, part->left, false);
    if (!base)
        return NULL;
    add_each(terms, base, 0);
    for (int i = 1; i < order; i++) {
        g_autoptr(GArray) lower = g_array_copy(terms);
        add_products(terms, base, lower);
    }
    return terms;
}

static GArray *expand_operator(Expansion *expansion, const Expression *part, bool removed,
                               GArray *terms) {
    char sign = *part->name;
    GPtrArray *bars = expansion->bars;
    if (sign != '+' && sign != '-')
        expansion->bars = NULL;
    GArray *left = part->left ? expand(expansion, part->left, removed) : terms;
    if (sign == '-')
        expansion->bars = NULL;
    GArray *right = left ? expand(expansion, part->right, removed != (sign == '-')) : NULL;
    expansion->bars = bars;
    if (!right)
        return NULL;
    if (sign != ':')
        add_each(terms, left, sign == '%' ? terms_union(right) : 0);
    if (sign == '+' || sign == '*' || sign == '/')
        add_each(terms, right, sign == '/' ? terms_union(left) : 0);
    if (sign == '*' || sign == ':')
        add_products(terms, left, right);
    for (guint i = terms->len; sign == '-' && i-- > 0;)
        if (find_term(right, g_array_index(terms, Term, i)) >= 0)
            g_array_remove_index(terms, i);
    return terms;
}

// The terms of a part, but for the intercept. `removed` says that it stands after a minus.
static GArray *expand(Expansion *expansion, const Expression *part, bool removed) {
    GArray *terms = arena_list(expansion->arena, sizeof(Term));
    if (part->kind == EXPRESSION_BRACKETS && expansion->bars &&
        (is_operator(part->left, "|") || is_operator(part->left, "||"))) {
        g_ptr_array_add(expansion->bars, (gpointer)part->left);
    } else if (part->kind == EXPRESSION_BRACKETS) {
        return expand(expansion, part->left, removed);
    } else if (part->kind == EXPRESSION_NUMBER) {
        if (part->number != 0 && part->number != 1)
            return fail_part(expansion, part, "Put arithmetic inside I().");
        expansion->intercept = (part->number == 1) != removed;
    } else if (part->kind != EXPRESSION_OPERATOR) {
        add_term(terms, add_variable(expansion, part));
        return *expansion->error ? NULL : terms;
    } else if (strchr("|~", *part->name)) {
        return fail_part(expansion, part, "Add each random term in brackets: + (1 | participant).");
    } else {
        return *part->name == '^' ? expand_power(expansion, part, terms)
                                  : expand_operator(expansion, part, removed, terms);
    }
    return terms;
}

static int by_order(gconstpointer a, gconstpointer b) {
    return __builtin_popcount(*(const Term *)a) - __builtin_popcount(*(const Term *)b);
}

static GArray *expand_side(Expansion *expansion, const Expression *side) {
    expansion->intercept = true;
    GArray *terms = expand(expansion, side, false);
    if (terms && terms->len > MOST_TERMS) {
        fail_input(expansion->error, NOWHERE,
                   "the formula has more than %d terms. Name fewer factors.", MOST_TERMS);
        return NULL;
    }
    if (terms && expansion->intercept)
        add_term(terms, 0);
    if (terms)
        g_array_sort(terms, by_order);
    return terms;
}

// Adds the grouping factors that a part stands for, without their terms: a/b is a and b:a.
static bool expand_grouping(Expansion *expansion, const Expression *part, GArray *groupings) {
    if (part->kind == EXPRESSION_BRACKETS)
        return expand_grouping(expansion, part->left, groupings);
    if (variable_column(part)) {
        RandomTerm own = {NULL, add_variable(expansion, part), part->text};
        g_array_append_val(groupings, own);
        return own.grouping != 0;
    }
    bool nested = is_operator(part, "/");
    if (!nested && !is_operator(part, ":"))
        return fail_part(expansion, part, "After \"|\", write a column, a:b or a/b.");
    GArray *inner = arena_list(expansion->arena, sizeof(RandomTerm));
    if (!expand_grouping(expansion, part->left, groupings) ||
        !expand_grouping(expansion, part->right, inner))
        return false;
    RandomTerm outer = g_array_index(groupings, RandomTerm, groupings->len - 1);
    g_array_set_size(groupings, groupings->len - !nested);
    for (guint i = 0; i < inner->len; i++) {
        RandomTerm both = g_array_index(inner, RandomTerm, i);
        both.grouping |= outer.grouping;
        both.name = arena_format(expansion->arena, "%s:%s", nested ? both.name : outer.name,
                                 nested ? outer.name : both.name);
        g_array_append_val(groupings, both);
    }
    return true;
}

static bool add_random(Expansion *expansion, const Expression *bar) {
    GArray *terms = expand_side(expansion, bar->left);
    GArray *groupings = arena_list(expansion->arena, sizeof(RandomTerm));
    if (!terms || !expand_grouping(expansion, bar->right, groupings))
        return false;
    if (terms->len == 0)
        return fail_part(expansion, bar, "Let something vary, as in (1 | participant).");
    bool apart = is_operator(bar, "||");
    for (guint i = 0; i < groupings->len; i++)
        for (guint j = 0; j < (apart ? terms->len : 1); j++) {
            RandomTerm random = g_array_index(groupings, RandomTerm, i);
            random.terms = apart ? g_array_append_val(arena_list(expansion->arena, sizeof(Term)),
                                                      g_array_index(terms, Term, j))
                                 : terms;
            g_array_append_val(expansion->formula->random, random);
        }
    return expansion->formula->random->len <= MOST_RANDOM_TERMS ||
           fail_input(expansion->error, NOWHERE, "the formula has more than %d random terms.",
                      MOST_RANDOM_TERMS);
}

static bool set_response(Formula *formula, const Expression *whole, GError **error) {
    if (!is_operator(whole, "~"))
        return fail_input(
            error, NOWHERE,
            "the formula has no \"~\". Write one such as \"y ~ a + (1 | participant)\".");
    bool counts = expression_is(whole->left, EXPRESSION_CALL, "cbind") && whole->left->right;
    formula->response = counts ? whole->left->left : whole->left;
    formula->failures = counts ? whole->left->right : NULL;
    g_autoptr(GPtrArray) names = notes_new();
    return expression_columns(formula->response, names, error) &&
           (names->len > 0 ||
            fail_input(error, NOWHERE, "the formula needs a column before \"~\".")) &&
           (!counts || expression_columns(formula->failures, names, error));
}

const Formula *formula_parse(const char *text, Arena *arena, GError **error) {
    const Expression *whole = expression_parse(text, arena, error);
    Formula *formula = arena_array(arena, Formula, 1);
    if (!whole || !set_response(formula, whole, error))
        return NULL;
    formula->text = whole->text;
    formula->predictors = whole->right->text;
    formula->random = arena_list(arena, sizeof(RandomTerm));
    GPtrArray *bars = arena_pointers(arena);
    Expansion expansion = {formula, bars, true, arena, error};
    if (!(formula->fixed = expand_side(&expansion, whole->right)))
        return NULL;
    expansion.bars = NULL;
    for (guint i = 0; i < bars->len; i++)
        if (!add_random(&expansion, bars->pdata[i]))
            return NULL;
    if (bars->len > 0)
        return formula;
    fail_input(error, NOWHERE,
               "the formula has no random term. Add one such as (1 | participant), or use anova.");
    return NULL;
}

const char *formula_term_name(const Formula *formula, Term term, Arena *arena) {
    GString *name = g_string_new(term ? "" : "(Intercept)");
    for (int i = 0; i < formula->variable_count; i++)
        if (term_has(term, i))
            list_append(name, ":", "%s", formula->variables[i]->text);
    return arena_take(arena, g_string_free(name, FALSE));
}
