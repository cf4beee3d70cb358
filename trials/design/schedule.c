#include "trials/design/schedule.h"

#include "db/records.h"
#include "trials/design/answers.h"
#include "trials/design/counterbalance.h"
#include "trials/design/pane_order.h"
#include "trials/design/trial_order.h"
#include "trials/session/training.h"

typedef struct {
    const Protocol *protocol;
    Schedule *schedule;
    GArray *steps;
    int slot;
    int design_trials;
    Random random;
} ScheduleBuilder;

static const Step nowhere = {
    .condition = NO_VALUE, .block = NO_VALUE, .trial = NO_VALUE, .set_start = NO_VALUE};

static Step add_block(ScheduleBuilder *builder, const Section *section, const int *conditions,
                      int count, bool last_block);

// `count` is how many trials or blocks have passed, for `every`.
static void add_parts(ScheduleBuilder *builder, Parts parts, Step place, int count, bool last) {
    for (const Part *part = parts.parts; part < parts.parts + parts.count; part++) {
        if (part->kind == PART_TRIALS) {
            add_block(builder, part->section, (const int[]){NO_VALUE}, 1, false);
            continue;
        }
        if (count % part->every || (part->kind == PART_BREAK && last))
            continue;
        Step step = {part->questionnaire ? STEP_QUESTION : STEP_PAGE,
                     place.condition,
                     place.block,
                     place.trial,
                     part,
                     .variant = place.trial == NO_VALUE ? NULL : place.variant,
                     .set_start = place.set_start};
        int screens = part->questionnaire ? part->questionnaire->item_count : 1;
        for (; step.item < screens; step.item++)
            g_array_append_val(builder->steps, step);
    }
}

static void add_introductions(ScheduleBuilder *builder, const GPtrArray *variants, Step step) {
    g_autoptr(GHashTable) introduced = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < variants->len; i++) {
        step.variant = variants->pdata[i];
        if (!g_hash_table_add(introduced, (gpointer)step.variant->task))
            continue;
        GPtrArray *measured = arena_pointers(builder->schedule->arena);
        GPtrArray *practice = arena_pointers(builder->schedule->arena);
        for (guint j = i; j < variants->len; j++) {
            const Variant *variant = variants->pdata[j];
            if (variant->task == step.variant->task)
                g_ptr_array_add(variant->practice ? practice : measured, (gpointer)variant);
        }
        if (!measured->len) // its rows are all in this participant's other conditions
            continue;
        step.variants = measured;
        step.kind = STEP_INSTRUCTIONS;
        g_array_append_val(builder->steps, step);
        step.kind = STEP_TRAINING;
        step.variants = practice->len ? practice : measured;
        if (training_wanted(step.variant->settings))
            g_array_append_val(builder->steps, step);
    }
}

static GArray *plan_trials(ScheduleBuilder *builder, const GPtrArray *variants, Step place,
                           bool interleaved) {
    const Protocol *protocol = builder->protocol;
    int slot = builder->slot;
    place.kind = STEP_TRIAL;
    GArray *trials = trial_order(protocol, variants, place, slot, interleaved, &builder->random);
    for (guint i = 0; i < trials->len; i++) {
        Step *step = &g_array_index(trials, Step, i);
        const Variant *variant = step->variant;
        step->condition = variant->condition;
        step->seed = counterbalance_seed(protocol, step->section, variant, step->repetition, slot);
        step->on_right =
            task_has_sides(variant->task, variant->settings) &&
            counterbalance_side(protocol, step->section, variant, step->repetition, slot);
    }
    pane_order_rank(protocol, trials);
    answers_deal(protocol, trials, slot);
    return trials;
}

static void add_task_set(ScheduleBuilder *builder, const GPtrArray *variants, Step place,
                         bool interleaved, bool last_set) {
    if (!variants->len)
        return;
    place.set_start = (int)builder->steps->len;
    add_introductions(builder, variants, place);
    g_autoptr(GArray) trials = plan_trials(builder, variants, place, interleaved);
    for (guint i = 0; i < trials->len; i++) {
        Step trial = g_array_index(trials, Step, i);
        trial.trial = ++builder->schedule->trial_count;
        g_array_append_val(builder->steps, trial);
        if (trial.variant->task->declared)
            add_parts(builder, trial.variant->task->declared->follow_up, trial, 0, false);
        if (place.section == builder->protocol->main)
            add_parts(builder, builder->protocol->after_trial, trial, ++builder->design_trials,
                      last_set && i + 1 == trials->len);
    }
}

