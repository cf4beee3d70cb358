// Finds stretches of a staircase over which the picture does not change.
#include "harness/check/sample.h"

#include <math.h>

enum {
    PROBES = 5,
    STEPS_EACH_WAY = 8, // from the start; a track seldom goes farther
    SCENES_COMPARED = 3,
    MOST_TRACKS_DRAWN = 8
};

// As a position.
static double usual_end(const Staircase *staircase, int side) {
    double end = staircase_position(staircase, staircase_reach(staircase, side));
    if (staircase->quest)
        return end;
    double start = staircase_position(staircase, staircase->start);
    double way = STEPS_EACH_WAY * staircase->steps[0] * (staircase->logarithmic ? G_LN10 : 1);
    return start + side * fmin(fabs(end - start), way);
}

static bool look_the_same(Review *review, const Variant *variant, const double values[2],
                          const char **why) {
    g_autoptr(Arena) arena = arena_new();
    const Settings *trials[2], *panes[2];
    for (int i = 0; i < 2; i++) {
        Settings *settings = arena_settings(arena, settings_copy(variant->settings));
        staircase_apply(variant->staircase, values[i], settings);
        trials[i] = panes[i] = settings;
    }
    for (int i = 0; i <= SCENES_COMPARED; i++) {
        SampleDetail detail = i ? SAMPLE_THOROUGH : SAMPLE_QUICK;
        if (i == 1 &&
            differ_unseen(review, (const Variant *[]){variant, variant}, trials, panes, why))
            return false;
        g_autoptr(TrialSample) first = trial_sample(review, variant, trials[0], i, detail);
        g_autoptr(TrialSample) second = trial_sample(review, variant, trials[1], i, detail);
        // Near a threshold, the least step of a pixel may be what is measured.
        if (!trial_samples_match(first, second, 0))
            return false;
    }
    return true;
}

static bool warn_of_track(Review *review, const Variant *variant) {
    const Staircase *staircase = variant->staircase;
    double low = usual_end(staircase, -1), high = usual_end(staircase, 1);
    for (int i = 1; i < PROBES; i++) {
        double values[2];
        for (int j = 0; j < 2; j++)
            values[j] = staircase_value(staircase, low + (high - low) * (i - 1 + j) / (PROBES - 1));
        const char *why = "";
        if (values[0] == values[1] || !look_the_same(review, variant, values, &why))
            continue;
        protocol_warn(review->protocol, WARNING_SAME_LEVELS, staircase->where,
                      "the levels %.3g and %.3g of the staircase \"%s\" look the same in %s%s. A "
                      "threshold there would mean nothing. Give it a minimum and a maximum between "
                      "which %s shows.",
                      values[0], values[1], staircase->name,
                      arena_take(review->arena, protocol_variant_name(review->protocol, variant)),
                      why, staircase->setting);
        return true;
    }
    return false;
}

void review_staircases(Review *review) {
    const Protocol *protocol = review->protocol;
    for (int i = 0; i < protocol->staircase_count; i++) {
        g_autoptr(GPtrArray) tracks = g_ptr_array_new();
        for (int j = 0; j < protocol->main->variant_count; j++)
            if (protocol->main->variants[j].staircase == &protocol->staircases[i])
                g_ptr_array_add(tracks, (gpointer)&protocol->main->variants[j]);
        guint count =
            MIN(tracks->len, (guint)MAX(MOST_TRACKS_DRAWN / protocol->staircase_count, 2));
        for (guint j = 0; j < count; j++)
            if (warn_of_track(review, tracks->pdata[j * tracks->len / count]))
                break;
    }
}
