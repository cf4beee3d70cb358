#include "harness/study/frame_cost.h"

#include "base/numbers.h"
#include "harness/run/presentation.h"
#include "harness/window/offscreen.h"
#include "harness/window/window.h"
#include "trials/design/warnings.h"

#include <math.h>
#include <stdio.h>

enum {
    FRAMES = 24
};
#define NOTICEABLE_RATIO 1.15

static double rate_shown(const FrameCost *cost) {
    return MIN(1 / cost->seconds, cost->frame_rate > 0 ? cost->frame_rate : USUAL_REFRESH_HZ);
}

char *frame_cost_warning(const FrameCost *costs, int count) {
    const FrameCost *fast = NULL, *slow = NULL;
    double widest = NOTICEABLE_RATIO, slowest = INFINITY;
    for (const FrameCost *a = costs; a < costs + count; a++) {
        slowest = MIN(slowest, 1 / a->seconds);
        for (const FrameCost *b = costs; b < costs + count; b++)
            // Rates that the protocol itself sets apart are a factor, not a fault.
            if (a->task == b->task && a->frame_rate == b->frame_rate &&
                rate_shown(a) / rate_shown(b) > widest) {
                widest = rate_shown(a) / rate_shown(b);
                fast = a;
                slow = b;
            }
    }
    if (!fast)
        return NULL;
    return g_strdup_printf(
        "%s would run at %.0f frames a second in one condition and at %.0f in "
        "another, which confounds the comparison. Set `frame_rate: %.0f` for all "
        "conditions, or use a faster machine.",
        fast->task->name, rate_shown(fast), rate_shown(slow), MAX(floor(0.9 * slowest), 1));
}

// The median over one full turn.
static bool measure(Renderer *renderer, const Study *study, const Variant *variant, Size size,
                    FrameCost *cost, GError **error) {
    g_autoptr(Trial) trial = trial_new(variant->task, study->protocol->responses, variant->settings,
                                       study->protocol->strings, error);
    g_autoptr(Presentation) shown = trial ? presentation_new(renderer, trial, size, error) : NULL;
    if (!shown)
        return false;
    Navigator navigator = presentation_navigator(shown);
    navigator.held[KEY_LEFT] = true;
    double times[FRAMES];
    for (int i = -1; i < FRAMES; i++) {
        navigator_advance(&navigator, 4.0 * MAX(i, 0) / FRAMES);
        double start = window_clock();
        Frame frame = presentation_live_frame(shown, &navigator, navigator.time);
        compositor_render(shown->compositor, &frame);
        renderer_finish(renderer);
        times[MAX(i, 0)] = window_clock() - start;
    }
    *cost = (FrameCost){variant->task, numbers_quantile(times, FRAMES, 0.5),
                        settings_number(variant->settings, "frame_rate")};
    return true;
}

bool frame_cost_report(const Study *study, Size size, GError **error) {
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    if (!offscreen)
        return false;
    Renderer *renderer = offscreen_renderer(offscreen);
    printf("\nFrames of %dx%d on %s\n%8s %9s  condition\n", size.width, size.height,
           renderer_device(renderer), "ms", "frames/s");
    g_autoptr(GPtrArray) variants = study_distinct_variants(study, false);
    g_autofree FrameCost *costs = g_new0(FrameCost, variants->len);
    int count = 0;
    for (guint i = 0; i < variants->len; i++) {
        const Variant *variant = variants->pdata[i];
        FrameCost cost;
        if (!measure(renderer, study, variant, size, &cost, error))
            return false;
        g_autofree char *name = protocol_variant_name(study->protocol, variant);
        printf("%8.1f %9.0f  %s\n", 1000 * cost.seconds, 1 / cost.seconds, name);
        if (variant->condition != NO_VALUE)
            costs[count++] = cost;
    }
    g_autofree char *warning = frame_cost_warning(costs, count);
    fflush(stdout);
    if (warning)
        protocol_warn(study->protocol, WARNING_FRAME_RATES,
                      protocol_key_location(study->protocol, CHOICES("factors")), "%s", warning);
    return true;
}