// A block takes its conditions' first tasks, then their second ones, and so on.
static Step add_block(ScheduleBuilder *builder, const Section *section, const int *conditions,
                      int count, bool last_block) {
    Step place = nowhere;
    place.section = section;
    place.condition = count == 1 ? conditions[0] : NO_VALUE;
    place.block = ++builder->schedule->block_count;
    g_autoptr(GPtrArray) rounds = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < section->variant_count; j++) {
            const Variant *variant = &section->variants[j];
            if (variant->condition != conditions[i] ||
                !counterbalance_meets(builder->protocol, variant, builder->slot))
                continue;
            while (variant->round >= (int)rounds->len)
                g_ptr_array_add(rounds, g_ptr_array_new());
            g_ptr_array_add(rounds->pdata[variant->round], (gpointer)variant);
        }
    for (guint i = 0; i < rounds->len; i++)
        add_task_set(builder, rounds->pdata[i], place, count > 1,
                     last_block && i + 1 == rounds->len);
    return place;
}

Schedule *schedule_new(const Protocol *protocol, int slot) {
    Arena *arena = arena_new();
    Schedule *schedule = arena_array(arena, Schedule, 1);
    ScheduleBuilder builder = {
        protocol, schedule, arena_list(arena, sizeof(Step)), slot,
        .random = random_stream(random_mix(protocol->seed, (uint64_t)slot), "trials")};
    Sequence sequence = counterbalance_sequence(protocol, slot);
    *schedule = (Schedule){arena, .first_condition = sequence.conditions[0]};
    for (int i = 0; i < sequence.count; i++)
        schedule->first_condition = MIN(schedule->first_condition, sequence.conditions[i]);

    add_parts(&builder, protocol->before, nowhere, 0, false);
    for (int i = 0; i < sequence.count; i += sequence.block_size) {
        bool last = i + sequence.block_size == sequence.count;
        Step place =
            add_block(&builder, protocol->main, sequence.conditions + i, sequence.block_size, last);
        add_parts(&builder, protocol->after_block, place, i / sequence.block_size + 1, last);
    }
    add_parts(&builder, protocol->after, nowhere, 0, false);
    g_free(sequence.conditions);
    schedule->steps = (const Step *)builder.steps->data;
    schedule->count = (int)builder.steps->len;
    return schedule;
}

void schedule_free(Schedule *schedule) {
    arena_free(schedule->arena);
}

static double trial_seconds(const Variant *variant) {
    const double between_trials = 2;
    double limit = settings_number(variant->settings, "trial.time_limit");
    const ResponseType *type = variant->task->declared ? variant->task->declared->response : NULL;
    double seconds =
        type && type->seconds ? type->seconds(variant->settings) : variant->task->typical_seconds;
    return between_trials + settings_number(variant->settings, "trial.fixation") +
           (limit > 0 ? MIN(seconds, limit) : seconds);
}

static double step_seconds(const Step *step) {
    const double characters_a_second = 17, for_instructions = 12;
    const Part *part = step->part;
    if (step->kind == STEP_PAGE)
        return MAX(part->minimum_time,
                   2 + (part->text ? g_utf8_strlen(part->text, -1) / characters_a_second : 0));
    if (step->kind == STEP_QUESTION)
        return part->questionnaire->items[step->item].question.type->typical_seconds;
    if (step->kind == STEP_TRAINING)
        return training_seconds(step->variant->settings, trial_seconds(step->variant));
    return step->kind == STEP_INSTRUCTIONS ? for_instructions : trial_seconds(step->variant);
}

double schedule_seconds(const Schedule *schedule) {
    double seconds = 0;
    for (int i = 0; i < schedule->count; i++)
        seconds += step_seconds(&schedule->steps[i]);
    return seconds;
}
