#include "harness/check/sample.h"

#include "base/settings/capabilities.h"
#include "base/text.h"
#include "scenarios/image/raster.h"
#include "scenarios/particles/particles.h"
#include "shaders/bake_units.h"
#include "trials/design/counterbalance.h"
#include "trials/response/navigator.h"

#include <math.h>
#include <string.h>

enum {
    QUICK_SIDE = 128,
    THOROUGH_SIDE = 480,
    DISPLAY_SIDE = 960, // of the scene, on a usual display
    THOROUGH_VIEWS = 3,
    MOST_PARTICLES_BAKED = 20000, // in all the steps that play
    MOST_BAKE_SAMPLES = 4         // noisy, but as bright on the whole
};

static const uint8_t *pixel_at(const Image *image, int x, int y) {
    return image->pixels + 4 * ((size_t)y * (size_t)image->width + (size_t)x);
}

static Image *every_nth_pixel(const Image *image, int step) {
    Image *result = image_new((image->width + step - 1) / step, (image->height + step - 1) / step);
    uint8_t *out = result->pixels;
    for (int y = 0; y < image->height; y += step)
        for (int x = 0; x < image->width; x += step, out += 4)
            memcpy(out, pixel_at(image, x, y), 4);
    return result;
}

static double luminance(const uint8_t *pixel) {
    static const double weights[] = {0.2126, 0.7152, 0.0722};
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += weights[i] * pow(pixel[i] / 255.0, 2.2);
    return sum;
}

// The background is left out, or more objects would pass for brighter ones.
static void measure(PaneSample *pane, const Scene *scene) {
    const Image *picture = pane->pictures->pdata[0];
    uint8_t background[3];
    for (int i = 0; i < 3; i++)
        background[i] = (uint8_t)lroundf(255 * scene->background.raw[i]);
    double sum = 0, count = 0;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++) {
            const uint8_t *pixel = pixel_at(picture, x, y);
            if (pixel[3] && (scene_raster(scene) || memcmp(pixel, background, 3) != 0)) {
                sum += luminance(pixel);
                count++;
            }
        }
    double behind = luminance(background), all = (double)picture->width * picture->height;
    pane->luminances[PICTURE_SUBJECT] = count ? sum / count : behind;
    pane->luminances[PICTURE_BACKGROUND] = behind;
    // A file's background lies around it.
    all *= scene_raster(scene) ? 2 : 1;
    pane->luminances[PICTURE_WHOLE] = (sum + (all - count) * behind) / all;
}

static bool sample_file(PaneSample *pane, Raster *raster, SampleDetail detail) {
    if (!raster_load(raster, NULL))
        return false;
    const GPtrArray *images = raster_frames(raster)->images;
    bool thorough = detail == SAMPLE_THOROUGH;
    for (guint i = 0; i < images->len; i += thorough ? images->len / 8 + 1 : images->len) {
        const Image *image = images->pdata[i];
        int step = thorough ? 1 : MAX(image->width, image->height) / QUICK_SIDE + 1;
        g_ptr_array_add(pane->pictures, every_nth_pixel(image, step));
    }
    return true;
}

static Compositor *load(Review *review, Scene *scene, const Settings *settings,
                        SampleDetail detail) {
    Renderer *renderer = review_renderer(review);
    g_autoptr(Settings) quick = settings_copy(settings);
    if (detail == SAMPLE_TO_SCALE)
        settings_scale_unit(quick, "pixels", (double)THOROUGH_SIDE / DISPLAY_SIDE);
    // Cutting a scene finely for a bend takes long, and would not show in so small a picture.
    if (detail == SAMPLE_QUICK && settings_capable(quick, "camera", BENDS_RAYS) &&
        !settings_given(quick, "bend.tolerance"))
        settings_put(quick, "bend.tolerance", "30");
    if (shading_is_baked(quick) && !*settings_text(quick, "bake.file")) {
        const ParticleSeries *series = scene_particles(scene);
        if (series &&
            (gint64)series->shown_count * series->shown[0]->count > MOST_PARTICLES_BAKED) {
            review->too_slow = true;
            return NULL;
        }
        int samples = MIN(settings_integer(quick, "bake.samples"), MOST_BAKE_SAMPLES);
        settings_put(quick, "bake.samples", number_text(samples).text);
    }
    return renderer ? compositor_new(renderer, scene, quick, NULL) : NULL;
}

static bool sample_pane(Review *review, PaneSample *pane, const Trial *trial, const Pane *shown,
                        SampleDetail detail) {
    Raster *raster = scene_raster(shown->scene);
    g_autoptr(Compositor) compositor = !raster || detail == SAMPLE_LOADED
                                           ? load(review, shown->scene, shown->settings, detail)
                                           : NULL;
    if (raster)
        return (compositor || detail != SAMPLE_LOADED) && sample_file(pane, raster, detail);
    if (!compositor)
        return false;
    int side = detail == SAMPLE_THOROUGH || detail == SAMPLE_TO_SCALE ? THOROUGH_SIDE : QUICK_SIDE;
    int width = side * CLAMP(shown->scene->pane_count, 1, 3);
    Navigator navigator = navigator_start(shown->scene, width, side);
    navigator.steers = navigator_steers(shown->settings);
    navigator.held[KEY_LEFT] = true;
    for (int i = 0; i < (detail == SAMPLE_THOROUGH && !trial->still ? THOROUGH_VIEWS : 1); i++) {
        double time = 1.3 * i;
        navigator_advance(&navigator, time);
        Frame frame = {width, side, navigator.viewpoint, time, XY(width / 2.0f, side / 2.0f)};
        g_ptr_array_add(pane->pictures, compositor_picture(compositor, &frame));
    }
    return true;
}

