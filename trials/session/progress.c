#include "trials/session/progress.h"

#include "base/text.h"
#include "trials/design/answers.h"
#include "trials/design/counterbalance.h"
#include "trials/design/pane_order.h"

#include <math.h>

enum {
    REPLACEMENTS_A_SLOT = 4096, // keeps each slot's replacement scenes apart
    SUBSTITUTES_TRIED = 100,
    SUBSTITUTES_TRIED_IN_NEED = 2000 // while no scene will do at all
};

Track *progress_track(const Progress *progress, const Variant *variant) {
    return variant->staircase ? &progress->tracks[variant - progress->protocol->main->variants]
                              : NULL;
}

void progress_record_trial(Progress *progress, const Step *step, bool right, double seconds,
                           double shown) {
    if (step->kind == STEP_TRAINING) {
        progress->practice_scenes++;
        progress->practised[step - progress->schedule->steps]++;
        if (step == progress_step(progress))
            training_record(&progress->training, right, seconds);
        return;
    }
    progress->trials_done++;
    if (step->variant->staircase)
        track_record(progress_track(progress, step->variant), shown, right);
}

void progress_recall(Progress *progress, const PastTrial *trial, bool remembers) {
    const Step *step = &progress->schedule->steps[trial->step];
    if (step->kind != STEP_TRAINING && step->kind != STEP_TRIAL)
        return;
    if (trial->status != TRIAL_ABORTED) {
        progress_record_trial(progress, step, trial->correct == 1, trial->total_time_s,
                              trial->shown);
    } else if (remembers && step->kind == STEP_TRAINING) {
        progress->practice_scenes++;
    } else if (remembers) {
        progress->replacements++;
        progress->interrupted = trial->step == progress->step;
    }
}

// The latest answer to the item before this step.
static const char *earlier_answer(const Progress *progress, const Item *item) {
    for (int i = progress->step; i-- > 0;) {
        const Step *step = &progress->schedule->steps[i];
        if (step->kind == STEP_QUESTION && &step->part->questionnaire->items[step->item] == item)
            return progress->answers[i];
    }
    return NULL;
}

static void skip_what_does_not_apply(Progress *progress) {
    int skipped_trial = 0;
    for (const Step *step; (step = progress_step(progress)); progress->step++) {
        if (step->kind == STEP_TRIAL && step->variant->staircase &&
            track_finished(progress_track(progress, step->variant)))
            skipped_trial = step->trial;
        if (step->trial == skipped_trial)
            continue;
        if (step->kind != STEP_QUESTION)
            return;
        const Requirement *when = &step->part->questionnaire->items[step->item].when;
        if (!when->item || requirement_met(when, earlier_answer(progress, when->item)))
            return;
    }
}

Progress *progress_new(const Protocol *protocol, int slot, const History *history, bool remembers) {
    Schedule *schedule = schedule_new(protocol, slot);
    Progress *progress = arena_array(schedule->arena, Progress, 1);
    *progress =
        (Progress){protocol,
                   schedule,
                   slot,
                   MIN(history->next_step, schedule->count),
                   .answers = arena_array(schedule->arena, const char *, schedule->count),
                   .practised = arena_array(schedule->arena, int, schedule->count),
                   .tracks = arena_array(schedule->arena, Track, protocol->main->variant_count)};
    for (int i = 0; i < protocol->main->variant_count; i++)
        if (protocol->main->variants[i].staircase)
            progress->tracks[i] =
                track_start(protocol->main->variants[i].staircase, schedule->arena);
    for (int i = 0; i < history->trial_count; i++)
        if (history->trials[i].step < schedule->count)
            progress_recall(progress, &history->trials[i], remembers);
    for (int i = 0; i < history->answer_count; i++) {
        const AnswerRecord *answer = &history->answers[i];
        const Step *step = &schedule->steps[MIN(answer->step, schedule->count - 1)];
        // Scores share the step of the answer that completed them.
        if (step->kind == STEP_QUESTION &&
            g_str_equal(step->part->questionnaire->items[step->item].name, answer->item))
            progress->answers[step - schedule->steps] = arena_copy(schedule->arena, answer->answer);
    }
    skip_what_does_not_apply(progress);
    return progress;
}

void progress_free(Progress *progress) {
    schedule_free(progress->schedule);
}

const Step *progress_step(const Progress *progress) {
    return progress->step < progress->schedule->count ? &progress->schedule->steps[progress->step]
                                                      : NULL;
}

void progress_advance(Progress *progress) {
    progress->step++;
    progress->training = (Training){0};
    progress->interrupted = false;
    skip_what_does_not_apply(progress);
}

