#include "trials/design/staircase.h"

#include "base/text.h"

#include <math.h>

double staircase_position(const Staircase *staircase, double value) {
    return staircase->logarithmic ? log(value) : value;
}

static double unrounded_value(const Staircase *staircase, double position) {
    return staircase->logarithmic ? exp(position) : position;
}

// Keeps 0.3 - 0.1 from drifting to 0.19999999999999998.
static double without_drift(double position) {
    return round(position * 1e9) / 1e9;
}

double staircase_value(const Staircase *staircase, double position) {
    double value = unrounded_value(staircase, position);
    if (staircase->whole) {
        value = round(value);
    } else if (staircase->logarithmic) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        value = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.6g", value), NULL);
    } else if (value != staircase->minimum && value != staircase->maximum) {
        value = without_drift(value);
    }
    return CLAMP(value, staircase->minimum, staircase->maximum);
}

// At the target p = 1 - q, `down` right answers in a row come before `up` wrong ones with the odds
// p^(down-1) (1 - q^up) to q^(up-1) (1 - p^down) (Feller's problem of runs). Easier steps that are
// longer by these odds cancel the harder ones there. For one down and one up they are p / q.
static double easier_weight(const Staircase *staircase) {
    if (staircase->method != STAIRCASE_WEIGHTED)
        return 1;
    double p = staircase->target, q = 1 - p;
    return pow(p, staircase->down - 1) * (1 - pow(q, staircase->up)) /
           (pow(q, staircase->up - 1) * (1 - pow(p, staircase->down)));
}

// The change of position by a step: harder for direction +1, easier for -1.
static double step_change(const Staircase *staircase, int step, int direction) {
    double size = staircase->steps[MIN(step, staircase->step_count - 1)];
    size *= (staircase->logarithmic ? G_LN10 : 1) * (direction < 0 ? easier_weight(staircase) : 1);
    return direction * staircase->harder * size;
}

double staircase_reach(const Staircase *staircase, int side) {
    if (staircase->quest)
        return side < 0 ? staircase->minimum : staircase->maximum;
    double longest = 0;
    for (int i = 0; i < staircase->step_count; i++)
        longest = MAX(longest, fabs(step_change(staircase, i, side * staircase->harder)));
    return staircase_value(staircase, staircase_position(staircase, staircase->start) +
                                          side * longest * (staircase->trials - 1));
}

void staircase_apply(const Staircase *staircase, double value, Settings *settings) {
    settings_put(settings, staircase->setting, number_text(value).text);
}

char *staircase_describe(const Staircase *staircase) {
    const Quest *quest = staircase->quest;
    GString *words = g_string_new(NULL);
    if (quest)
        g_string_printf(words, "QUEST+ over %d levels and %d %s function%s", quest->level_count,
                        quest->function_count, CHOICES(SIGMOID_NAMES)[quest->sigmoid],
                        quest->function_count == 1 ? "" : "s");
    else
        g_string_printf(words, "%d down %d up", staircase->down, staircase->up);
    if (staircase->target > 0)
        g_string_append_printf(words, ", %s %s%% right", quest ? "for" : "weighted to",
                               number_text(100 * staircase->target).text);
    g_string_append(words, staircase->logarithmic ? ", on a logarithmic scale" : "");
    return g_string_free(words, FALSE);
}

// Six digits, since the last bits of a logarithm differ between machines.
static void add_numbers(GString *facts, const char *label, const double *numbers, int count) {
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(facts, label);
    for (int i = 0; i < count; i++)
        g_string_append_printf(
            facts, " %s",
            g_ascii_formatd(digits, sizeof digits, "%.6g", without_drift(numbers[i])));
}

void staircase_add_facts(const Staircase *staircase, int number, GString *facts) {
    g_autofree char *owner = g_strdup_printf("staircase %d, %s", number, staircase->name);
    g_string_append_printf(
        facts, "%s: %s from %s in %s to %s, harder is %s, steps", owner, staircase->setting,
        number_text(staircase->start).text, number_text(staircase->minimum).text,
        number_text(staircase->maximum).text, staircase->harder > 0 ? "higher" : "lower");
    for (int i = 0; i < staircase->step_count; i++)
        g_string_append_printf(facts, " %s", number_text(staircase->steps[i]).text);
    g_string_append_printf(facts, ", %d down, %d up, %d trials, %d reversals, %d discarded\n",
                           staircase->down, staircase->up, staircase->trials, staircase->reversals,
                           staircase->discard);
    if (staircase->method != STAIRCASE_UP_DOWN || staircase->logarithmic)
        g_string_append_printf(facts, "%s: %s, %s scale, target %s\n", owner,
                               CHOICES(STAIRCASE_METHOD_NAMES)[staircase->method],
                               staircase->logarithmic ? "log" : "linear",
                               number_text(staircase->target).text);
    const Quest *quest = staircase->quest;
    if (quest)
        g_string_append_printf(facts, "%s: %s function, %d levels\n", owner,
                               CHOICES(SIGMOID_NAMES)[quest->sigmoid], quest->level_count);
    for (int i = 0; quest && i < QUEST_PARAMETERS; i++) {
        g_string_append_printf(facts, "%s: %s", owner, CHOICES(QUEST_PARAMETER_NAMES)[i]);
        add_numbers(facts, " at", quest->priors[i].values, quest->priors[i].count);
        add_numbers(facts, ", weights", quest->priors[i].weights, quest->priors[i].count);
        g_string_append_c(facts, '\n');
    }
}

