// Reads the staircases.
#include "trials/protocol/reading.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define PRIOR "{'anyOf':[{'type':['number','array','string']},{'$ref':'#/definitions/prior'}]}"

const Shape staircase_shape = {
    "staircase",
    (const Setting[]){
        {"setting", SETTING_TEXT, .help = "The numeric setting that it drives."},
        {"method", SETTING_CHOICE, .initial = "up-down", .choices = CHOICES(STAIRCASE_METHOD_NAMES),
         .help = "How the next value is chosen. With a target and no method, it is weighted."},
        {"target", SETTING_NUMBER, NULL, 0.01, 0.99,
         .help = "The share of right answers at the threshold. Without it, 0.75 for weighted, and "
                 "halfway up the function for quest+."},
        {"scale", SETTING_CHOICE, .initial = "linear", .choices = CHOICES("linear", "log"),
         .help = "With log, steps are in powers of ten, so that 0.3 doubles or halves the value."},
        {"start", SETTING_NUMBER, NULL, -1e12, 1e12,
         .help = "The first value. quest+ can choose its own."},
        {"step", SETTING_LIST,
         .help = "The step, or a list whose next entry takes over at each reversal. For weighted, "
                 "the step that makes it harder."},
        {"harder", SETTING_CHOICE, .initial = "lower", .choices = CHOICES("lower", "higher"),
         .help = "Which way the value goes to make the task harder."},
        {"down", SETTING_INTEGER, NULL, 1, 10, "2",
         .help = "Right answers in a row that make it harder. For weighted the default is 1."},
        {"up", SETTING_INTEGER, NULL, 1, 10, "1",
         .help = "Wrong answers or time-outs in a row that make it easier."},
        {"minimum", SETTING_NUMBER, NULL, -1e12, 1e12,
         .help = "The least value. Without it, the setting's own. quest+ needs it, but for "
                 "depth.difference, where it is 0.005."},
        {"maximum", SETTING_NUMBER, NULL, -1e12, 1e12,
         .help = "The greatest value. Without it, the setting's own. quest+ needs it, but for "
                 "depth.difference, where it is 0.25."},
        {"trials", SETTING_INTEGER, NULL, 1, MOST_TRIALS, "40", .help = "Its most trials."},
        {"reversals", SETTING_INTEGER, NULL, 0, 1000, "0",
         .help = "Ends it early after this many reversals; 0 never does."},
        {"discard", SETTING_INTEGER, NULL, 0, 1000, "2",
         .help = "The first reversals, which the threshold leaves out."},
        {"function", SETTING_CHOICE, .initial = "logistic", .choices = CHOICES(SIGMOID_NAMES),
         .help = "For quest+, the psychometric function. A weibull has a log scale."},
        {"levels", SETTING_INTEGER, NULL, 2, 1001, "41",
         .help = "For quest+, how many values it chooses among, from minimum to maximum."},
        {0}},
    (const Nested[]){
        {"threshold", PRIOR, "For quest+, the threshold's prior. Without it, even over the range."},
        {"slope", PRIOR, "The slope's prior. Without it, from 6 to 48 over the range."},
        {"guess", PRIOR, "The prior of the share right by guessing. Without it, 0.5."},
        {"lapse", PRIOR, "The prior of the share wrong however easy. Without it, 0.02."},
        {0}},
};

// Settings whose own limits are far beyond what a scene can show, and the part that most scenes
// can. A begun study depends on these numbers.
static const struct UsualRange {
    const char *setting;
    double minimum, maximum;
} usual_ranges[] = {{"depth.difference", 0.005, 0.25}};

static const struct UsualRange *usual_range(const Settings *values) {
    for (size_t i = 0; i < G_N_ELEMENTS(usual_ranges); i++)
        if (g_str_equal(settings_text(values, "setting"), usual_ranges[i].setting))
            return &usual_ranges[i];
    return NULL;
}

static const Setting *driven_setting(Reading *reading, const Settings *values, GError **error) {
    const char *name = settings_text(values, "setting");
    Location where = settings_location(values, "setting"), other;
    const Setting *setting = registry_require(reading->registries->settings, name, where, error);
    if (!setting)
        return NULL;
    const Factor *factor = factor_that_sets(reading->protocol, name, &other);
    if ((setting->type != SETTING_NUMBER && setting->type != SETTING_INTEGER) ||
        strcmp(name, "seed") == 0)
        fail_input(error, where, "a staircase cannot drive %s. Choose a setting that is an amount.",
                   name);
    else if (factor)
        fail_input(
            error, where,
            "the factor \"%s\" (line %d) and this staircase both set %s. Set it in only one.",
            factor->name, other.line, name);
    else
        return setting;
    return NULL;
}

static bool read_steps(Reading *reading, const Settings *values, Staircase *staircase,
                       GError **error) {
    g_auto(GStrv) words = settings_list(values, "step");
    double *steps = arena_array(reading->arena, double, g_strv_length(words));
    staircase->steps = steps;
    staircase->step_count = (int)g_strv_length(words);
    // Other methods keep the fractions of a step until they add up.
    bool whole =
        staircase->whole && staircase->method == STAIRCASE_UP_DOWN && !staircase->logarithmic;
    Location where = settings_location(values, "step");
    for (int i = 0; words[i]; i++) {
        if (!text_to_number(words[i], &steps[i]) || steps[i] <= 0 ||
            (whole && steps[i] != floor(steps[i])))
            return fail_input(error, where,
                              "the step \"%s\" does not suit %s. Use a %snumber above 0.", words[i],
                              staircase->setting, whole ? "whole " : "");
        if (staircase->logarithmic && steps[i] > 1)
            return fail_input(error, where,
                              "on a log scale a step is in powers of ten, and at most 1. For a "
                              "factor of %s, write %.3f.",
                              words[i], log10(steps[i]));
    }
    return true;
}

