#include "harness/study/precompute.h"

#include "base/io/progress_bar.h"
#include "base/platform/signals.h"
#include "scenarios/composition.h"
#include "scenarios/image/raster.h"
#include "shaders/bake_units.h"
#include "trials/session/scene_search.h"
#include "trials/session/upcoming.h"

typedef struct {
    ProgressBar bar;
    double start, share; // of the unit in hand
    GHashTable *keys;    // of those done, which trials often share
} Meter;

static bool report(void *data, double fraction) {
    Meter *meter = data;
    progress_bar_show(&meter->bar, meter->start + meter->share * fraction);
    return !signals_stop_requested();
}

static bool reads_file(const Settings *settings) {
    return shading_is_baked(settings) && *settings_text(settings, "bake.file");
}

// Whoever has to bake a file again needs to know for which scene.
static bool fail_in_trial(const Protocol *protocol, const Variant *variant,
                          const Settings *settings, GError **error) {
    if (!reads_file(settings))
        return false;
    g_autoptr(GError) cause = g_steal_pointer(error);
    g_autofree char *name = protocol_variant_name(protocol, variant);
    error_report(error, (ErrorCode)cause->code, settings_location(settings, "bake.file"),
                 "bake.file %s (In %s, seed %s.)", cause->message, name,
                 settings_text(settings, "seed"));
    return false;
}

static bool bake_pane(const Pane *pane, const Protocol *protocol, const Variant *variant,
                      Meter *meter, Precomputed *result, GError **error) {
    g_autoptr(GArray) units = bake_units_shown(pane->scene);
    BakeStore bake_store = {.must_keep = true, .report = report, .data = meter};
    meter->share /= MAX(units->len, 1);
    for (guint i = 0; i < units->len; i++, meter->start += meter->share) {
        BakeSummary summary;
        if (!bake_unit(&bake_store, g_array_index(units, BakeUnit, i), pane->settings, &summary,
                       error))
            return fail_in_trial(protocol, variant, pane->settings, error);
        if (!summary.empty &&
            g_hash_table_add(meter->keys, g_bytes_new(&bake_store.last, sizeof bake_store.last)))
            *(bake_store.baked ? &result->baked : &result->found) += 1;
    }
    return true;
}

static bool bake_upcoming(const UpcomingTrial *upcoming, const Protocol *protocol, Meter *meter,
                          Precomputed *result, GError **error) {
    if (signals_stop_requested())
        return fail_system(error, "stopped. Run the same command to resume.");
    g_autoptr(Trial) trial =
        trial_or_substitute(protocol, upcoming->variant, upcoming->settings, error);
    if (!trial)
        return false;
    int composed = composition_count(trial->scene), count = MAX(composed, 1);
    const Pane whole = {trial->scene, .settings = trial->settings};
    const Pane *panes = composed > 0 ? trial->scene->panes : &whole;
    double share = meter->share / count;
    for (int i = 0; i < count; i++) {
        meter->share = share;
        if (shading_is_baked(panes[i].settings) && !scene_raster(panes[i].scene) &&
            !bake_pane(&panes[i], protocol, upcoming->variant, meter, result, error))
            return false;
    }
    return true;
}

// A scene whose light cannot be compressed as asked gives way to the one that the run will take.
static bool bake_or_replace(const UpcomingTrial *planned, const Protocol *protocol, Meter *meter,
                            Precomputed *result, GError **error) {
    Meter before = *meter;
    for (SceneSearch search = {0};; meter->start = before.start, meter->share = before.share) {
        g_autoptr(Settings) settings = scene_search_settings(&search, protocol, planned->settings);
        g_autoptr(GError) cause = NULL;
        if (bake_upcoming(&(UpcomingTrial){planned->variant, settings}, protocol, meter, result,
                          &cause))
            return true;
        if (!settings_changed(settings, "bake.compression") || reads_file(settings) ||
            !scene_search_goes_on(&search, planned->variant, planned->settings, cause)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
    }
}

static bool bake_all(const GArray *trials, const Protocol *protocol, Precomputed *result,
                     GError **error) {
    *result = (Precomputed){(int)trials->len};
    g_autoptr(GHashTable) keys =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    Meter meter = {{"Baking light"}, .keys = keys};
    bool done = true;
    for (guint i = 0; done && i < trials->len; i++) {
        meter.share = 1.0 / trials->len;
        meter.start = i * meter.share;
        done = bake_or_replace(&g_array_index(trials, UpcomingTrial, i), protocol, &meter, result,
                               error);
    }
    if (done && result->baked) {
        progress_bar_show(&meter.bar, 1);
        store_tidy();
    }
    progress_bar_end(&meter.bar);
    return done;
}

bool precompute_run(Progress *progress, GError **error) {
    // The session too goes back to the planned scene, if bake.file lacks the fresh one.
    if (progress->interrupted) {
        g_autoptr(GArray) given = upcoming_of_run(progress, reads_file);
        progress->interrupted = bake_all(given, progress->protocol, &(Precomputed){0}, NULL);
    }
    g_autoptr(GArray) trials = upcoming_of_run(progress, shading_is_baked);
    return bake_all(trials, progress->protocol, &(Precomputed){0}, error);
}

bool precompute_study(const Protocol *protocol, int slots, Precomputed *result, GError **error) {
    g_autoptr(GArray) trials = upcoming_of_study(protocol, slots, shading_is_baked);
    return bake_all(trials, protocol, result, error);
}

bool precompute_check_files(const Protocol *protocol, GError **error) {
    g_autoptr(GArray) trials = upcoming_of_study(protocol, protocol->participants, reads_file);
    return bake_all(trials, protocol, &(Precomputed){0}, error);
}
