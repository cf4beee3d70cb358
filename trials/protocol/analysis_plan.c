#include "trials/protocol/analysis_plan.h"

#include "base/text.h"
#include "db/hypothesis.h"
#include "db/read/results.h"
#include "trials/protocol/declaration.h"
#include "trials/protocol/reading.h"

#include <math.h>
#include <string.h>

#define RULES "{'type':['array','string']}"

const Shape analysis_shape = {
    "analysis",
    (const Setting[]){
        {"transform", SETTING_CHOICE, .initial = "log", .choices = CHOICES("log", "none"),
         .help = "Of time_s. Logarithms compare times as ratios."},
        {"outliers", SETTING_TEXT, .help = "Removes trials by sd:3, mad:2.5, iqr:1.5 or the like."},
        {"family", SETTING_TEXT, .initial = "main",
         .help = "Holm's method adjusts over the hypotheses of one family, unless it is `none`."},
        {0}},
    (const Nested[]){
        {"where", RULES, "Rules that a trial must pass, such as correct=1 or time_s<60."},
        {"hypotheses",
         "{'type':'object','additionalProperties':{'$ref':'#/definitions/hypothesis'}}",
         "The predictions, by name."},
        {0}},
};

const Shape hypothesis_shape = {
    "hypothesis",
    (const Setting[]){
        {"claim", SETTING_TEXT, .help = "The prediction in words."},
        {"measure", SETTING_TEXT,
         .help = "time_s, a task's measure, a question, threshold, or scale."},
        {"slope", SETTING_TEXT,
         .help = "A factor or a list's column of numbers, against which the measure's slope is "
                 "tested."},
        {"direction", SETTING_CHOICE, .initial = "different", .choices = prediction_names,
         .help = "What the contrast will be. The last three need a margin."},
        {"margin", SETTING_NUMBER, NULL, 1e-12, 1e12,
         .help = "The least difference that matters; under a logarithm, a ratio such as 1.1."},
        {"chance", SETTING_NUMBER, NULL, -1e12, 1e12,
         .help = "Compares a mean with this value, in place of levels with each other."},
        {"transform", SETTING_CHOICE, .choices = CHOICES("log", "none"),
         .help = "Of this measure, in place of the plan's."},
        {"outliers", SETTING_TEXT, .help = "In place of the plan's rule; or `none`."},
        {"family", SETTING_TEXT, .help = "In place of the plan's family."},
        {0}},
    (const Nested[]){
        {"contrast", "{'type':'object'}",
         "For each factor: two levels [a, b] for a − b, one level, or a map of weights."},
        {"where", RULES, "Further rules, such as task=count-targets."},
        {0}},
};

typedef struct {
    const Protocol *protocol;
    const StudyRecord *study;
    Arena *arena;
    const Settings *defaults;
    const char *const *rules, *const *factors; // the plan's own; the design's
} PlanReading;

static const Settings *read_values(Arena *arena, const Shape *shape, const Node *map,
                                   GError **error) {
    const Settings *values = shape_values(arena, shape, NULL, 1, map, error);
    if (!values)
        return NULL;
    const char *rule = settings_text(values, "outliers");
    if (!*rule ||
        g_regex_match_simple("^(none|(sd|mad|iqr):(?=.*[1-9])\\d+(\\.\\d+)?)$", rule, 0, 0))
        return values;
    fail_input(error, settings_location(values, "outliers"),
               "outliers cannot be \"%s\". Write a method and a width, such as sd:3, mad:2.5 or "
               "iqr:1.5.",
               rule);
    return NULL;
}

static bool require_among(const char *word, const char *const *choices, const char *what,
                          Location where, GError **error) {
    if (text_index(word, choices) >= 0)
        return true;
    g_autofree char *remedy = *choices ? text_suggest(word, choices) : g_strdup("It has none.");
    return fail_input(error, where, "this study has no %s \"%s\". %s", what, word, remedy);
}

static const char *const *null_terminated(GPtrArray *list) {
    g_ptr_array_add(list, NULL);
    return (const char *const *)list->pdata;
}

static const char *rule_column(Arena *arena, const char *rule) {
    return arena_take(arena, g_strstrip(g_strndup(rule, strcspn(rule, "=!<>"))));
}

