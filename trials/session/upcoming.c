#include "trials/session/upcoming.h"

#include "trials/tasks/stimuli.h"

#include <math.h>

// Unequal or logarithmic steps seldom meet again, so their states are not all followed.
enum {
    MOST_UNEVEN_STATES = 256
};

typedef struct {
    UpcomingFilter wanted;
    GArray *trials;
    GHashTable *seen;
} UpcomingTrials;

static bool is_wanted(const Variant *variant, UpcomingFilter wanted) {
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, variant->task, variant->settings);
    bool any = false;
    for (int i = 0; i < panes.count; i++)
        any |= wanted(panes.places[i].settings);
    return any;
}

static void upcoming_trial_clear(void *upcoming_trial) {
    settings_free(((UpcomingTrial *)upcoming_trial)->settings);
}

// Notes the trial that would be next, were the participant to stand there.
static void suppose(UpcomingTrials *upcoming, const Progress *progress) {
    const Variant *variant = progress_variant(progress);
    if (!is_wanted(variant, upcoming->wanted))
        return;
    UpcomingTrial upcoming_trial = {variant, progress_settings(progress)};
    g_autofree char *lines = settings_to_lines(upcoming_trial.settings);
    if (g_hash_table_add(upcoming->seen, g_strconcat(variant->task->name, "\n", lines, NULL)))
        g_array_append_val(upcoming->trials, upcoming_trial);
    else
        upcoming_trial_clear(&upcoming_trial);
}

// Which scene and which row of a practice list come depends on how long earlier practice went on.
// `slack` is how many more trials that may have had than it has so far. Those of the same task, in
// `task_slack`, move the list on as well as the scenes.
static void suppose_practice(UpcomingTrials *upcoming, Progress supposed, int *slack,
                             GHashTable *task_slack) {
    const Step *step = progress_step(&supposed);
    gpointer task = (gpointer)step->variant->task;
    int used = supposed.practice_scenes,
        own = GPOINTER_TO_INT(g_hash_table_lookup(task_slack, task));
    int left = MAX(training_most_trials(step->variant->settings) - supposed.training.trials, 0);
    int rows_on = step_has_practice_list(step) ? own : 0;
    int period =
        (int)step->variants->len * settings_integer(step->variant->settings, "training.scenes");
    for (int i = 0; i < left + MIN(rows_on, period); i++, supposed.training.trials++) {
        int pool = settings_integer(progress_variant(&supposed)->settings, "training.scenes");
        for (int extra = 0; extra <= *slack - rows_on && extra < pool; extra++) {
            supposed.practice_scenes = used + i + extra;
            suppose(upcoming, &supposed);
        }
    }
    *slack += left;
    g_hash_table_insert(task_slack, task, GINT_TO_POINTER(own + left));
}

static void add_track(GArray *tracks, Track track) {
    if (tracks->len >= MOST_UNEVEN_STATES &&
        (track.staircase->method != STAIRCASE_UP_DOWN || track.staircase->logarithmic))
        return;
    for (guint i = 0; i < tracks->len; i++) {
        const Track *other = &g_array_index(tracks, Track, i);
        if (other->position == track.position && other->streak == track.streak &&
            other->direction == track.direction && other->reversals == track.reversals)
            return;
    }
    g_array_append_val(tracks, track);
}

// Its next level is known, and after that it may come to any.
static void suppose_quest(UpcomingTrials *upcoming, const Progress *supposed, GHashTable *reached) {
    const Variant *variant = progress_variant(supposed);
    const Quest *quest = variant->staircase->quest;
    if (g_hash_table_insert(reached, (gpointer)variant, g_array_new(FALSE, FALSE, 1))) {
        suppose(upcoming, supposed);
        return;
    }
    for (int i = 0; i < quest->level_count; i++) {
        progress_track(supposed, variant)->value =
            staircase_value(variant->staircase, quest->levels[i]);
        suppose(upcoming, supposed);
    }
}

// `reached` holds every state that the staircase may be in by now, and moves on by one trial.
static void suppose_staircase(UpcomingTrials *upcoming, const Progress *supposed,
                              GHashTable *reached) {
    const Variant *variant = progress_variant(supposed);
    Track *track = progress_track(supposed, variant);
    const GArray *before = g_hash_table_lookup(reached, variant);
    GArray *after = g_array_new(FALSE, FALSE, sizeof(Track));
    for (guint i = 0; i < (before ? before->len : 1); i++) {
        if (before)
            *track = g_array_index(before, Track, i);
        if (track_finished(track))
            continue;
        suppose(upcoming, supposed);
        for (int right = 0; right < 2; right++) {
            Track next = *track;
            track_record(&next, NAN, right);
            add_track(after, next);
        }
    }
    g_hash_table_insert(reached, (gpointer)variant, after);
}

// An interruption ends a run, so only the first step can be one that needs a fresh scene.
static void look_ahead(UpcomingTrials *upcoming, const Progress *progress) {
    g_autofree Track *tracks =
        g_memdup2(progress->tracks, progress->protocol->main->variant_count * sizeof(Track));
    g_autoptr(GHashTable) reached =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    Progress supposed = *progress;
    supposed.tracks = tracks;
    int slack = 0;
    g_autoptr(GHashTable) task_slack = g_hash_table_new(NULL, NULL);
    for (const Step *step; (step = progress_step(&supposed)); supposed.step++) {
        if (step->kind == STEP_TRAINING)
            suppose_practice(upcoming, supposed, &slack, task_slack);
        else if (step->kind == STEP_TRIAL && !step->variant->staircase)
            suppose(upcoming, &supposed);
        else if (step->kind == STEP_TRIAL && is_wanted(step->variant, upcoming->wanted))
            (step->variant->staircase->quest ? suppose_quest
                                             : suppose_staircase)(upcoming, &supposed, reached);
        supposed.training = (Training){0};
        supposed.interrupted = false;
    }
}

// Looks ahead from `progress`, unless that is NULL, and from the start of the first `slots`.
static GArray *gather(const Protocol *protocol, const Progress *progress, int slots,
                      UpcomingFilter wanted) {
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    UpcomingTrials upcoming = {wanted, g_array_new(FALSE, FALSE, sizeof(UpcomingTrial)), seen};
    g_array_set_clear_func(upcoming.trials, upcoming_trial_clear);
    if (progress)
        look_ahead(&upcoming, progress);
    for (int slot = 1; slot <= slots; slot++) {
        g_autoptr(Progress) start = progress_new(protocol, slot, &(History){0}, true);
        look_ahead(&upcoming, start);
    }
    return upcoming.trials;
}

GArray *upcoming_of_run(const Progress *progress, UpcomingFilter wanted) {
    return gather(progress->protocol, progress, 0, wanted);
}

// There may be very many slots, so first see whether any variant is wanted.
GArray *upcoming_of_study(const Protocol *protocol, int slots, UpcomingFilter wanted) {
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++)
            if (is_wanted(&section->variants[j], wanted))
                return gather(protocol, NULL, slots, wanted);
    }
    return gather(protocol, NULL, 0, wanted);
}