// Each of these must be a value that the setting itself accepts.
static bool read_range(Reading *reading, const Settings *values, const Setting *setting,
                       Staircase *staircase, GError **error) {
    g_autoptr(Settings) probe = settings_new(reading->registries->settings);
    const char *const *keys = CHOICES("start", "minimum", "maximum");
    double *targets[] = {&staircase->start, &staircase->minimum, &staircase->maximum};
    for (int i = 0; keys[i]; i++) {
        if (!settings_given(values, keys[i]))
            continue;
        if (!settings_set(probe, setting->name, settings_text(values, keys[i]),
                          settings_location(values, keys[i]), error))
            return false;
        *targets[i] = settings_number(values, keys[i]);
    }
    if (staircase->logarithmic && staircase->minimum <= 0)
        return fail_input(error, staircase->where,
                          "a log scale cannot reach %s. Give the staircase a minimum above 0.",
                          number_text(staircase->minimum).text);
    return !settings_given(values, "start") ||
           (staircase->minimum <= staircase->start && staircase->start <= staircase->maximum) ||
           fail_input(error, settings_location(values, "start"),
                      "start must lie between minimum and maximum. Change one of them.");
}

// Each method has keys that it needs, and keys that it would ignore.
static bool check_keys(const Node *node, const Settings *values, StaircaseMethod method,
                       GError **error) {
    bool quest = method == STAIRCASE_QUEST;
    const char *const *needed = !quest                ? CHOICES("setting", "start", "step")
                                : usual_range(values) ? CHOICES("setting")
                                                      : CHOICES("setting", "minimum", "maximum");
    for (; *needed; needed++)
        if (!*settings_text(values, *needed))
            return fail_input(error, node->where, "the staircase \"%s\" has no %s. Add it.",
                              node->key, *needed);
    const char *const *foreign =
        quest ? CHOICES("step", "down", "up", "reversals", "discard")
              : CHOICES("target", "function", "levels", QUEST_PARAMETER_NAMES);
    for (foreign += method == STAIRCASE_WEIGHTED; *foreign; foreign++)
        if (node_child(node, *foreign))
            return fail_input(
                error, node_child(node, *foreign)->where,
                "the method %s has no use for %s. Remove it, or choose another method.",
                CHOICES(STAIRCASE_METHOD_NAMES)[method], *foreign);
    return !settings_is(values, "function", "weibull") || !settings_given(values, "scale") ||
           settings_is(values, "scale", "log") ||
           fail_input(error, settings_location(values, "scale"),
                      "a weibull function has a log scale. Remove scale.");
}

static bool read_staircase(Reading *reading, const Node *node, Staircase *staircase,
                           GError **error) {
    const Settings *values = reading_shape(reading, &staircase_shape, node, error);
    if (!values || !check_name(node->key, "staircase", node->where, error))
        return false;
    StaircaseMethod method = settings_given(values, "target") && !settings_given(values, "method")
                                 ? STAIRCASE_WEIGHTED
                                 : settings_choice(values, "method");
    bool weighted = method == STAIRCASE_WEIGHTED;
    if (!check_keys(node, values, method, error))
        return false;
    const Setting *setting = driven_setting(reading, values, error);
    if (!setting)
        return false;
    const struct UsualRange *usual = method == STAIRCASE_QUEST ? usual_range(values) : NULL;
    *staircase = (Staircase){
        .name = node->key,
        .setting = setting->name,
        .minimum = usual ? usual->minimum : setting->minimum,
        .maximum = usual ? usual->maximum : setting->maximum,
        .harder = settings_is(values, "harder", "higher") ? 1 : -1,
        .down = weighted && !settings_given(values, "down") ? 1 : settings_integer(values, "down"),
        .up = settings_integer(values, "up"),
        .trials = settings_integer(values, "trials"),
        .reversals = settings_integer(values, "reversals"),
        .discard = settings_integer(values, "discard"),
        .method = method,
        .target = number_or(values, "target", weighted ? 0.75 : 0),
        .logarithmic =
            settings_is(values, "scale", "log") || settings_is(values, "function", "weibull"),
        .whole = setting->type == SETTING_INTEGER,
        .where = node->where,
    };
    if (staircase->reversals && staircase->reversals <= staircase->discard)
        return fail_input(error, settings_location(values, "reversals"),
                          "all %d reversals would be discarded. Raise reversals, or lower discard.",
                          staircase->reversals);
    return read_steps(reading, values, staircase, error) &&
           read_range(reading, values, setting, staircase, error) &&
           (method != STAIRCASE_QUEST || read_quest(reading, node, values, staircase, error));
}

bool read_staircases(Reading *reading, const Node *map, GError **error) {
    Protocol *protocol = reading->protocol;
    if (!node_expect(map, NODE_MAP, error))
        return false;
    protocol->staircase_count = node_count(map);
    protocol->staircases = arena_array(reading->arena, Staircase, node_count(map));
    for (int i = 0; i < node_count(map); i++)
        if (!read_staircase(reading, &map->children[i], &protocol->staircases[i], error))
            return false;
    return true;
}