// What a rule with = or != lists.
static const char *const *rule_values(Arena *arena, const char *rule) {
    const char *sign = rule + strcspn(rule, "=!<>");
    return node_words(arena, &(Node){NODE_TEXT, .text = sign + 1 + (sign[1] == '=')}, ",", NULL);
}

static bool check_rule(const PlanReading *plan, const char *rule, Location where, GError **error) {
    const StudyRecord *study = plan->study;
    const char *sign = rule + strcspn(rule, "=!<>"), *column = rule_column(plan->arena, rule);
    const char *const *values = *sign ? rule_values(plan->arena, rule) : NULL;
    bool ordered = *sign == '<' || *sign == '>';
    if (!values || !*column || (*sign == '!' && sign[1] != '=') ||
        (ordered && (!*values || values[1] || !text_to_number(*values, &(double){0}))))
        return fail_input(
            error, where,
            "cannot read the rule \"%s\". Write COLUMN=A,B or COLUMN!=A,B, or compare "
            "with a number, as in time_s<60. In [ ], quote a rule that has a comma.",
            rule);
    GPtrArray *columns = arena_pointers(plan->arena), *tasks = arena_pointers(plan->arena);
    for (const char *const *name = CHOICES("task", "correct", "time_s"); *name; name++)
        g_ptr_array_add(columns, (gpointer)*name);
    for (int i = 0; i < study->factor_count; i++)
        g_ptr_array_add(columns, (gpointer)study->factors[i].name);
    for (int i = 0; i < study->column_count; i++)
        g_ptr_array_add(columns, (gpointer)study->columns[i].name);
    for (int i = 0; i < study->task_count; i++)
        g_ptr_array_add(tasks, (gpointer)study->tasks[i].name);
    if (!results_is_trial_column(column) &&
        !require_among(column, null_terminated(columns), "column", where, error))
        return false;
    int factor = text_index(column, plan->factors);
    const char *const *allowed = factor >= 0                      ? study->factors[factor].levels
                                 : g_str_equal(column, "task")    ? null_terminated(tasks)
                                 : g_str_equal(column, "correct") ? CHOICES("0", "1", "")
                                                                  : NULL;
    for (; allowed && !ordered && *values; values++)
        if (!require_among(*values, allowed, column, where, error))
            return false;
    return true;
}

static const char *const *read_rules(const PlanReading *plan, const Node *map, GError **error) {
    const Node *node = node_child(map, "where");
    const char *const *rules = node ? node_words(plan->arena, node, "\n", error)
                                    : arena_array(plan->arena, const char *, 0);
    for (int i = 0; node && rules && rules[i]; i++)
        if (!check_rule(plan, rules[i], node->where, error))
            return NULL;
    return rules;
}

static bool passes_task(Arena *arena, const char *const *rules, const char *task) {
    for (; *rules; rules++)
        if (g_str_equal(rule_column(arena, *rules), "task") &&
            (text_index(task, rule_values(arena, *rules)) >= 0) == !!strstr(*rules, "!="))
            return false;
    return true;
}

// Gives whether it is a measure of the trials that the rules let through.
static bool list_measures(const PlanReading *plan, const Hypothesis *h, GPtrArray *measures) {
    const StudyRecord *study = plan->study;
    g_ptr_array_add(measures, (gpointer) "time_s");
    for (int i = 0; i < study->task_count; i++) {
        if (!passes_task(plan->arena, h->where, study->tasks[i].name))
            continue;
        char **own =
            arena_keep(plan->arena, task_measures(&study->tasks[i]), (GDestroyNotify)g_strfreev);
        for (; *own; own++)
            if (!g_ptr_array_find_with_equal_func(measures, *own, g_str_equal, NULL))
                g_ptr_array_add(measures, *own);
        if (g_strcmp0(study->tasks[i].measure, "relative_error") == 0)
            g_ptr_array_add(measures, (gpointer) "pooled_error");
    }
    for (int i = 0; i < study->column_count; i++)
        if (study->columns[i].kind == VALUE_MEASURE && study->columns[i].numeric)
            g_ptr_array_add(measures, (gpointer)study->columns[i].name);
    bool of_trials = g_ptr_array_find_with_equal_func(measures, h->measure, g_str_equal, NULL);
    if (plan->protocol->staircase_count)
        g_ptr_array_add(measures, (gpointer) "threshold");
    for (int i = 0; i < study->task_count; i++)
        if (g_strcmp0(study->tasks[i].response, "pane") == 0 &&
            passes_task(plan->arena, h->where, study->tasks[i].name) &&
            !g_ptr_array_find_with_equal_func(measures, SCALE_MEASURE, g_str_equal, NULL))
            g_ptr_array_add(measures, (gpointer)SCALE_MEASURE);
    for (const QuestionRecord *q = study->questions; q < study->questions + study->question_count;
         q++)
        if (question_has_values(q))
            g_ptr_array_add(measures, (gpointer)(strchr(h->measure, '.')
                                                     ? arena_format(plan->arena, "%s.%s",
                                                                    q->questionnaire, q->item)
                                                     : q->item));
    return of_trials;
}

