#include "trials/design/attainable.h"

#include "base/text.h"
#include "trials/design/counterbalance.h"
#include "trials/design/warnings.h"

#include <math.h>

enum {
    SCENES_SAMPLED = 6,
    // A run tries a hundred scenes for one that will do, which is nearly certain at this rate.
    HITS_NEEDED = 4,
    HITS_AT_ONCE = 2, // from the first, which says as much
    MOST_SCENES_TRIED = 40,
    STAIRCASE_PROBES = 9
};

typedef struct {
    int scenes, misses;
    const char *setting; // that was missed
    double least, most;  // of what was shown instead
    bool refused;
} SceneSample;

static SceneSample sample_scenes(const Protocol *protocol, const Variant *variant,
                                 Settings *settings) {
    bool replaces = settings_is(settings, "trial.approximation", "replace");
    bool fixed = settings_given(variant->settings, "seed");
    int most = fixed ? 1 : replaces ? MOST_SCENES_TRIED : SCENES_SAMPLED;
    int needed = fixed ? 1 : replaces ? HITS_NEEDED : SCENES_SAMPLED;
    SceneSample sample = {.least = INFINITY, .most = -INFINITY};
    for (int i = 0; i < most && sample.scenes - sample.misses < needed; i++) {
        if (!fixed)
            settings_put(settings, "seed",
                         number_text(scene_seed(protocol, SCENE_MEASURED, i)).text);
        g_autoptr(Trial) trial =
            trial_new(variant->task, protocol->responses, settings, protocol->strings, NULL);
        ShownValue worst;
        sample.scenes += trial != NULL;
        if (trial && shown_miss(&trial->shown, settings, &worst) > 0) {
            sample.misses++;
            sample.setting = worst.setting;
            sample.least = fmin(sample.least, worst.value);
            sample.most = fmax(sample.most, worst.value);
        }
        if (replaces && i + 1 == HITS_AT_ONCE && sample.scenes - sample.misses == HITS_AT_ONCE)
            break;
    }
    sample.refused = replaces && sample.misses && sample.scenes - sample.misses < needed;
    if (replaces && !sample.refused)
        sample.misses = 0; // those scenes will be replaced
    return sample;
}

static NumberText briefly(double number) {
    NumberText result;
    g_ascii_formatd(result.text, sizeof result.text, "%.3g", number);
    return result;
}

// The value that `step` of the probes lead to, from the start towards one end.
static double probe_value(const Staircase *staircase, int side, int step) {
    const int steps = STAIRCASE_PROBES / 2;
    double start = staircase_position(staircase, staircase->start);
    double end = staircase_position(staircase, staircase_reach(staircase, side));
    return staircase_value(staircase, start + (end - start) * step / steps);
}

// `remedy` may be NULL.
static bool complain(const Protocol *protocol, const Variant *variant, const Settings *settings,
                     SceneSample sample, const char *remedy, GError **error) {
    const Staircase *staircase = variant->staircase;
    bool driven = staircase && g_str_equal(staircase->setting, sample.setting);
    g_autoptr(GString) text = g_string_new(NULL);
    if (driven)
        g_string_printf(text, "the staircase \"%s\" can ask for ", staircase->name);
    g_string_append_printf(
        text, "%s %s%s, but %d of %d scenes tried miss that by more than %s%%: they show %s",
        sample.setting, driven ? "" : "is ",
        briefly(settings_number(settings, sample.setting)).text, sample.misses, sample.scenes,
        number_text(100 * settings_number(settings, "trial.tolerance")).text,
        briefly(sample.least).text);
    if (!g_str_equal(briefly(sample.least).text, briefly(sample.most).text))
        g_string_append_printf(text, " to %s", briefly(sample.most).text);
    g_string_append_printf(text, ". %s, use a richer scene, or %s.",
                           driven && remedy ? remedy
                           : driven ? "Give the staircase a minimum and a maximum that scenes reach"
                                    : "Ask for a value that scenes reach",
                           sample.refused ? "raise trial.tolerance"
                                          : "analyse the value shown, which is stored");
    Location where = settings_location(settings, sample.setting);
    if (driven || !where.file)
        where = driven ? staircase->where : IN_FILE(protocol->path);
    if (sample.refused)
        return fail_input(error, where, "%s", text->str);
    protocol_warn(protocol, WARNING_MISSED_VALUE, where, "%s", text->str);
    return true;
}

bool attainable_check(const Protocol *protocol, const Variant *variant, GError **error) {
    const Staircase *staircase = variant->staircase;
    g_autoptr(Settings) settings = settings_copy(variant->settings);
    SceneSample sample = sample_scenes(protocol, variant, settings);
    g_autofree char *remedy = NULL;
    // Outwards from the start, so that the message names the first value that is out of reach.
    for (int i = 2; staircase && !sample.misses && i <= STAIRCASE_PROBES; i++) {
        int side = i % 2 ? 1 : -1, step = i / 2;
        staircase_apply(staircase, probe_value(staircase, side, step), settings);
        sample = sample_scenes(protocol, variant, settings);
        if (sample.misses)
            remedy = g_strdup_printf("Give the staircase `%s: %s`, which scenes reach",
                                     side < 0 ? "minimum" : "maximum",
                                     briefly(probe_value(staircase, side, step - 1)).text);
    }
    return !sample.misses || complain(protocol, variant, settings, sample, remedy, error);
}
