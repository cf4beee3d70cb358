// Reads what QUEST+ needs beyond a staircase's range: its levels, its function and the priors.
#include "trials/protocol/reading.h"

#include "base/text.h"

#include <math.h>

enum {
    MOST_PRIOR_VALUES = 1001
};

const Shape prior_shape = {
    "prior",
    (const Setting[]){
        {"from", SETTING_NUMBER, NULL, -1e12, 1e12, .help = "The least value of the parameter."},
        {"to", SETTING_NUMBER, NULL, -1e12, 1e12, .help = "The greatest."},
        {"count", SETTING_INTEGER, NULL, 1, MOST_PRIOR_VALUES,
         .help = "How many values. Slopes, and thresholds on a log scale, are in equal ratios."},
        {"values", SETTING_LIST, .help = "The values themselves, instead of those three."},
        {"weights", SETTING_LIST, .help = "How likely each value is. Without it, all alike."},
        {"mean", SETTING_NUMBER, NULL, -1e12, 1e12, .help = "The peak of a normal prior."},
        {"deviation", SETTING_NUMBER, NULL, 1e-12, 1e12,
         .help = "Its width; in powers of ten where the values are in equal ratios."},
        {0}},
};

// One parameter's prior as it is read. It starts as the default.
typedef struct {
    const char *name;
    bool geometric;
    double from, to;
    int count;
    Location where;
    double *values, *weights;
} PriorSource;

static double *read_values(Reading *reading, const Node *node, int *count, GError **error) {
    const char *const *words = node_words(reading->arena, node, ",", error);
    if (!words)
        return NULL;
    *count = (int)g_strv_length((char **)words);
    double *numbers = arena_array(reading->arena, double, *count);
    for (int i = 0; i < *count; i++)
        if (!text_to_number(words[i], &numbers[i]) || fabs(numbers[i]) > 1e12) {
            fail_input(error, node->where, "%s takes numbers, and \"%s\" is none. Correct it.",
                       node->key, words[i]);
            return NULL;
        }
    if (*count >= 1 && *count <= MOST_PRIOR_VALUES)
        return numbers;
    fail_input(error, node->where, "%s has %d values. Give 1 to %d.", node->key, *count,
               MOST_PRIOR_VALUES);
    return NULL;
}

static bool require_positive(const PriorSource *prior, double value, GError **error) {
    return !prior->geometric || value > 0 ||
           fail_input(error, prior->where, "%s has the value %s. Use values above 0.", prior->name,
                      number_text(value).text);
}

static bool space_values(Reading *reading, const Settings *keys, PriorSource *prior,
                         GError **error) {
    double from = number_or(keys, "from", prior->from), to = number_or(keys, "to", prior->to);
    if (from > to)
        return fail_input(error, prior->where, "%s goes from %s down to %s. Let it go up.",
                          prior->name, number_text(from).text, number_text(to).text);
    if (!require_positive(prior, from, error))
        return false;
    prior->count = from == to ? 1 : (int)number_or(keys, "count", prior->count);
    prior->values = arena_array(reading->arena, double, prior->count);
    for (int i = 0; i < prior->count; i++) {
        double share = prior->count > 1 ? i / (prior->count - 1.0) : 0.5;
        prior->values[i] =
            prior->geometric ? from * pow(to / from, share) : from + (to - from) * share;
    }
    return true;
}

static bool weigh_values(Reading *reading, const Node *map, const Settings *keys,
                         PriorSource *prior, GError **error) {
    int count = prior->count;
    const Node *listed = node_child(map, "weights");
    prior->weights = listed ? read_values(reading, listed, &count, error)
                            : arena_array(reading->arena, double, count);
    if (!prior->weights)
        return false;
    double mean = number_or(keys, "mean", NAN), deviation = number_or(keys, "deviation", NAN);
    if (!isnan(mean) != !isnan(deviation))
        return fail_input(error, prior->where, "the prior of %s needs both mean and deviation.",
                          prior->name);
    if (!isnan(mean) && !require_positive(prior, mean, error))
        return false;
    double sum = 0, least = 0;
    for (int i = 0; i < MIN(count, prior->count); i++) {
        if (!require_positive(prior, prior->values[i], error))
            return false;
        double away = prior->geometric ? log10(prior->values[i] / mean) : prior->values[i] - mean;
        prior->weights[i] = (listed ? prior->weights[i] : 1) *
                            (isnan(mean) ? 1 : exp(-pow(away / deviation, 2) / 2));
        least = fmin(least, prior->weights[i]);
        sum += prior->weights[i];
    }
    if (count != prior->count || least < 0)
        return fail_input(error, prior->where, "%s needs %d weights, each 0 or more.", prior->name,
                          prior->count);
    return sum > 1e-20 || fail_input(error, prior->where,
                                     "the prior of %s gives none of its values a chance. Move its "
                                     "mean among them, or raise a weight.",
                                     prior->name);
}

