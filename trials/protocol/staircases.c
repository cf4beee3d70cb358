// Reads the staircases.
#include "trials/protocol/reading.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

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

static bool read_steps(Reading *reading, const Settings *values, const Setting *setting,
                       Staircase *staircase, GError **error) {
    g_auto(GStrv) words = settings_list(values, "step");
    double *steps = arena_array(reading->arena, double, g_strv_length(words));
    staircase->steps = steps;
    staircase->step_count = (int)g_strv_length(words);
    bool whole = setting->type == SETTING_INTEGER;
    for (int i = 0; words[i]; i++)
        if (!text_to_number(words[i], &steps[i]) || steps[i] <= 0 ||
            (whole && steps[i] != floor(steps[i])))
            return fail_input(error, settings_location(values, "step"),
                              "the step \"%s\" does not suit %s. Use a %snumber above 0.", words[i],
                              setting->name, whole ? "whole " : "");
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
    return (staircase->minimum <= staircase->start && staircase->start <= staircase->maximum) ||
           fail_input(error, settings_location(values, "start"),
                      "start must lie between minimum and maximum. Change one of them.");
}

static bool read_staircase(Reading *reading, const Node *node, Staircase *staircase,
                           GError **error) {
    const Settings *values = reading_shape(reading, &staircase_shape, node, error);
    if (!values || !check_name(node->key, "staircase", node->where, error))
        return false;
    for (const char *const *key = CHOICES("setting", "start", "step"); *key; key++)
        if (!*settings_text(values, *key))
            return fail_input(error, node->where, "the staircase \"%s\" has no %s. Add it.",
                              node->key, *key);
    const Setting *setting = driven_setting(reading, values, error);
    if (!setting)
        return false;
    *staircase = (Staircase){
        .name = node->key,
        .setting = setting->name,
        .minimum = setting->minimum,
        .maximum = setting->maximum,
        .harder = settings_is(values, "harder", "higher") ? 1 : -1,
        .down = settings_integer(values, "down"),
        .up = settings_integer(values, "up"),
        .trials = settings_integer(values, "trials"),
        .reversals = settings_integer(values, "reversals"),
        .discard = settings_integer(values, "discard"),
    };
    if (staircase->reversals && staircase->reversals <= staircase->discard)
        return fail_input(error, settings_location(values, "reversals"),
                          "all %d reversals would be discarded. Raise reversals, or lower discard.",
                          staircase->reversals);
    return read_steps(reading, values, setting, staircase, error) &&
           read_range(reading, values, setting, staircase, error);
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