const Variant *progress_variant(const Progress *progress) {
    const Step *step = progress_step(progress);
    if (step->kind == STEP_TRIAL)
        return step->variant;
    // The slot varies where it starts, so that no interleaved condition gets more practice.
    int turn = progress->slot - 1 + progress->training.trials;
    // A practice list goes on where the task's earlier practice ended, as those answers are known.
    for (int i = 0; step_has_practice_list(step) && i < progress->step; i++)
        if (progress->practised[i] &&
            progress->schedule->steps[i].variant->task == step->variant->task)
            turn += progress->practised[i];
    return step->variants->pdata[(guint)turn % step->variants->len];
}

// A seed that the protocol names is for the measured trials, unless a practice list varies it.
static bool has_own_practice_seed(const Step *step, const Variant *variant) {
    return variant->practice && settings_given(variant->settings, "seed") &&
           (settings_given(variant->list->rows[variant->row], "seed") ||
            !settings_is(step->variant->settings, "seed",
                         settings_text(variant->settings, "seed")));
}

Settings *progress_settings(const Progress *progress) {
    const Step *step = progress_step(progress);
    const Variant *variant = progress_variant(progress);
    Settings *settings = settings_copy(variant->settings);
    int seed = step->seed;
    if (has_own_practice_seed(step, variant))
        seed = settings_integer(settings, "seed");
    else if (step->kind == STEP_TRAINING)
        seed = scene_seed(progress->protocol, SCENE_PRACTICE,
                          progress->step * MOST_PRACTICE_TRIALS +
                              progress->practice_scenes %
                                  settings_integer(settings, "training.scenes"));
    else if (progress->interrupted && !settings_given(settings, "seed"))
        seed = scene_seed(progress->protocol, SCENE_REPLACEMENT,
                          progress->slot * REPLACEMENTS_A_SLOT +
                              progress->replacements % REPLACEMENTS_A_SLOT);
    settings_put(settings, "seed", number_text(seed).text);
    if (task_has_sides(variant->task, variant->settings) && step->kind == STEP_TRIAL &&
        settings_is(settings, "trial.side", "balanced"))
        settings_put(settings, "trial.side", step->on_right ? "right" : "left");
    answers_settle(step, settings);
    const char *counter =
        variant->task->declared ? variant->task->declared->response->numbered_in : NULL;
    if (counter && step->kind == STEP_TRIAL && !settings_changed(settings, counter))
        settings_put(settings, counter,
                     number_text(variant->row * variant->repetitions + step->repetition + 1).text);
    pane_order_settle(progress->protocol, step, variant, progress->slot, progress->practice_scenes,
                      settings);
    if (variant->staircase)
        staircase_apply(variant->staircase, progress_track(progress, variant)->value, settings);
    return settings;
}

// 0 for a trial that will do. `trial` is NULL if it could not be set up.
static double trial_misfit(const Trial *trial, const Settings *settings) {
    if (!trial)
        return INFINITY;
    return settings_is(settings, "trial.approximation", "replace")
               ? shown_miss(&trial->shown, settings, NULL)
               : 0;
}

Trial *trial_or_substitute(const Protocol *protocol, const Variant *variant,
                           const Settings *settings, GError **error) {
    g_autoptr(GError) cause = NULL;
    Trial *trial =
        trial_new(variant->task, protocol->responses, settings, protocol->strings, &cause);
    // Practice has its own seeds, even where the protocol names the measured trials'.
    bool may_change =
        !settings_given(variant->settings, "seed") ||
        settings_integer(variant->settings, "seed") != settings_integer(settings, "seed");
    g_autoptr(Settings) other = settings_copy(settings);
    Random random = random_stream((uint64_t)settings_integer(settings, "seed"), "substitutes");
    double least = trial_misfit(trial, settings);
    for (int i = 0;
         least > 0 && may_change && i < (trial ? SUBSTITUTES_TRIED : SUBSTITUTES_TRIED_IN_NEED);
         i++) {
        int seed = scene_seed(protocol, SCENE_SUBSTITUTE, random_below(&random, SCENE_NUMBERS));
        settings_put(other, "seed", number_text(seed).text);
        g_autoptr(Trial) tried =
            trial_new(variant->task, protocol->responses, other, protocol->strings, NULL);
        if (trial_misfit(tried, settings) < least) {
            least = trial_misfit(tried, settings);
            g_clear_pointer(&trial, trial_free);
            trial = g_steal_pointer(&tried);
        }
    }
    if (!trial)
        g_propagate_error(error, g_steal_pointer(&cause));
    return trial;
}
