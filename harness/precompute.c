#include "harness/precompute.h"

#include "harness/console.h"
#include "shaders/shading/baking/portions.h"
#include "trials/substitution.h"

// A trial that may come up.
typedef struct {
    const Variant *variant;
    Settings *settings;
} Prospect;

typedef struct {
    GArray *prospects;
    GHashTable *seen;
} Outlook;

static void prospect_clear(void *prospect) {
    settings_free(((Prospect *)prospect)->settings);
}

static Outlook outlook_start(void) {
    Outlook outlook = {g_array_new(FALSE, FALSE, sizeof(Prospect)),
                       g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_array_set_clear_func(outlook.prospects, prospect_clear);
    return outlook;
}

// Notes the trial that would be next, were the participant to stand there.
static void suppose(Outlook *outlook, const Progress *progress) {
    const Variant *variant = progress_variant(progress);
    if (!shading_is_baked(variant->settings))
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
    int limit = settings_integer(settings, "training.trials"), used = supposed.practice_scenes;
    int left = (limit ? limit : MOST_PRACTICE_TRIALS) - supposed.training.trials;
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
        else if (step->kind == STEP_TRIAL && shading_is_baked(step->variant->settings))
            suppose_staircase(outlook, &supposed, reached);
        supposed.training = (Training){0};
        supposed.interrupted = false;
    }
}

typedef struct {
    ProgressBar bar;
    double start, share; // of the portion in hand
    GHashTable *keys;    // of those done, which trials often share
} Meter;

static bool report(void *data, double fraction) {
    Meter *meter = data;
    progress_bar_show(&meter->bar, meter->start + meter->share * fraction);
    return !console_stop_requested();
}

static bool bake_prospect(const Prospect *prospect, const Protocol *protocol, Meter *meter,
                          Precomputed *result, GError **error) {
    if (console_stop_requested())
        return fail_system(error, "stopped. Run the same command to resume.");
    g_autoptr(Problem) problem =
        problem_or_substitute(protocol, prospect->variant, prospect->settings, error);
    if (!problem)
        return false;
    g_autoptr(GArray) portions = portions_shown(problem->scene);
    Bakery bakery = {.must_keep = true, .report = report, .data = meter};
    meter->share /= MAX(portions->len, 1);
    for (guint i = 0; i < portions->len; i++, meter->start += meter->share) {
        BakeSummary summary;
        if (!portion_bake(&bakery, g_array_index(portions, Portion, i), problem->settings, &summary,
                          error))
            return false;
        if (!summary.empty &&
            g_hash_table_add(meter->keys, g_bytes_new(&bakery.last, sizeof bakery.last)))
            *(bakery.baked ? &result->baked : &result->found) += 1;
    }
    return true;
}

// Ends the outlook.
static bool bake_all(Outlook *outlook, const Protocol *protocol, Precomputed *result,
                     GError **error) {
    g_autoptr(GArray) prospects = outlook->prospects;
    g_hash_table_unref(outlook->seen);
    *result = (Precomputed){(int)prospects->len};
    g_autoptr(GHashTable) keys =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Meter meter = {{"Baking light"}, .keys = keys};
    bool done = true;
    for (guint i = 0; done && i < prospects->len; i++) {
        meter.share = 1.0 / prospects->len;
        meter.start = i * meter.share;
        done =
            bake_prospect(&g_array_index(prospects, Prospect, i), protocol, &meter, result, error);
    }
    if (done && result->baked) {
        progress_bar_show(&meter.bar, 1);
        store_tidy();
    }
    progress_bar_end(&meter.bar);
    return done;
}

bool precompute_run(const Progress *progress, Precomputed *result, GError **error) {
    Outlook outlook = outlook_start();
    look_ahead(&outlook, progress);
    return bake_all(&outlook, progress->protocol, result ? result : &(Precomputed){0}, error);
}

bool precompute_study(const Protocol *protocol, int slots, Precomputed *result, GError **error) {
    Outlook outlook = outlook_start();
    for (int slot = 1; slot <= slots; slot++) {
        Progress *progress = progress_new(protocol, slot, &(History){0}, true);
        look_ahead(&outlook, progress);
        progress_free(progress);
    }
    return bake_all(&outlook, protocol, result, error);
}