// Those of a factor, or the values of a trial list's column. NULL if it is neither.
static const char *const *levels_of(const PlanReading *plan, const char *name) {
    int factor = text_index(name, plan->factors);
    if (factor >= 0)
        return plan->study->factors[factor].levels;
    GPtrArray *values = arena_pointers(plan->arena);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < plan->protocol->lists->len; i++) {
        const TrialList *list = plan->protocol->lists->pdata[i];
        for (int row = 0; row < list->count; row++) {
            const char *cell = trial_list_cell(list, row, name);
            if (*cell && g_hash_table_add(seen, (gpointer)cell))
                g_ptr_array_add(values, (gpointer)cell);
        }
    }
    return values->len ? null_terminated(values) : NULL;
}

static const char *const *selectable_panes(const PlanReading *plan) {
    GPtrArray *names = arena_pointers(plan->arena);
    for (guint i = 0; i < plan->protocol->sections->len; i++) {
        const Section *section = plan->protocol->sections->pdata[i];
        for (const Variant *v = section->variants; v < section->variants + section->variant_count;
             v++) {
            g_autoptr(Arena) arena = arena_new();
            const Declaration *own = v->task->declared ? read_declaration(arena, v->task->declared,
                                                                          v->settings, NULL, NULL)
                                                       : NULL;
            for (int p = 0; own && p < own->panes.count; p++)
                if (own->panes.places[p].selectable &&
                    !g_ptr_array_find_with_equal_func(names, own->panes.places[p].name, g_str_equal,
                                                      NULL))
                    g_ptr_array_add(names,
                                    (gpointer)arena_copy(plan->arena, own->panes.places[p].name));
        }
    }
    return null_terminated(names);
}

static bool read_weights(const PlanReading *plan, const Node *node, const char *const *levels,
                         LevelWeights *part, GError **error) {
    if (!require_among(node->key, levels ? CHOICES(node->key) : plan->factors, "factor",
                       node->where, error) ||
        !levels)
        return false;
    const char **keys = arena_array(plan->arena, const char *, node->count);
    double *weights = arena_array(plan->arena, double, node->count + 2), sum = 0;
    for (int i = 0; node->kind == NODE_MAP && i < node->count; i++) {
        const Node *level = &node->children[i];
        keys[i] = level->key;
        if (level->kind != NODE_TEXT || !text_to_number(level->text, &weights[i]))
            return fail_input(error, level->where, "the weight of %s must be a number.", keys[i]);
        sum += weights[i];
    }
    *part = (LevelWeights){
        node->key, node->kind == NODE_MAP ? keys : node_words(plan->arena, node, ",", error),
        weights};
    if (!part->levels)
        return false;
    guint count = g_strv_length((char **)part->levels);
    if (count == 0 || (node->kind != NODE_MAP && count > 1 &&
                       (count > 2 || g_str_equal(part->levels[0], part->levels[1]))))
        return fail_input(error, node->where,
                          "give %s one level, two different ones as [a, b], or a weight for each.",
                          node->key);
    if (node->kind != NODE_MAP)
        memcpy(weights, (double[]){1, -1}, 2 * sizeof *weights);
    else if (!contrast_is_comparison(&(Contrast){{*part}, 1}) && fabs(sum - 1) > 1e-9)
        return fail_input(error, node->where,
                          "the weights of %s sum to %s. Make that 0 to compare, or 1 to average.",
                          node->key, number_text(sum).text);
    for (guint i = 0; i < count; i++)
        if (!require_among(part->levels[i], levels, node->key, node->where, error))
            return false;
    return true;
}

