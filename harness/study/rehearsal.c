#include "harness/study/rehearsal.h"

#include "base/command.h"
#include "base/settings/capabilities.h"
#include "harness/study/samples.h"
#include "harness/window/offscreen.h"
#include "shaders/bake_units.h"
#include "trials/tasks/stimuli.h"

// Once a scene has failed, `check` wants this many of the next to load. A run tries many more.
enum {
    SCENES_TRIED = 16,
    SCENES_WANTED = 2,
    LEVELS_LOADED = 3
};
static const Size small_window = {640, 480};

static Presentation *load(Renderer *renderer, const Protocol *protocol,
                          const UpcomingTrial *upcoming, const SceneSearch *search, Size size,
                          Trial **trial, GError **error) {
    g_autoptr(Settings) settings = scene_search_settings(search, protocol, upcoming->settings);
    g_clear_pointer(trial, trial_free);
    *trial = trial_or_substitute(protocol, upcoming->variant, settings, error);
    return *trial ? presentation_new(renderer, *trial, size, error) : NULL;
}

Presentation *rehearsal_load(Renderer *renderer, const Protocol *protocol,
                             const UpcomingTrial *upcoming, Size size, Trial **trial,
                             GError **error) {
    for (SceneSearch search = {0};;) {
        g_autoptr(GError) cause = NULL;
        Presentation *shown = load(renderer, protocol, upcoming, &search, size, trial, &cause);
        if (shown)
            return shown;
        if (!*trial ||
            !scene_search_goes_on(&search, upcoming->variant, upcoming->settings, cause)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return NULL;
        }
    }
}

static bool fail_in(const Protocol *protocol, const UpcomingTrial *upcoming, const GError *cause,
                    GError **error) {
    const Variant *variant = upcoming->variant;
    g_autoptr(GString) name = g_string_new(NULL);
    g_autofree char *cell = protocol_variant_name(protocol, variant);
    if (variant->list)
        g_string_append_printf(name, ", row %d", variant->row + 1);
    if (variant->staircase)
        g_string_append_printf(name, ", where the staircase \"%s\" comes to %s",
                               variant->staircase->name,
                               settings_text(upcoming->settings, variant->staircase->setting));
    bool located = g_str_has_prefix(cause->message, protocol->path);
    error_report(error, (ErrorCode)cause->code, located ? NOWHERE : IN_FILE(protocol->path),
                 "%s (In %s%s.)", cause->message, cell, name->str);
    return false;
}

// Pictures and clips have been read already, and depend on no seed.
static bool has_scene(const Settings *settings) {
    return !settings_capable(settings, "scenario", MAKES_RASTER);
}

// Baking is slow, and by itself refuses nothing.
static bool is_worth_loading(const Settings *settings) {
    if (!has_scene(settings))
        return false;
    return !shading_is_baked(settings) || settings_boolean(settings, "light.match_luminance") ||
           settings_changed(settings, "bake.compression") ||
           settings_capable(settings, "camera", BENDS_RAYS);
}

static bool has_pane_worth_loading(const UpcomingTrial *upcoming) {
    g_autoptr(Arena) arena = arena_new();
    DeclaredPanes panes = stimuli_list(arena, upcoming->variant->task, upcoming->settings);
    for (int i = 0; i < panes.count; i++)
        if (is_worth_loading(panes.places[i].settings))
            return true;
    return false;
}

static bool loads(Renderer *renderer, const Protocol *protocol, const UpcomingTrial *upcoming,
                  const SceneSearch *search, bool *set_up, GError **error) {
    g_autoptr(Trial) trial = NULL;
    g_autoptr(Presentation) shown =
        load(renderer, protocol, upcoming, search, small_window, &trial, error);
    *set_up = trial != NULL;
    return shown != NULL;
}

static bool check_loading(Renderer *renderer, const Protocol *protocol,
                          const UpcomingTrial *upcoming, GError **error) {
    SceneSearch search = {0};
    g_autoptr(GError) cause = NULL;
    bool set_up = false;
    if (loads(renderer, protocol, upcoming, &search, &set_up, &cause))
        return true;
    int loaded = 0;
    if (set_up && scene_search_goes_on(&search, upcoming->variant, upcoming->settings, cause))
        for (; search.tries <= SCENES_TRIED && loaded < SCENES_WANTED; search.tries++)
            loaded += loads(renderer, protocol, upcoming, &search, &set_up, NULL);
    if (loaded < SCENES_WANTED)
        return fail_in(protocol, upcoming, cause, error);
    command_say("note: some scenes cannot be shown, and a run takes others in their place: %s",
                cause->message);
    return true;
}

static bool check_set_up(const Protocol *protocol, const UpcomingTrial *upcoming, GError **error) {
    g_autoptr(GError) cause = NULL;
    g_autoptr(Trial) trial =
        renderer_check(upcoming->settings, &cause)
            ? trial_or_substitute(protocol, upcoming->variant, upcoming->settings, &cause)
            : NULL;
    return trial || fail_in(protocol, upcoming, cause, error);
}

// A variant's other sides and answers need only be set up.
static bool is_first_of_its_scene(GHashTable *loaded, const UpcomingTrial *upcoming) {
    bool named = settings_given(upcoming->variant->settings, "seed");
    return g_hash_table_add(
        loaded, g_strdup_printf("%p %s", (const void *)upcoming->variant,
                                named ? settings_text(upcoming->settings, "seed") : ""));
}

bool rehearsal_of_study(const Protocol *protocol, GError **error) {
    g_autoptr(GArray) samples = samples_of_study(protocol, has_scene);
    g_autoptr(GPtrArray) levels = samples_spread(samples, LEVELS_LOADED);
    g_autoptr(GHashTable) loaded = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(Offscreen) offscreen = samples->len ? offscreen_open(NULL) : NULL;
    for (guint i = 0; i < samples->len; i++) {
        const UpcomingTrial *upcoming = &g_array_index(samples, UpcomingTrial, i);
        bool load = offscreen && has_pane_worth_loading(upcoming) &&
                    (upcoming->variant->staircase ? g_ptr_array_find(levels, upcoming, NULL)
                                                  : is_first_of_its_scene(loaded, upcoming));
        if (!(load ? check_loading(offscreen_renderer(offscreen), protocol, upcoming, error)
                   : check_set_up(protocol, upcoming, error)))
            return false;
    }
    return true;
}

GPtrArray *rehearsal_trials_of_run(Arena *arena, const Progress *progress) {
    GArray *samples = arena_keep(arena, samples_of_run(progress, is_worth_loading),
                                 (GDestroyNotify)g_array_unref);
    return arena_keep(arena, samples_spread(samples, 2), (GDestroyNotify)g_ptr_array_unref);
}

bool rehearsal_judge(const Protocol *protocol, const UpcomingTrial *upcoming, const GError *cause,
                     GError **error) {
    // The release ran a staircase that never came to such a level.
    if (!upcoming->variant->staircase || settings_integer(upcoming->settings, EDITION_SETTING) != 1)
        return fail_in(protocol, upcoming, cause, error);
    command_say("warning: the run may stop at an end of the staircase \"%s\": %s",
                upcoming->variant->staircase->name, cause->message);
    return true;
}
