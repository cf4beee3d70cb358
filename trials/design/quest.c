#include "trials/design/quest.h"

#include <math.h>

struct QuestFunction {
    double parameters[QUEST_PARAMETERS];
    double offset; // the sigmoid's argument at the threshold
};

// No answer is ever impossible, or one slip of the finger could rule out every function.
static const double LEAST_CHANCE = 1e-9;

static double chance_right(const Quest *quest, const QuestFunction *function, double level) {
    const double *at = function->parameters;
    double z = function->offset + quest->easier * at[QUEST_SLOPE] * (level - at[QUEST_THRESHOLD]);
    double chance = at[QUEST_GUESS] +
                    (1 - at[QUEST_GUESS] - at[QUEST_LAPSE]) * sigmoid_at(quest->sigmoid, z).below;
    return CLAMP(chance, LEAST_CHANCE, 1 - LEAST_CHANCE);
}

static double entropy_of(double chance) {
    return chance > 0 && chance < 1 ? -chance * log(chance) - (1 - chance) * log1p(-chance) : 0;
}

static void normalise(double *weights, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += weights[i];
    // Subnormal numbers are slow, and these could never matter again.
    for (int i = 0; i < count; i++)
        weights[i] = weights[i] > 1e-200 * sum ? weights[i] / sum : 0;
}

void quest_tabulate(Quest *quest, Arena *arena) {
    int count = 1;
    for (int i = 0; i < QUEST_PARAMETERS; i++)
        count *= quest->priors[i].count;
    QuestFunction *functions = arena_array(arena, QuestFunction, count);
    double *prior = arena_array(arena, double, count);
    for (int f = 0; f < count; f++) {
        double *at = functions[f].parameters;
        prior[f] = 1;
        for (int i = 0, rest = f; i < QUEST_PARAMETERS; rest /= quest->priors[i++].count) {
            at[i] = quest->priors[i].values[rest % quest->priors[i].count];
            prior[f] *= quest->priors[i].weights[rest % quest->priors[i].count];
        }
        double span = 1 - at[QUEST_GUESS] - at[QUEST_LAPSE];
        functions[f].offset = sigmoid_inverse(
            quest->sigmoid, quest->target > 0 ? (quest->target - at[QUEST_GUESS]) / span : 0.5);
    }
    normalise(prior, count);
    int cells = count * quest->level_count;
    float *right = arena_array(arena, float, cells), *entropy = arena_array(arena, float, cells);
    for (int i = 0; i < cells; i++) {
        double chance = chance_right(quest, &functions[i % count], quest->levels[i / count]);
        right[i] = (float)chance;
        entropy[i] = (float)entropy_of(chance);
    }
    quest->function_count = count;
    quest->functions = functions;
    quest->prior = prior;
    quest->right = right;
    quest->entropy = entropy;
}

void quest_update(const Quest *quest, double *posterior, double level, bool right) {
    for (int f = 0; f < quest->function_count; f++) {
        double chance = chance_right(quest, &quest->functions[f], level);
        posterior[f] *= right ? chance : 1 - chance;
    }
    normalise(posterior, quest->function_count);
}

// In four sums, which the processor can add side by side.
static double expectation(const double *posterior, const float *values, int count) {
    double sums[4] = {0};
    int i = 0;
    for (; i + 4 <= count; i += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += posterior[i + lane] * values[i + lane];
    for (; i < count; i++)
        sums[0] += posterior[i] * values[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

// The posterior's expected entropy falls by the information between answer and function, which is
// H(answer) - H(answer | function). That takes two sums for each level, and no logarithm in them.
int quest_choose(const Quest *quest, const double *posterior) {
    int best = 0;
    double most = -INFINITY;
    for (int level = 0; level < quest->level_count; level++) {
        size_t row = (size_t)level * quest->function_count;
        double right = expectation(posterior, quest->right + row, quest->function_count);
        double noise = expectation(posterior, quest->entropy + row, quest->function_count);
        // The margin keeps rounding, which differs between machines, from breaking a tie.
        double information = entropy_of(right) - noise;
        if (information > most + 1e-9) {
            most = information;
            best = level;
        }
    }
    return best;
}

Belief quest_belief(const Quest *quest, const double *posterior, QuestParameter parameter) {
    double mean = 0, variance = 0;
    for (int f = 0; f < quest->function_count; f++)
        mean += posterior[f] * quest->functions[f].parameters[parameter];
    for (int f = 0; f < quest->function_count; f++)
        variance += posterior[f] * pow(quest->functions[f].parameters[parameter] - mean, 2);
    return (Belief){mean, sqrt(variance)};
}