static char *words_of(const Trial *trial) {
    GString *words = g_string_new(trial->question.prompt);
    for (const char *const *label = trial->question.labels; label && *label; label++)
        g_string_append_printf(words, "\n%s", *label);
    for (int i = 0; i < trial->screen.caption_count; i++)
        g_string_append_printf(words, "\n%s", trial->screen.captions[i].text);
    for (const Mark *mark = trial->screen.marks;
         mark < trial->screen.marks + trial->screen.mark_count; mark++)
        g_string_append_printf(words, "\n%s %g %g %g", mark->label, mark->point.x, mark->point.y,
                               mark->point.z);
    return g_string_free(words, FALSE);
}

TrialSample *trial_sample(Review *review, const Variant *variant, const Settings *settings,
                          int scene, SampleDetail detail) {
    const Protocol *protocol = review->protocol;
    g_autoptr(Settings) seeded = settings_copy(settings);
    if (!settings_given(variant->settings, "seed"))
        settings_put(seeded, "seed", number_text(scene_seed(protocol, SCENE_MEASURED, scene)).text);
    g_autoptr(Trial) trial =
        trial_new(variant->task, protocol->responses, seeded, protocol->strings, NULL);
    if (!trial)
        return NULL;
    Arena *arena = arena_new();
    g_autoptr(TrialSample) sample = arena_array(arena, TrialSample, 1);
    int count = composition_count(trial->scene);
    const Pane *panes =
        count ? trial->scene->panes : &(Pane){trial->scene, .settings = trial->settings};
    *sample =
        (TrialSample){arena, .count = MAX(count, 1), .words = arena_take(arena, words_of(trial))};
    for (int i = 0; i < sample->count; i++) {
        PaneSample *pane = &sample->panes[i];
        pane->pictures = arena_pointers(arena);
        g_ptr_array_set_free_func(pane->pictures, (GDestroyNotify)image_free);
        if (!sample_pane(review, pane, trial, &panes[i], detail))
            return NULL;
        if (detail == SAMPLE_QUICK || detail == SAMPLE_TO_SCALE)
            measure(pane, panes[i].scene);
    }
    return g_steal_pointer(&sample);
}

void trial_sample_free(TrialSample *sample) {
    if (sample)
        arena_free(sample->arena);
}

bool pane_samples_match(const PaneSample *a, const PaneSample *b, int tolerance) {
    if (a->pictures->len != b->pictures->len)
        return false;
    for (guint i = 0; i < a->pictures->len; i++) {
        const Image *first = a->pictures->pdata[i], *second = b->pictures->pdata[i];
        if (first->width != second->width || first->height != second->height)
            return false;
        for (size_t j = 0; j < (size_t)4 * (size_t)first->width * (size_t)first->height; j++)
            if (abs(first->pixels[j] - second->pixels[j]) > tolerance)
                return false;
    }
    return true;
}

bool trial_samples_match(const TrialSample *a, const TrialSample *b, int tolerance) {
    bool match = a && b && a->count == b->count && g_str_equal(a->words, b->words);
    for (int i = 0; match && i < a->count; i++)
        match = pane_samples_match(&a->panes[i], &b->panes[i], tolerance);
    return match;
}

// Whether a few stills would show what the setting does.
static bool shows_in_samples(const Setting *setting, const Settings *settings) {
    const char *name = setting->name,
               *section = registry_section_of(settings_registry(settings), name);
    if (g_str_equal(name, "marks") || g_str_has_prefix(name, "depth.") ||
        g_str_has_prefix(name, "pair."))
        return true;
    if (settings_capable(settings, "scenario", MAKES_RASTER))
        return g_str_has_suffix(name, ".file");
    bool steered = settings_capable(settings, "camera", BENDS_RAYS) &&
                   (g_str_equal(name, "camera") || g_str_has_prefix(section, "camera"));
    return !steered &&
           !g_regex_match_simple("(^|/)s$|second|minute", setting->unit ? setting->unit : "", 0,
                                 0) &&
           !g_regex_match_simple(
               "^bake\\.|\\.(loop|played|frames|navigation|impenetrable_until|camera)$", name, 0,
               0) &&
           text_index(section, CHOICES("Trials", "Training", "Responses", "Tasks", "Display",
                                       "Pages", "Panes", "Stereo")) < 0;
}

bool differ_unseen(Review *review, const Variant *const variants[2],
                   const Settings *const trials[2], const Settings *const panes[2],
                   const char **why) {
    const SettingsRegistry *registry = settings_registry(panes[0]);
    for (int i = 0; i < registry_count(registry); i++) {
        const Setting *setting = registry_setting(registry, i);
        const char *name = setting->name;
        if (settings_is(panes[0], name, settings_text(panes[1], name)) ||
            text_index(name, CHOICES("tasks", "trial.variables", "instructions")) >= 0)
            continue;
        // Some responses make their stimulus from the truth.
        if (g_str_equal(name, "truth") &&
            !(variants[0]->task->declared && variants[0]->task->declared->response->set_up &&
              !variants[0]->task->declared->response->picks_pane))
            continue;
        const char *reason = reason_for_no_effect(review, variants[0], trials[0], name);
        if (reason && reason_for_no_effect(review, variants[1], trials[1], name))
            *why = arena_format(review->arena, ": %s has no effect, as %s", name, reason);
        else if (!shows_in_samples(setting, panes[0]) || !shows_in_samples(setting, panes[1]))
            return true;
    }
    return false;
}