double staircase_simulated_chance(const Staircase *staircase, double value, Random person) {
    const Quest *quest = staircase->quest;
    double middle, spread;
    if (quest) {
        Belief threshold = quest_belief(quest, quest->prior, QUEST_THRESHOLD);
        middle = threshold.mean + threshold.deviation / 4 * random_normal(&person);
        spread = 1 / quest_belief(quest, quest->prior, QUEST_SLOPE).mean;
    } else {
        // A few steps harder than the start, but well inside the limits.
        double low = staircase_position(staircase, staircase_reach(staircase, -1));
        double high = staircase_position(staircase, staircase_reach(staircase, 1));
        spread = fmin(fabs(step_change(staircase, G_MAXINT, 1)), (high - low) / 12);
        middle = staircase_position(staircase, staircase->start) + 4 * step_change(staircase, 0, 1);
        middle = CLAMP(middle, low + 5 * spread, high - 5 * spread) +
                 spread * random_between(&person, -1, 1);
    }
    double ease = staircase->harder * (middle - staircase_position(staircase, value));
    return sigmoid_at(SIGMOID_LOGISTIC, spread > 0 ? ease / spread : 0).below;
}

Track track_start(const Staircase *staircase, Arena *arena) {
    return (Track){staircase, arena, staircase->start,
                   staircase_position(staircase, staircase->start)};
}

// Whether a move this way is a reversal.
static bool turn(Track *track, int direction) {
    bool reverses = direction == -track->direction;
    track->reversals += reverses;
    track->direction = direction;
    return reverses;
}

static void move_by_quest(Track *track, double shown, bool right) {
    const Staircase *staircase = track->staircase;
    const Quest *quest = staircase->quest;
    if (!track->posterior)
        track->posterior = arena_keep(
            track->arena, g_memdup2(quest->prior, quest->function_count * sizeof(double)), g_free);
    double level = staircase_position(staircase, shown);
    quest_update(quest, track->posterior, isfinite(level) ? level : track->position, right);
    double next = quest->levels[quest_choose(quest, track->posterior)];
    if (next != track->position)
        turn(track, next > track->position ? staircase->harder : -staircase->harder);
    track->position = next;
}

static void move_by_steps(Track *track, bool right) {
    const Staircase *staircase = track->staircase;
    track->streak = right ? MAX(track->streak, 0) + 1 : MIN(track->streak, 0) - 1;
    if (track->streak < staircase->down && -track->streak < staircase->up)
        return;
    track->streak = 0;
    if (turn(track, right ? 1 : -1) && track->reversals > staircase->discard) {
        double position = staircase_position(staircase, track->value);
        if (track->reversals == staircase->discard + 1)
            track->first_kept = position;
        track->kept_sum += position;
    }
    double next =
        without_drift(track->position + step_change(staircase, track->reversals, track->direction));
    track->position = CLAMP(next, staircase_position(staircase, staircase->minimum),
                            staircase_position(staircase, staircase->maximum));
}

void track_record(Track *track, double shown, bool right) {
    double before = track->position;
    track->trials++;
    if (track->staircase->quest)
        move_by_quest(track, shown, right);
    else
        move_by_steps(track, right);
    if (track->position != before)
        track->value = staircase_value(track->staircase, track->position);
}

bool track_finished(const Track *track) {
    const Staircase *staircase = track->staircase;
    return track->trials >= staircase->trials ||
           (staircase->reversals && track->reversals >= staircase->reversals);
}

Threshold track_threshold(const Track *track) {
    const Staircase *staircase = track->staircase;
    int kept = track->reversals - staircase->discard;
    Belief belief = {NAN, NAN};
    if (track->posterior)
        belief = quest_belief(staircase->quest, track->posterior, QUEST_THRESHOLD);
    else if (kept > 1 && kept % 2)
        belief.mean = (track->kept_sum - track->first_kept) / (kept - 1);
    else if (kept > 0)
        belief.mean = track->kept_sum / kept;
    return (Threshold){unrounded_value(staircase, belief.mean),
                       unrounded_value(staircase, belief.mean - 2 * belief.deviation),
                       unrounded_value(staircase, belief.mean + 2 * belief.deviation)};
}
