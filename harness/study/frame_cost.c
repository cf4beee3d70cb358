#include "harness/study/frame_cost.h"

#include "base/numbers.h"
#include "base/platform/signals.h"
#include "harness/run/pacing.h"
#include "harness/study/rehearsal.h"
#include "harness/study/samples.h"
#include "harness/window/eyes.h"
#include "harness/window/offscreen.h"
#include "trials/design/warnings.h"

#include <math.h>
#include <stdio.h>

enum {
    FRAMES = 24,
    SAMPLES_A_CELL = 4
};
#define NOTICEABLE_RATIO 1.15

typedef struct {
    const Protocol *protocol;
    Renderer *renderer;
    const Viewing *viewing;
    Window *window; // NULL off screen
} CostMeter;

static double matched_rate(const FrameCost *costs, int count, Refresh refresh) {
    double slowest = 0;
    for (int i = 0; i < count; i++)
        slowest = costs[i].matched ? fmax(slowest, costs[i].slow) : slowest;
    return pacing_matched_rate(refresh, slowest);
}

static double rate_shown(const FrameCost *cost, Refresh refresh, double matched) {
    return pacing_rate_shown(refresh, cost->seconds, cost->matched ? matched : cost->frame_rate);
}

char *frame_cost_warning(const FrameCost *costs, int count, Refresh refresh) {
    const Task *task = NULL;
    double fast = NOTICEABLE_RATIO, slow = 1, slowest = 0;
    double matched = matched_rate(costs, count, refresh);
    for (const FrameCost *a = costs; a < costs + count; a++) {
        slowest = fmax(slowest, fmax(a->seconds, a->slow));
        for (const FrameCost *b = costs; b < costs + count; b++) {
            double of_a = rate_shown(a, refresh, matched), of_b = rate_shown(b, refresh, matched);
            // Rates that the protocol itself sets apart are a factor, not a fault.
            if (a->task == b->task && a->frame_rate == b->frame_rate && of_a / of_b > fast / slow) {
                task = a->task;
                fast = of_a;
                slow = of_b;
            }
        }
    }
    return task ? g_strdup_printf(
                      "%s would run at %.3g frames a second in one condition and at %.3g in "
                      "another, which confounds the comparison. Set `frame_rate: matched` for all "
                      "conditions, which gives %.3g here, or use a faster machine.",
                      task->name, fast, slow, pacing_matched_rate(refresh, slowest))
                : NULL;
}

static void draw(const CostMeter *meter, Presentation *shown, const Frame *frame) {
    if (meter->window) {
        Painting painting = form_paint(shown->form, frame->time);
        compositor_draw(shown->compositor, frame, shown->size.height);
        window_paint(meter->window, &painting, shown->size);
    } else {
        compositor_render(shown->compositor, frame);
    }
    renderer_finish(meter->renderer);
}

// Over one full turn, after a frame that compiles and allocates.
static void time_frames(const CostMeter *meter, Presentation *shown, FrameCost *cost) {
    Navigator navigator = presentation_navigator(shown);
    navigator.held[KEY_LEFT] = true;
    double times[FRAMES];
    for (int i = -1; i < FRAMES; i++) {
        navigator_advance(&navigator, 4.0 * MAX(i, 0) / FRAMES);
        double start = window_clock();
        Frame frame = presentation_live_frame(shown, &navigator, navigator.time);
        draw(meter, shown, &frame);
        times[MAX(i, 0)] = window_clock() - start;
    }
    cost->seconds = numbers_quantile(times, FRAMES, 0.5);
    cost->slow = numbers_quantile(times, FRAMES, 0.9);
}

static bool is_matched(const Settings *settings) {
    return settings_is(settings, "frame_rate", "matched");
}

static bool measure(const CostMeter *meter, const UpcomingTrial *sample, FrameCost *cost,
                    GError **error) {
    if (signals_stop_requested())
        return fail_system(error, "stopped. Run the same command to resume.");
    g_autoptr(Settings) settings = settings_copy(sample->settings);
    viewing_fit(settings, meter->viewing);
    DisplayFormat format = viewing_format(meter->viewing, settings);
    if (meter->window && !window_set_format(meter->window, format, error))
        return false;
    Size size = eye_size(format, meter->viewing->window);
    g_autoptr(Trial) trial = NULL;
    g_autoptr(Presentation) shown =
        rehearsal_load(meter->renderer, meter->protocol,
                       &(UpcomingTrial){sample->variant, settings}, size, &trial, error);
    if (!shown)
        return false;
    *cost =
        (FrameCost){sample->variant->task, .frame_rate = settings_number(settings, "frame_rate"),
                    .matched = is_matched(settings)};
    time_frames(meter, shown, cost);
    return true;
}

