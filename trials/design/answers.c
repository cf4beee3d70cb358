// A person's n trials of a task in one condition are ranked by lot, and take the k answers in turn.
// Their next condition goes on where that one ended, and so does the next person in the same
// condition. That keeps the counts within one of each other in all three: the person's condition,
// the person, and the condition. Every k people the lots are drawn anew, and the answers renamed.
#include "trials/design/answers.h"

#include "trials/design/counterbalance.h"

typedef struct {
    Step *step;
    const AnswerSetting *answers;
    uint64_t lots[2]; // of its row, so that each row is balanced too, and then its own
} DealtTrial;

static const AnswerSetting *answers_to_deal(const Variant *variant) {
    const Task *task = variant->task;
    const AnswerSetting *answers =
        task->answer_setting && settings_is(variant->settings, "trial.answers", "balanced")
            ? task->answer_setting(variant->settings)
            : NULL;
    // A protocol that names a seed wants that very scene.
    return answers && answers->in_scene && settings_given(variant->settings, "seed") ? NULL
                                                                                     : answers;
}

static int answer_count(const AnswerSetting *answers) {
    return (int)g_strv_length((char **)answers->values);
}

// Shared scenes are alike for everyone in every condition, and so is an answer that is part of
// them.
static bool is_shared(const Protocol *protocol, const AnswerSetting *answers) {
    return answers->in_scene && protocol->shared_scenes;
}

static uint64_t deal_key(const Protocol *protocol, const DealtTrial *trial, int slot) {
    const Step *step = trial->step;
    uint64_t key = random_stream(protocol->seed, step->variant->task->name).state;
    key = random_mix(key, (uint64_t)step->section->first_scene);
    if (is_shared(protocol, trial->answers))
        return key;
    int groups = protocol->group_count;
    return random_mix(random_mix(key, (uint64_t)((slot - 1) % groups)),
                      (uint64_t)((slot - 1) / groups / answer_count(trial->answers)));
}

static uint64_t lot(uint64_t key, int number) {
    return random_bits(&(Random){random_mix(key, (uint64_t)number)});
}

static int compare(const void *first, const void *second) {
    const DealtTrial *a = first, *b = second;
    int order = a->step->condition - b->step->condition;
    order = order ? order : g_strcmp0(a->answers->setting, b->answers->setting);
    for (int i = 0; !order && i < 2; i++)
        order = (a->lots[i] > b->lots[i]) - (a->lots[i] < b->lots[i]);
    return order;
}

// How many answers of this kind the person gets in the conditions that come first by lot.
static int dealt_before(const Protocol *protocol, const DealtTrial *trial, uint64_t key, int slot) {
    const Section *section = trial->step->section;
    int own = trial->step->condition, count = 0;
    for (const Variant *variant = section->variants;
         variant < section->variants + section->variant_count; variant++)
        if (variant->task == trial->step->variant->task &&
            lot(~key, variant->condition) < lot(~key, own) &&
            counterbalance_same_group(protocol, variant->condition, own) &&
            counterbalance_meets(protocol, variant, slot) &&
            answers_to_deal(variant) == trial->answers)
            count += variant->repetitions;
    return count;
}

static void deal_cell(const Protocol *protocol, DealtTrial *trials, int count, int slot) {
    int size = answer_count(trials->answers), start = 0;
    uint64_t key = deal_key(protocol, trials, slot);
    if (!is_shared(protocol, trials->answers)) {
        int turn = (slot - 1) / protocol->group_count % size;
        // Where the answers come out even anyway, moving on by one still changes every scene's.
        start = dealt_before(protocol, trials, key, slot) + turn * (count % size ? count : 1);
    }
    int names[MOST_OPTIONS] = {0};
    for (int i = 0; i < size; i++)
        names[i] = i;
    random_shuffle(&(Random){key}, names, (size_t)size, sizeof *names);
    for (int i = 0; i < count; i++)
        trials[i].step->answer = 1 + names[(start + i) % MAX(size, 1)];
}

void answers_deal(const Protocol *protocol, GArray *trials, int slot) {
    g_autoptr(GArray) dealt = g_array_new(FALSE, FALSE, sizeof(DealtTrial));
    for (guint i = 0; i < trials->len; i++) {
        Step *step = &g_array_index(trials, Step, i);
        DealtTrial trial = {step, answers_to_deal(step->variant)};
        if (!trial.answers)
            continue;
        uint64_t key = deal_key(protocol, &trial, slot);
        key = lot(key, is_shared(protocol, trial.answers) ? 0 : step->condition);
        trial.lots[0] = lot(key, step->variant->row);
        trial.lots[1] = lot(trial.lots[0], step->repetition);
        g_array_append_val(dealt, trial);
    }
    g_array_sort(dealt, compare);
    DealtTrial *all = (DealtTrial *)dealt->data;
    for (int first = 0, end = 0; first < (int)dealt->len; first = end) {
        while (end < (int)dealt->len && all[end].step->condition == all[first].step->condition &&
               all[end].answers == all[first].answers)
            end++;
        deal_cell(protocol, all + first, end - first, slot);
    }
}

void answers_settle(const Step *step, Settings *settings) {
    const AnswerSetting *answers = step->answer ? answers_to_deal(step->variant) : NULL;
    if (answers)
        settings_put(settings, answers->setting, answers->values[step->answer - 1]);
}
