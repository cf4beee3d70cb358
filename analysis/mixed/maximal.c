// The first of these models that converges and is not singular is taken:
//
//   1. For participants and for scenes, correlated slopes of every effect that varies within them.
//   2. For each of those slopes an intercept by the cells, such as (1 | participant:technique). The
//      effect still varies, with one variance in place of a matrix (Scandola and Tidoni 2024).
//   3. The same without those whose variance is zero, or in a linear model next to it.
#include "analysis/mixed/maximal.h"

#include <string.h>

enum {
    MOST_DESIGN_FACTORS = 6,
    HIGHEST_SLOPE = 3,    // the order of an interaction
    WIDEST_SLOPES = 12,   // coefficients of one term, which then has 78 parameters
    FEWEST_LIST_ROWS = 5, // that count as a sample where there are scenes too
};

// With more levels than this for each row, a term can hardly be told from the residuals.
static const double most_levels_a_row = 0.75;

// Variances cannot be estimated below zero, so slopes that are not there make the test too cautious
// when scenes are few. Larger values, such as 0.7, let it reject a true null 7% of the time.
static const double idle_deviance = 0.3;

typedef struct {
    const DataFrame *frame;
    const FrameColumn *factors[MOST_DESIGN_FACTORS + 1];
    int factor_count;
    GArray *terms; // the fixed ones, as sets of those factors
    GString *fixed, *slopes;
    GPtrArray *intercepts; // the random terms of the second model
    GArray *groupings;     // their Levels
    bool has_slopes, supports_slopes;
    Arena *arena;
} ModelPlan;

static Levels cross(const ModelPlan *plan, Levels levels, Term term) {
    for (int i = 0; i < plan->factor_count; i++)
        if (term_has(term, i))
            levels = levels_cross(levels, plan->factors[i]->levels, plan->frame->rows, plan->arena);
    return levels;
}

static bool is_within(const ModelPlan *plan, Levels inner, Levels outer) {
    return levels_within(inner, outer, plan->frame->rows);
}

static const char *term_text(const ModelPlan *plan, Term term, const char *separator) {
    GString *text = g_string_new(NULL);
    for (int i = 0; i < plan->factor_count; i++)
        if (term_has(term, i))
            list_append(text, separator, "%s",
                        expression_quote(plan->factors[i]->name, plan->arena));
    return arena_take(plan->arena, g_string_free(text, FALSE));
}

// Such as "a * b", "a + a:b" or "1".
static const char *terms_text(const ModelPlan *plan, const GArray *terms) {
    if (terms->len + 1 == 1u << __builtin_popcount(terms_union(terms)))
        return terms->len ? term_text(plan, terms_union(terms), " * ") : "1";
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < terms->len; i++)
        list_append(text, " + ", "%s", term_text(plan, g_array_index(terms, Term, i), ":"));
    return arena_take(plan->arena, g_string_free(text, FALSE));
}

static bool choose_factors(ModelPlan *plan, ColumnRole last, GError **error) {
    for (ColumnRole role = ROLE_FACTOR; role <= last; role++)
        for (guint c = 0; c < plan->frame->columns->len; c++) {
            const FrameColumn *column = plan->frame->columns->pdata[c];
            bool wanted = column->role == role && column->levels.count > 1;
            // The task adds nothing if the condition decides it.
            if (wanted && role == ROLE_TASK && plan->factor_count > 0)
                wanted = !is_within(plan, cross(plan, (Levels){1}, ~0u), column->levels);
            if (wanted && plan->factor_count == MOST_DESIGN_FACTORS)
                return fail_input(error, NOWHERE,
                                  "there are more than %d factors. Name fewer with "
                                  "--within and --between, or give a --formula.",
                                  MOST_DESIGN_FACTORS);
            if (wanted)
                plan->factors[plan->factor_count++] = column;
        }
    return true;
}

// Every effect and interaction. A nested factor comes only with its outer one, and the task
// interacts only if every condition that could have a task has it.
static void choose_terms(ModelPlan *plan) {
    int count = plan->factor_count, task = count - 1;
    Term needs[MOST_DESIGN_FACTORS] = {0}, all = (1u << count) - 1;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            if (plan->factors[j]->levels.count < plan->factors[i]->levels.count &&
                is_within(plan, plan->factors[i]->levels, plan->factors[j]->levels))
                needs[i] |= 1u << j;
    bool alone = count > 1 && plan->factors[task]->role == ROLE_TASK &&
                 cross(plan, (Levels){1}, all).count * cross(plan, (Levels){1}, needs[task]).count <
                     cross(plan, (Levels){1}, all >> 1).count * plan->factors[task]->levels.count;
    for (int order = 1; order <= count; order++)
        for (Term term = 1; term <= all; term++) {
            bool wanted = __builtin_popcount(term) == order &&
                          !(alone && term_has(term, task) && term != (needs[task] | 1u << task));
            for (int i = 0; i < count; i++)
                wanted &= !term_has(term, i) || (needs[i] & ~term) == 0;
            if (wanted)
                g_array_append_val(plan->terms, term);
        }
}

