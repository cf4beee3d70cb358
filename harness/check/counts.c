// Whether there is enough: of practice, and of trials and scenes in each cell of the design.
#include "harness/check/review.h"

#include "db/records.h"
#include "trials/tasks/stimuli.h"

#include <math.h>

enum {
    LEAST_TRIALS = 8,         // in a cell, from everybody
    LEAST_SINGLE_TRIALS = 30, // likewise, if each person gives only one
    LEAST_STAIRCASE_TRIALS = 15,
    LEAST_SCENES = 4,
    MOST_PRACTICES_TRIED = 8
};

// What a trial usually takes, or what it must: a ride or a clip cannot be hurried.
static double trial_length(const Protocol *protocol, const Variant *variant) {
    g_autoptr(Trial) trial =
        trial_new(variant->task, protocol->responses, variant->settings, protocol->strings, NULL);
    double limit = settings_number(variant->settings, "trial.time_limit");
    double seconds = variant->task->typical_seconds;
    if (trial)
        seconds = fmax(
            seconds, fmax(trial->screen.minimum_time, trial->screen.watched ? trial->exposure : 0));
    return limit > 0 ? fmin(seconds, limit) : seconds;
}

static void check_practice(Review *review, const GPtrArray *variants, const char *name) {
    int condition = NO_VALUE - 1, tried = 0;
    for (guint i = 0; i < variants->len && tried < MOST_PRACTICES_TRIED; i++) {
        const Variant *variant = variants->pdata[i];
        double time = settings_number(variant->settings, "training.time");
        if (time == 0 || variant->condition == condition)
            continue;
        condition = variant->condition;
        tried++;
        double length = trial_length(review->protocol, variant);
        if (time >= length)
            continue;
        protocol_warn(review->protocol, WARNING_SHORT_PRACTICE,
                      settings_location(variant->settings, "training.time"),
                      "practice ends after %g s, but one trial of %s takes about %.0f s, so many "
                      "will not finish any. Raise training.time, or use training.trials instead.",
                      time, name, ceil(length));
        return;
    }
}

// Whether the seed makes another stimulus. It does not change a file that is simply shown.
static bool seed_matters(const Variant *variant) {
    if (settings_given(variant->settings, "seed"))
        return false;
    if (!variant->task->declared || variant->task->declared->response->own_truth)
        return true;
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, variant->task, variant->settings);
    for (int i = 0; i < panes.count; i++) {
        const Settings *settings = panes.places[i].settings;
        g_autofree char *file = g_strconcat(settings_text(settings, "scenario"), ".file", NULL);
        if (settings_boolean(settings, "orbit.random_start") ||
            !registry_find(settings_registry(settings), file) || !*settings_text(settings, file))
            return true;
    }
    return false;
}

typedef struct {
    const Variant *variant; // its first
    int trials, scenes;     // of the person who gets fewest; and of everybody, up to LEAST_SCENES
} CellCount;

static CellCount count_cell(const Protocol *protocol, Variant *const *variants, int count) {
    int sets = protocol->condition_count / protocol->group_count;
    int met = protocol->shared_scenes || variants[0]->condition == NO_VALUE
                  ? 1
                  : CLAMP(protocol->participants / protocol->group_count, 1, sets);
    CellCount cell = {variants[0]};
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < count; i++) {
        const Variant *variant = variants[i];
        if (variant->row_set == NO_VALUE || variant->row_set == sets - 1)
            cell.trials += variant->repetitions;
        if (cell.scenes >= LEAST_SCENES)
            continue;
        if (seed_matters(variant))
            cell.scenes += variant->repetitions * (variant->row_set == NO_VALUE ? met : 1);
        else
            cell.scenes += g_hash_table_add(seen, settings_changes(variant->settings, NULL, NULL));
    }
    return cell;
}

static void check_cells(Review *review, const Section *section, const GPtrArray *variants,
                        const char *name) {
    const Protocol *protocol = review->protocol;
    Variant *const *all = (Variant *const *)variants->pdata;
    CellCount fewest = {.trials = G_MAXINT}, poorest = {.scenes = G_MAXINT};
    for (guint first = 0, end = 0; first < variants->len; first = end) {
        while (end < variants->len && all[end]->condition == all[first]->condition)
            end++;
        CellCount cell = count_cell(protocol, all + first, (int)(end - first));
        fewest = cell.trials < fewest.trials ? cell : fewest;
        poorest = cell.scenes < poorest.scenes ? cell : poorest;
    }
    if (!fewest.variant || !poorest.variant)
        return;
    gint64 total = (gint64)fewest.trials * (protocol->participants / protocol->group_count);
    if (section == protocol->main &&
        total < (fewest.trials > 1 ? LEAST_TRIALS : LEAST_SINGLE_TRIALS))
        protocol_warn(protocol, WARNING_FEW_TRIALS, section->where,
                      "the cell (%s) has %d trial%s from each participant and %d in all, too few "
                      "for a steady mean. Add repetitions, rows or participants.",
                      arena_take(review->arena, protocol_variant_name(protocol, fewest.variant)),
                      fewest.trials, fewest.trials == 1 ? "" : "s", (int)total);
    if (poorest.scenes < LEAST_SCENES)
        protocol_warn(
            protocol, WARNING_FEW_SCENES, section->where,
            "%s has only %d scene%s%s, so a result may hold for %s alone. Use at least %d: add %s.",
            name, poorest.scenes, poorest.scenes == 1 ? "" : "s",
            section == protocol->main && protocol->factor_count ? " in a condition" : "",
            poorest.scenes == 1 ? "that one" : "those", LEAST_SCENES,
            seed_matters(poorest.variant) ? "repetitions" : "rows with other files or seeds");
}

void review_counts(Review *review) {
    const Protocol *protocol = review->protocol;
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        const GPtrArray *tasks = review_tasks(review, section);
        for (guint j = 0; j < tasks->len; j++) {
            const GPtrArray *variants = tasks->pdata[j];
            const Task *task = ((const Variant *)variants->pdata[0])->task;
            const char *name = review_task_name(review, section, task);
            check_practice(review, variants, name);
            // Outside the design, what is only watched or rated is an example, not a test.
            if (section == protocol->main || !task->declared ||
                *settings_text(((const Variant *)variants->pdata[0])->settings, "truth"))
                check_cells(review, section, variants, name);
        }
    }
    for (int i = 0; i < protocol->staircase_count; i++)
        if (protocol->staircases[i].trials < LEAST_STAIRCASE_TRIALS)
            protocol_warn(protocol, WARNING_FEW_TRIALS, protocol->staircases[i].where,
                          "the staircase \"%s\" has at most %d trials, too few to settle on a "
                          "threshold. Give it %d or more.",
                          protocol->staircases[i].name, protocol->staircases[i].trials,
                          LEAST_STAIRCASE_TRIALS);
}