// A number, a list of them, or a map with the keys of prior_shape. `node` may be NULL.
static bool read_prior(Reading *reading, const Node *node, PriorSource *prior, GError **error) {
    const Node *map = node && node->kind == NODE_MAP ? node : NULL;
    const Settings *keys = map ? reading_shape(reading, &prior_shape, map, error) : NULL;
    if (map && !keys)
        return false;
    const Node *listed = map ? node_child(map, "values") : node;
    if (node)
        prior->where = node->where;
    if (listed && (node_child(map, "from") || node_child(map, "to") || node_child(map, "count")))
        return fail_input(error, prior->where, "%s has both values and a range. Keep one.",
                          prior->name);
    if (listed ? !(prior->values = read_values(reading, listed, &prior->count, error))
               : !space_values(reading, keys, prior, error))
        return false;
    return weigh_values(reading, map, keys, prior, error);
}

// Every function must rise, and pass through the target.
static bool check_rates(const Quest *quest, const PriorSource *sources, GError **error) {
    double most[QUEST_PARAMETERS] = {0};
    for (int i = QUEST_GUESS; i <= QUEST_LAPSE; i++)
        for (int j = 0; j < sources[i].count; j++) {
            if (sources[i].values[j] < 0 || sources[i].values[j] >= 1)
                return fail_input(error, sources[i].where,
                                  "%s is a share of the trials. Use 0 or more, and less than 1.",
                                  sources[i].name);
            most[i] = fmax(most[i], sources[i].values[j]);
        }
    double floor = most[QUEST_GUESS], ceiling = 1 - most[QUEST_LAPSE];
    double target = quest->target > 0 ? quest->target : (floor + ceiling) / 2;
    return (floor + 1e-9 < target && target + 1e-9 < ceiling) ||
           fail_input(error, sources[QUEST_GUESS].where,
                      "a function from guess %s to 1 - lapse = %s does not rise through %s. Lower "
                      "guess or lapse, or change target.",
                      number_text(floor).text, number_text(ceiling).text, number_text(target).text);
}

static void space_levels(Reading *reading, const Staircase *staircase, int count, Quest *quest) {
    double low = staircase_position(staircase, staircase->minimum);
    double high = staircase_position(staircase, staircase->maximum);
    double *levels = arena_array(reading->arena, double, count);
    for (int i = 0; i < count; i++) {
        double value = staircase_value(staircase, low + (high - low) * i / (count - 1));
        levels[quest->level_count] = staircase_position(staircase, value);
        // Rounding may make neighbours equal.
        quest->level_count += i == 0 || levels[quest->level_count] > levels[quest->level_count - 1];
    }
    quest->levels = levels;
}

bool read_quest(Reading *reading, const Node *map, const Settings *values, Staircase *staircase,
                GError **error) {
    if (staircase->minimum >= staircase->maximum)
        return fail_input(error, map->where, "maximum must be above minimum. Change one of them.");
    Quest *quest = arena_array(reading->arena, Quest, 1);
    *quest = (Quest){settings_choice(values, "function"), -staircase->harder, staircase->target};
    space_levels(reading, staircase, settings_integer(values, "levels"), quest);
    double range = quest->levels[quest->level_count - 1] - quest->levels[0];
    PriorSource sources[QUEST_PARAMETERS] = {
        {"threshold", staircase->logarithmic, staircase->minimum, staircase->maximum, 61},
        {"slope", true, 6 / range, 48 / range, 7},
        {"guess", false, 0.5, 0.5, 5},
        {"lapse", false, 0.02, 0.02, 5}};
    double functions = 1;
    for (int i = 0; i < QUEST_PARAMETERS; i++) {
        PriorSource *source = &sources[i];
        source->where = map->where;
        if (!read_prior(reading, node_child(map, source->name), source, error))
            return false;
        quest->priors[i] = (Prior){source->values, source->weights, source->count};
        functions *= source->count;
    }
    int most = MIN(QUEST_MOST_FUNCTIONS, QUEST_MOST_CELLS / quest->level_count);
    if (functions > most)
        return fail_input(error, map->where,
                          "the priors' values make %.0f functions, and with %d levels there is "
                          "time in a frame for %d. Use fewer values or levels.",
                          functions, quest->level_count, most);
    if (!check_rates(quest, sources, error))
        return false;
    for (int i = 0; i < sources[QUEST_THRESHOLD].count; i++)
        sources[QUEST_THRESHOLD].values[i] =
            staircase_position(staircase, sources[QUEST_THRESHOLD].values[i]);
    quest_tabulate(quest, reading->arena);
    staircase->quest = quest;
    if (!settings_given(values, "start"))
        staircase->start =
            staircase_value(staircase, quest->levels[quest_choose(quest, quest->prior)]);
    return true;
}
