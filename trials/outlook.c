#include "trials/outlook.h"

typedef struct {
    OutlookFilter wanted;
    GArray *prospects;
    GHashTable *seen;
} Outlook;

static void prospect_clear(void *prospect) {
    settings_free(((Prospect *)prospect)->settings);
}

static Outlook outlook_start(OutlookFilter wanted) {
    Outlook outlook = {wanted, g_array_new(FALSE, FALSE, sizeof(Prospect)),
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_array_set_clear_func(outlook.prospects, prospect_clear);
    return outlook;
}

static GArray *outlook_finish(Outlook *outlook) {
    g_hash_table_unref(outlook->seen);
    return outlook->prospects;
}

// Notes the trial that would be next, were the participant to stand there.
static void suppose(Outlook *outlook, const Progress *progress) {
    const Variant *variant = progress_variant(progress);
    if (!outlook->wanted(variant->settings))
        return;
    Prospect prospect = {variant, progress_settings(progress)};
    g_autofree char *lines = settings_to_lines(prospect.settings);
    if (g_hash_table_add(outlook->seen, g_strconcat(variant->task->name, "\n", lines, NULL)))
        g_array_append_val(outlook->prospects, prospect);
    else
        prospect_clear(&prospect);
}

// Which scene goes with which variant depends on how long earlier practice went on. `slack` is how
// many more scenes that may have used than it has so far.
static void suppose_practice(Outlook *outlook, Progress supposed, int *slack) {
    const Settings *settings = progress_step(&supposed)->variant->settings;
    int used = supposed.practice_scenes;
    int left = training_most_trials(settings) - supposed.training.trials;
    for (int i = 0; i < left; i++, supposed.training.trials++) {
        int pool = settings_integer(progress_variant(&supposed)->settings, "training.scenes");
        for (int extra = 0; extra <= *slack && extra < pool; extra++) {
            supposed.practice_scenes = used + i + extra;
            suppose(outlook, &supposed);
        }
    }
    *slack += MAX(left, 0);
}

static void add_track(GArray *tracks, Track track) {
    for (guint i = 0; i < tracks->len; i++) {
        const Track *other = &g_array_index(tracks, Track, i);
        if (other->value == track.value && other->streak == track.streak &&
            other->direction == track.direction && other->reversals == track.reversals)
            return;
    }
    g_array_append_val(tracks, track);
}

// `reached` holds every state that the staircase may be in by now, and moves on by one trial.
static void suppose_staircase(Outlook *outlook, const Progress *supposed, GHashTable *reached) {
    const Variant *variant = progress_variant(supposed);
    Track *track = progress_track(supposed, variant);
    const GArray *before = g_hash_table_lookup(reached, variant);
    GArray *after = g_array_new(FALSE, FALSE, sizeof(Track));
    for (guint i = 0; i < (before ? before->len : 1); i++) {
        if (before)
            *track = g_array_index(before, Track, i);
        if (track_finished(track))
            continue;
        suppose(outlook, supposed);
        for (int right = 0; right < 2; right++) {
            Track next = *track;
            track_record(&next, right);
            add_track(after, next);
        }
    }
    g_hash_table_insert(reached, (gpointer)variant, after);
}

// An interruption ends a run, so only the first step can be one that needs a fresh scene.
static void look_ahead(Outlook *outlook, const Progress *progress) {
    g_autofree Track *tracks =
        g_memdup2(progress->tracks, progress->protocol->main->variant_count * sizeof(Track));
    g_autoptr(GHashTable) reached =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    Progress supposed = *progress;
    supposed.tracks = tracks;
    int slack = 0;
    for (const Step *step; (step = progress_step(&supposed)); supposed.step++) {
        if (step->kind == STEP_TRAINING)
            suppose_practice(outlook, supposed, &slack);
        else if (step->kind == STEP_TRIAL && !step->variant->staircase)
            suppose(outlook, &supposed);
        else if (step->kind == STEP_TRIAL && outlook->wanted(step->variant->settings))
            suppose_staircase(outlook, &supposed, reached);
        supposed.training = (Training){0};
        supposed.interrupted = false;
    }
}

GArray *outlook_of_run(const Progress *progress, OutlookFilter wanted) {
    Outlook outlook = outlook_start(wanted);
    look_ahead(&outlook, progress);
    return outlook_finish(&outlook);
}

static bool any_wanted(const Protocol *protocol, OutlookFilter wanted) {
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++)
            if (wanted(section->variants[j].settings))
                return true;
    }
    return false;
}

GArray *outlook_of_study(const Protocol *protocol, int slots, OutlookFilter wanted) {
    Outlook outlook = outlook_start(wanted);
    bool worthwhile = any_wanted(protocol, wanted); // there may be very many slots
    for (int slot = 1; worthwhile && slot <= slots; slot++) {
        g_autoptr(Progress) progress = progress_new(protocol, slot, &(History){0}, true);
        look_ahead(&outlook, progress);
    }
    return outlook_finish(&outlook);
}