static bool read_slope(const PlanReading *plan, const Settings *values, Contrast *contrast,
                       GError **error) {
    const char *name = settings_text(values, "slope"), *const *levels = levels_of(plan, name);
    Location where = settings_location(values, "slope");
    if (!levels)
        return require_among(name, plan->factors, "factor or list's column", where, error);
    bool named = contrast->count == MOST_CONTRAST_FACTORS;
    for (int i = 0; i < contrast->count; i++)
        named |= g_str_equal(contrast->parts[i].factor, name);
    if (named)
        return fail_input(error, where,
                          "beside a slope against %s, a contrast names up to %d "
                          "other factors. Remove one.",
                          name, MOST_CONTRAST_FACTORS - 1);
    return slope_weights(name, levels, &contrast->parts[contrast->count++], plan->arena) ||
           fail_input(error, where,
                      "a slope needs two or more numbers as the values of %s. "
                      "Rename them, or use a contrast.",
                      name);
}

// Scores on a scale have no zero, and come from all the choices together.
static bool read_scale_contrast(const PlanReading *plan, const Node *map, Hypothesis *h,
                                GError **error) {
    const Node *contrast = node_child(map, "contrast");
    const Node *panes = contrast && contrast->kind == NODE_MAP && contrast->count == 1
                            ? node_child(contrast, SCALE_FACTOR)
                            : NULL;
    if (panes && !read_weights(plan, panes, selectable_panes(plan),
                               &h->contrast.parts[h->contrast.count++], error))
        return false;
    return (contrast_is_comparison(&h->contrast) && !node_child(map, "slope") && !h->log &&
            !*h->outliers) ||
           fail_input(error, map->where,
                      "on the scale, a hypothesis compares panes, as in contrast: {pane: [a, b]}. "
                      "It takes no slope, transform or outliers; choose conditions with `where`.");
}

static bool read_contrast(const PlanReading *plan, const Node *map, const Settings *values,
                          Hypothesis *h, GError **error) {
    const Node *contrast = node_child(map, "contrast");
    if (contrast && (contrast->kind != NODE_MAP || contrast->count > MOST_CONTRAST_FACTORS))
        return fail_input(error, contrast->where,
                          "a contrast names 1 to %d factors with their levels, as in "
                          "{view: [x-ray, solid]}.",
                          MOST_CONTRAST_FACTORS);
    for (; contrast && h->contrast.count < contrast->count; h->contrast.count++)
        if (!read_weights(plan, &contrast->children[h->contrast.count],
                          levels_of(plan, contrast->children[h->contrast.count].key),
                          &h->contrast.parts[h->contrast.count], error))
            return false;
    return !settings_given(values, "slope") || read_slope(plan, values, &h->contrast, error);
}

static bool read_prediction(const Node *map, const Settings *values, Hypothesis *h,
                            GError **error) {
    bool has_chance = settings_given(values, "chance"), margin = settings_given(values, "margin");
    h->chance = number_or(values, "chance", 0);
    h->margin = number_or(values, "margin", 0);
    h->prediction = margin && !settings_given(values, "direction")
                        ? PREDICT_EQUIVALENT
                        : (Prediction)settings_choice(values, "direction");
    const char *fault =
        contrast_is_comparison(&h->contrast) == has_chance
            ? "needs either a contrast between levels or a slope, or a value under `chance` for a "
              "mean"
        : margin && h->prediction < PREDICT_EQUIVALENT
            ? "has a margin, so its direction must be equivalent, not-lower or not-higher"
        : !margin && h->prediction >= PREDICT_EQUIVALENT ? "needs a margin for this direction"
        : h->log && margin && h->margin <= 1
            ? "is tested on logarithms, so its margin is a ratio above 1, such as 1.1"
        : h->log && has_chance && h->chance <= 0
            ? "is tested on logarithms, so `chance` must be above 0"
        : h->log && text_index(h->measure, CHOICES("correct", "pooled_error")) >= 0
            ? "has a measure without a logarithm. Remove its transform"
            : NULL;
    return !fault || fail_input(error, map->where, "the hypothesis \"%s\" %s.", h->name, fault);
}