// False if the rows do not repeat its levels, or if an earlier term has the same ones.
static bool add_intercept(ModelPlan *plan, Levels levels, const char *name) {
    bool wanted = levels.count > 1 && levels.count <= most_levels_a_row * plan->frame->rows;
    for (guint i = 0; i < plan->groupings->len && wanted; i++) {
        Levels earlier = g_array_index(plan->groupings, Levels, i);
        wanted = earlier.count != levels.count || !is_within(plan, levels, earlier);
    }
    // Nor can a term vary at random whose levels the fixed effects already tell apart.
    for (guint i = 0; i < plan->terms->len && wanted; i++)
        wanted =
            !is_within(plan, cross(plan, (Levels){1}, g_array_index(plan->terms, Term, i)), levels);
    if (wanted) {
        g_array_append_val(plan->groupings, levels);
        g_ptr_array_add(plan->intercepts, (gpointer)arena_format(plan->arena, " + (1 | %s)", name));
    }
    return wanted;
}

static bool add_sample(ModelPlan *plan, const FrameColumn *column) {
    const char *name = expression_quote(column->name, plan->arena);
    if (!add_intercept(plan, column->levels, name))
        return false;
    Term varying = 0;
    for (int i = 0; i < plan->factor_count; i++)
        varying |= (Term)!is_within(plan, column->levels, plan->factors[i]->levels) << i;
    GArray *slopes = arena_list(plan->arena, sizeof(Term));
    for (guint i = 0; i < plan->terms->len; i++) {
        Term term = g_array_index(plan->terms, Term, i) & varying;
        if (term && __builtin_popcount(term) <= HIGHEST_SLOPE &&
            add_intercept(plan, cross(plan, column->levels, term),
                          arena_format(plan->arena, "%s:%s", name, term_text(plan, term, ":"))))
            g_array_append_val(slopes, term);
    }
    int width = cross(plan, (Levels){1}, terms_union(slopes)).count;
    plan->has_slopes |= slopes->len > 0;
    plan->supports_slopes &= width < column->levels.count && width <= WIDEST_SLOPES;
    g_string_append_printf(plan->slopes, " + (%s | %s)", terms_text(plan, slopes), name);
    return true;
}

static void choose_random(ModelPlan *plan) {
    const FrameColumn *people = frame_role(plan->frame, ROLE_PARTICIPANT), *scenes = NULL;
    if (people)
        add_sample(plan, people);
    for (guint c = 0; c < plan->frame->columns->len; c++) {
        const FrameColumn *column = plan->frame->columns->pdata[c];
        if (column->role == ROLE_SCENE && (!scenes || column->levels.count >= FEWEST_LIST_ROWS) &&
            add_sample(plan, column) && !scenes)
            scenes = column;
    }
    // Where a person meets a scene again, the two trials have more in common.
    if (people && scenes &&
        add_intercept(
            plan, levels_cross(people->levels, scenes->levels, plan->frame->rows, plan->arena),
            arena_format(plan->arena, "%s:%s", expression_quote(people->name, plan->arena),
                         expression_quote(scenes->name, plan->arena))))
        g_string_append(plan->slopes, plan->intercepts->pdata[plan->intercepts->len - 1]);
}

static const char *intercepts_formula(const ModelPlan *plan, const bool *dropped) {
    GString *text = g_string_new(plan->fixed->str);
    for (guint i = 0; i < plan->intercepts->len; i++)
        if (!dropped[i])
            g_string_append(text, plan->intercepts->pdata[i]);
    return arena_take(plan->arena, g_string_free(text, FALSE));
}

// Marks the interactions of `full` that have no variance, or that all together add next to nothing.
static void drop_idle_terms(const ModelPlan *plan, const MixedModel *full, bool *dropped) {
    const GArray *terms = full->design->formula->random;
    for (int weak = 0; weak < 2; weak++)
        for (guint i = 0; i < terms->len; i++) {
            if (dropped[i] || __builtin_popcount(g_array_index(terms, RandomTerm, i).grouping) == 1)
                continue;
            dropped[i] = *full->fit.covariances[i] < NEGLIGIBLE_VARIANCE;
            if (dropped[i] || !weak || full->binomial)
                continue;
            dropped[i] = true;
            g_autoptr(GError) cause = NULL;
            g_autoptr(MixedModel) smaller =
                mixed_fit(plan->frame, intercepts_formula(plan, dropped), false, false, &cause);
            dropped[i] = smaller && smaller->fit.deviance - full->fit.deviance < idle_deviance;
        }
}

