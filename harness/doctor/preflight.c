#include "harness/doctor/preflight.h"

#include "base/platform/signals.h"
#include "harness/doctor/exact.h"
#include "harness/study/rehearsal.h"
#include "harness/study/samples.h"
#include "harness/window/eyes.h"
#include "shaders/gl/health.h"
#include "trials/session/upcoming.h"

// The settings that choose between shaders.
static const char *const techniques[] = {"scenario",     "camera",  "shading", "occlusion",
                                         "antialiasing", "effects", "stereo"};

typedef struct {
    Renderer *renderer;
    const Protocol *protocol;
    const Viewing *viewing;
    SpecimenSet *specimens; // NULL to compare nothing
    GHashTable *done;       // conditions of the study, techniques and specimens
} Preflight;

static bool is_new(Preflight *preflight, char *key) {
    return g_hash_table_add(preflight->done, key);
}

// The first listed condition that has this value, in this scenario if there is such a one.
static const char *find_specimen(const SpecimenSet *specimens, const char *scenario,
                                 const char *word) {
    const char *found = NULL;
    for (char **condition = specimens->conditions; *condition; condition++) {
        g_auto(GStrv) words = g_strsplit(*condition, " ", -1);
        if (!g_strv_contains((const char *const *)words, word))
            continue;
        if (g_strv_contains((const char *const *)words, scenario))
            return *condition;
        found = found ? found : *condition;
    }
    return found;
}

static bool compare_techniques(Preflight *preflight, const Settings *settings, GError **error) {
    g_autoptr(Settings) plain = settings_new(preflight->specimens->registry);
    g_autofree char *scenario = g_strconcat("scenario=", settings_text(settings, "scenario"), NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(techniques); i++) {
        // The camera's specimen stands for all defaults.
        if (!g_str_equal(techniques[i], "camera") &&
            settings_is(settings, techniques[i], settings_text(plain, techniques[i])))
            continue;
        g_auto(GStrv) values = g_strsplit(settings_text(settings, techniques[i]), ",", -1);
        for (char **value = values; *value; value++) {
            g_autofree char *word = g_strconcat(techniques[i], "=", g_strstrip(*value), NULL);
            const char *specimen = find_specimen(preflight->specimens, scenario, word);
            g_autoptr(GError) cause = NULL;
            if (specimen && is_new(preflight, g_strdup(specimen)) &&
                !specimen_check(preflight->specimens, specimen, &cause))
                return fail_system(error,
                                   "this machine draws %s wrongly: %s `sightline doctor` says "
                                   "more; --trust-driver runs all the same.",
                                   word, cause->message);
        }
    }
    return true;
}

static bool draws_rightly(Preflight *preflight, const Presentation *shown, GError **error) {
    Frame frame = presentation_first_frame(shown);
    compositor_render(shown->compositor, &frame);
    renderer_finish(preflight->renderer);
    if (!gl_check(error))
        return false;
    const Scene *scene = shown->trial->scene;
    for (int i = 0; preflight->specimens && i < scene->pane_count; i++)
        if (scene->panes[i].settings &&
            !compare_techniques(preflight, scene->panes[i].settings, error))
            return false;
    return !preflight->specimens || compare_techniques(preflight, shown->trial->settings, error);
}

static bool try_trial(Preflight *preflight, UpcomingTrial *upcoming, GError **error) {
    const Viewing *viewing = preflight->viewing;
    viewing_fit(upcoming->settings, viewing);
    Size size = eye_size(viewing_format(viewing, upcoming->settings), viewing->window);
    g_autoptr(GError) cause = NULL;
    g_autoptr(Trial) trial = NULL;
    g_autoptr(Presentation) shown =
        rehearsal_load(preflight->renderer, preflight->protocol, upcoming, size, &trial, &cause);
    if (!shown)
        return rehearsal_judge(preflight->protocol, upcoming, cause, error);
    if (draws_rightly(preflight, shown, error))
        return true;
    g_autofree char *name = protocol_variant_name(preflight->protocol, upcoming->variant);
    g_prefix_error(error, "the session has not begun, since in %s, ", name);
    return false;
}

static char *condition_key(const UpcomingTrial *upcoming) {
    GString *key = g_string_new(NULL);
    g_string_printf(key, "%s\n%d", upcoming->variant->task->name, upcoming->variant->condition);
    for (size_t i = 0; i < G_N_ELEMENTS(techniques); i++)
        g_string_append_printf(key, "\n%s", settings_text(upcoming->settings, techniques[i]));
    return g_string_free(key, FALSE);
}

bool preflight_run(Window *window, const Protocol *protocol, const Progress *progress,
                   const Viewing *viewing, bool compare, GError **error) {
    g_autoptr(SpecimenSet) specimens =
        compare ? specimens_new(window_renderer(window), error) : NULL;
    if (compare && !specimens)
        return false;
    g_autoptr(GError) cause = NULL;
    if (compare && !exact_check_rays(specimens, &cause))
        return fail_system(error,
                           "the session has not begun, since this machine draws wrongly: %s "
                           "`sightline doctor` says more; --trust-driver runs all the same.",
                           cause->message);
    g_autoptr(GHashTable) done = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Preflight preflight = {window_renderer(window), protocol, viewing, specimens, done};
    // The likeliest to be refused come first, and each stands for its condition.
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *trials = rehearsal_trials_of_run(arena, progress);
    guint rehearsed = trials->len;
    g_autoptr(GArray) others = upcoming_of_run(progress, samples_all);
    for (guint i = 0; i < others->len; i++)
        g_ptr_array_add(trials, &g_array_index(others, UpcomingTrial, i));
    for (guint i = 0; i < trials->len && !signals_stop_requested(); i++)
        if ((is_new(&preflight, condition_key(trials->pdata[i])) || i < rehearsed) &&
            !try_trial(&preflight, trials->pdata[i], error))
            return false;
    return true;
}