static bool same_cell(const UpcomingTrial *a, const UpcomingTrial *b) {
    return a->variant->task == b->variant->task && a->variant->condition == b->variant->condition &&
           settings_is(a->settings, "frame_rate", settings_text(b->settings, "frame_rate"));
}

// The slowest sample of each task and condition. `variants` gets one for each.
static GArray *measure_cells(const CostMeter *meter, UpcomingFilter wanted, GPtrArray *variants,
                             GError **error) {
    g_autoptr(GArray) samples = samples_of_study(meter->protocol, wanted);
    g_autoptr(GPtrArray) spread = samples_spread(samples, SAMPLES_A_CELL);
    g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(FrameCost));
    for (guint i = 0; i < spread->len; i++) {
        const UpcomingTrial *sample = spread->pdata[i];
        FrameCost cost;
        if (!measure(meter, sample, &cost, error))
            return NULL;
        if (i && same_cell(sample, spread->pdata[i - 1])) {
            FrameCost *cell = &g_array_index(costs, FrameCost, costs->len - 1);
            cell->seconds = fmax(cell->seconds, cost.seconds);
            cell->slow = fmax(cell->slow, cost.slow);
        } else {
            g_array_append_val(costs, cost);
            g_ptr_array_add(variants, (gpointer)sample->variant);
        }
    }
    return g_steal_pointer(&costs);
}

// Without a display it is the usual one. A lab's display is taken to have vsync.
static Refresh refresh_of_desktop(void) {
    double hz = window_stated_refresh();
    if (isnan(hz))
        printf("\nNo display states its refresh rate here, so %d Hz is assumed.", USUAL_REFRESH_HZ);
    hz = isnan(hz) ? USUAL_REFRESH_HZ : hz;
    return (Refresh){hz, hz, true};
}

bool frame_cost_report(const Study *study, Size size, GError **error) {
    Refresh refresh = refresh_of_desktop();
    g_autoptr(Offscreen) offscreen = offscreen_open(error);
    if (!offscreen)
        return false;
    Viewing viewing = {size, size.width};
    viewing_scan(&viewing, study->protocol);
    CostMeter meter = {study->protocol, offscreen_renderer(offscreen), &viewing};
    printf("\nFrames of %dx%d at %g Hz on %s\n%8s %9s  condition\n", size.width, size.height,
           refresh.stated_hz, renderer_device(meter.renderer), "ms", "frames/s");
    g_autoptr(GPtrArray) variants = g_ptr_array_new();
    g_autoptr(GArray) cells = measure_cells(&meter, samples_all, variants, error);
    if (!cells)
        return false;
    FrameCost *costs = (FrameCost *)cells->data;
    double matched = matched_rate(costs, (int)cells->len, refresh);
    int count = 0;
    for (guint i = 0; i < cells->len; i++) {
        const Variant *variant = variants->pdata[i];
        g_autofree char *name = protocol_variant_name(study->protocol, variant);
        printf("%8.1f %9.3g  %s\n", 1000 * costs[i].seconds,
               rate_shown(&costs[i], refresh, matched), name);
        if (variant->condition != NO_VALUE)
            costs[count++] = costs[i];
    }
    g_autofree char *warning = frame_cost_warning(costs, count, refresh);
    fflush(stdout);
    if (warning)
        protocol_warn(study->protocol, WARNING_FRAME_RATES,
                      protocol_key_location(study->protocol, CHOICES("factors")), "%s", warning);
    return true;
}

bool frame_rate_is_matched(const Protocol *protocol) {
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++)
            if (is_matched(section->variants[j].settings))
                return true;
    }
    return false;
}

bool frame_rate_match(const Protocol *protocol, Window *window, const Viewing *viewing,
                      Refresh refresh, double *rate, GError **error) {
    CostMeter meter = {protocol, window_renderer(window), viewing, window};
    g_autoptr(GPtrArray) variants = g_ptr_array_new();
    g_autoptr(GArray) cells = measure_cells(&meter, is_matched, variants, error);
    if (!cells)
        return false;
    FrameCost *costs = (FrameCost *)cells->data;
    // Without vsync, the rate of blank frames tells what presenting one costs.
    for (guint i = 0; !refresh.vsync && i < cells->len; i++)
        costs[i].slow += 1 / refresh.measured_hz;
    *rate = matched_rate(costs, (int)cells->len, refresh);
    return true;
}