// The plan's rules are about trials, and never choose right answers by their being right.
static const char *const *combine_rules(const PlanReading *plan, const Hypothesis *h,
                                        bool of_trials) {
    GPtrArray *rules = arena_pointers(plan->arena);
    for (const char *const *rule = plan->rules; *rule; rule++) {
        const char *column = rule_column(plan->arena, *rule);
        if (of_trials
                ? !g_str_equal(column, "correct") || g_str_equal(h->measure, "time_s")
                : g_str_equal(column, "participant") || text_index(column, plan->factors) >= 0)
            g_ptr_array_add(rules, (gpointer)*rule);
    }
    for (const char *const *rule = h->where; *rule; rule++)
        g_ptr_array_add(rules, (gpointer)*rule);
    return null_terminated(rules);
}

static bool read_hypothesis(const PlanReading *plan, const Node *map, Hypothesis *h,
                            GError **error) {
    const Settings *values = read_values(plan->arena, &hypothesis_shape, map, error);
    if (!values)
        return false;
    *h = (Hypothesis){map->key, settings_text(values, "claim"), settings_text(values, "measure"),
                      .where = read_rules(plan, map, error)};
    if (!h->where)
        return false;
    if (!*h->measure)
        return fail_input(error, map->where, "the hypothesis \"%s\" needs a measure.", h->name);
    GPtrArray *measures = arena_pointers(plan->arena);
    bool of_trials = list_measures(plan, h, measures);
    if (!require_among(h->measure, null_terminated(measures),
                       *h->where ? "measure in these rows" : "measure",
                       settings_location(values, "measure"), error))
        return false;
    // The study's own measure or question of that name comes first.
    bool scaled = g_str_equal(h->measure, SCALE_MEASURE) && !of_trials;
    for (int i = 0; i < plan->study->question_count; i++)
        scaled &= !g_str_equal(plan->study->questions[i].item, SCALE_MEASURE);
    h->where = combine_rules(plan, h, of_trials || scaled);
    h->log = settings_given(values, "transform")
                 ? settings_is(values, "transform", "log")
                 : g_str_equal(h->measure, "time_s") && !settings_given(values, "slope") &&
                       settings_is(plan->defaults, "transform", "log");
    bool inherits = !settings_given(values, "outliers") && of_trials &&
                    text_index(h->measure, CHOICES("correct", "pooled_error")) < 0;
    h->outliers = settings_text(inherits ? plan->defaults : values, "outliers");
    h->outliers = g_str_equal(h->outliers, "none") ? "" : h->outliers;
    h->family = settings_text(settings_given(values, "family") ? values : plan->defaults, "family");
    return (scaled ? read_scale_contrast(plan, map, h, error)
                   : read_contrast(plan, map, values, h, error)) &&
           read_prediction(map, values, h, error);
}

bool analysis_plan_read(const Protocol *protocol, StudyRecord *study, GError **error) {
    const Node *map = node_child(protocol->root, "analysis");
    if (!map)
        return true;
    g_autoptr(Arena) arena = arena_new();
    const char **factors = arena_array(arena, const char *, study->factor_count);
    for (int i = 0; i < study->factor_count; i++)
        factors[i] = study->factors[i].name;
    PlanReading plan = {protocol, study, arena, read_values(arena, &analysis_shape, map, error),
                        .factors = factors};
    if (!plan.defaults || !(plan.rules = read_rules(&plan, map, error)))
        return false;
    const Node *list = node_child(map, "hypotheses");
    if (node_count(list) == 0)
        return fail_input(error, map->where, "the analysis has no hypotheses. Add one by name.");
    if (!node_expect(list, NODE_MAP, error))
        return false;
    GArray *hypotheses = arena_list(arena, sizeof(Hypothesis));
    g_array_set_size(hypotheses, list->count);
    for (int i = 0; i < list->count; i++)
        if (!read_hypothesis(&plan, &list->children[i], &g_array_index(hypotheses, Hypothesis, i),
                             error))
            return false;
    study->analysis_plan = arena_take(protocol->arena, hypotheses_text(hypotheses));
    return true;
}