static MixedModel *fit_in_turn(const ModelPlan *plan, bool binomial, GError **error) {
    const char *maximal = arena_format(plan->arena, "%s%s", plan->fixed->str, plan->slopes->str);
    g_autoptr(GError) cause = NULL;
    MixedModel *model = plan->has_slopes && plan->supports_slopes
                            ? mixed_fit(plan->frame, maximal, binomial, true, &cause)
                            : NULL;
    if (model)
        return model;
    bool *dropped = arena_array(plan->arena, bool, plan->intercepts->len);
    g_autoptr(MixedModel) second =
        mixed_fit(plan->frame, intercepts_formula(plan, dropped), binomial, false, error);
    if (!second)
        return NULL;
    drop_idle_terms(plan, second, dropped);
    bool reduced = strcmp(intercepts_formula(plan, dropped), second->formula) != 0;
    model = reduced
                ? mixed_fit(plan->frame, intercepts_formula(plan, dropped), binomial, false, error)
                : g_steal_pointer(&second);
    if (model && plan->has_slopes)
        notes_add(model->notes,
                  "The maximal model, %s, %s. Each of its slopes became an intercept by the cells.",
                  maximal,
                  !cause                               ? "has more slopes than these data support"
                  : strstr(cause->message, "singular") ? "is singular"
                                                       : "gave no result");
    if (model && plan->terms->len == 0)
        notes_add(model->notes, "No factor varies in these rows. In a file that is no database, "
                                "name the factors with --within and --between.");
    if (model && reduced)
        notes_add(model->notes, "Terms with next to no variance were then dropped from %s.",
                  second->formula);
    return model;
}

ResponseScale mixed_choose_scale(const DataFrame *frame, const MixedRequest *request) {
    const FrameColumn *response = frame_role(frame, ROLE_RESPONSE);
    bool binary = true, positive = true;
    for (int i = 0; i < frame->rows; i++) {
        binary &= response->numbers[i] == 0 || response->numbers[i] == 1;
        positive &= response->numbers[i] > 0;
    }
    bool binomial = request->family == FAMILY_DEFAULT ? binary : request->family == FAMILY_BINOMIAL;
    bool log = request->query.log || (!binomial && !request->untransformed && positive &&
                                      strcmp(response->name, "time_s") == 0);
    return (ResponseScale){binomial, log};
}

// The fixed factors are the columns with roles up to `last`.
static MixedModel *fit_design(const DataFrame *frame, const MixedRequest *request, ColumnRole last,
                              GError **error) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) fixed = g_string_new(NULL), slopes = g_string_new(NULL);
    ModelPlan plan = {frame,
                      .terms = arena_list(arena, sizeof(Term)),
                      .fixed = fixed,
                      .slopes = slopes,
                      .intercepts = arena_pointers(arena),
                      .groupings = arena_list(arena, sizeof(Levels)),
                      .supports_slopes = true,
                      .arena = arena};
    if (!choose_factors(&plan, last, error))
        return NULL;
    choose_terms(&plan);
    choose_random(&plan);
    if (plan.intercepts->len == 0) {
        fail_input(error, NOWHERE,
                   "a mixed model needs several participants or scenes with several rows each, and "
                   "these rows have none. Name the participants with --subject, or use anova.");
        return NULL;
    }
    ResponseScale scale = mixed_choose_scale(frame, request);
    g_string_printf(fixed, scale.log ? "log(%s) ~ %s" : "%s ~ %s",
                    expression_quote(frame_role(frame, ROLE_RESPONSE)->name, arena),
                    terms_text(&plan, plan.terms));
    return fit_in_turn(&plan, scale.binomial, error);
}

MixedModel *mixed_fit_frame(const DataFrame *frame, const MixedRequest *request, GError **error) {
    if (request->formula)
        return mixed_fit(frame, request->formula, request->family == FAMILY_BINOMIAL, false, error);
    g_autoptr(GError) cause = NULL;
    MixedModel *model = fit_design(frame, request, ROLE_TASK, &cause);
    const FrameColumn *task = frame_role(frame, ROLE_TASK);
    // One task that everybody gets right in one condition need not cost the tests of the factors.
    if (!model && task && task->levels.count > 1 && strstr(cause->message, "separation")) {
        model = fit_design(frame, request, ROLE_FACTOR, error);
        if (model)
            notes_add(model->notes, "With the task as a fixed effect there is separation, as some "
                                    "condition of a task has one outcome only. The tasks are "
                                    "therefore pooled, and differ as their scenes do.");
    } else if (!model) {
        g_propagate_error(error, g_steal_pointer(&cause));
    }
    return model;
}
