#include "shaders/shading/matching.h"

#include "base/text.h"
#include "shaders/shading/linear_light.h"
#include "shaders/shading/shading.h"

enum {
    PROBE_WIDTH = 512,
    PROBE_HEIGHT = 320,
    MOST_TRIES = 16
};
static const double TOLERANCE = 0.002; // of the exposure

double matching_mean_luminance(const Image *image) {
    const double weights[] = {0.2126, 0.7152, 0.0722};
    double tallies[256] = {0}, sum = 0;
    size_t count = (size_t)image->width * image->height;
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            tallies[image->pixels[4 * i + k]] += weights[k];
    for (int level = 0; level < 256; level++)
        sum += tallies[level] * linear_light(level / 255.0f);
    return sum / count;
}

static bool measure(ProbeScene subject, const Settings *settings, double *mean, GError **error) {
    Frame frame = {PROBE_WIDTH, PROBE_HEIGHT, subject.scene->start};
    g_autoptr(Image) image =
        subject.picture(subject.renderer, subject.scene, settings, &frame, error);
    if (!image)
        return false;
    *mean = matching_mean_luminance(image);
    return true;
}

typedef struct {
    double exposure, excess; // of the mean over the one that is wanted
} ExposureTrial;

// The mean grows in step with the exposure, but for pixels that clip or blend, so the secant
// method needs three pictures or so. The background is the same in all and drops out. A flat
// surface makes the mean rise in steps, and then the nearest of all tries has to do.
static bool find_exposure(ProbeScene subject, Settings *probe, double wanted, GError **error) {
    const Setting *limits = registry_find(settings_registry(probe), "light.exposure");
    ExposureTrial now = {settings_number(probe, "light.exposure")}, last = {NAN, NAN},
                  best = {0, INFINITY};
    double dark = 0, bright = INFINITY; // the exposures known to be too low and too high
    for (int tries = 0; tries < MOST_TRIES && now.exposure != last.exposure; tries++) {
        settings_put(probe, "light.exposure", number_text(now.exposure).text);
        if (!measure(subject, probe, &now.excess, error))
            return false;
        now.excess -= wanted;
        double slope = (now.excess - last.excess) / (now.exposure - last.exposure);
        if (now.excess == 0 || fabs(now.excess) <= TOLERANCE * now.exposure * slope)
            return true;
        best = fabs(now.excess) < fabs(best.excess) ? now : best;
        *(now.excess < 0 ? &dark : &bright) = now.exposure;
        if (bright - dark < TOLERANCE * dark)
            break;
        double next = now.exposure - now.excess / slope;
        if (!(next > dark && next < bright))
            next = isinf(bright) ? 1.5 * dark : dark ? (dark + bright) / 2 : bright / 1.5;
        last = now;
        now.exposure = CLAMP(next, limits->minimum, fmin(4 * last.exposure, limits->maximum));
    }
    settings_put(probe, "light.exposure", number_text(best.exposure).text);
    return (dark > 0 && isfinite(bright)) ||
           fail_input(error, settings_location(probe, "shading"),
                      "no exposure from %s to %s makes %s as bright as phong in this scene. Keep "
                      "light.exposure well within that range, "
                      "add light.lamp if much of the scene gets no light, or turn "
                      "light.match_luminance off.",
                      number_text(limits->minimum).text, number_text(limits->maximum).text,
                      settings_text(probe, "shading"));
}

Settings *matching_settle(ProbeScene subject, const Settings *settings, GError **error) {
    g_autoptr(Settings) settled = settings_copy(settings);
    settings_put(settled, "light.match_luminance", "false");
    if (!settings_boolean(settings, "light.match_luminance") ||
        settings_is(settings, "shading", "phong"))
        return g_steal_pointer(&settled);
    // Without the other techniques, so that they stay independent of the shading.
    g_autoptr(Settings) probe = settings_copy(settled);
    settings_put(probe, "camera", "pinhole");
    settings_put(probe, "occlusion", "none");
    settings_put(probe, "effects", "");
    settings_put(probe, "antialiasing", "off");
    g_autoptr(Settings) local = settings_copy(probe);
    settings_put(local, "shading", "phong");
    double wanted = 0;
    if (!measure(subject, local, &wanted, error) || !find_exposure(subject, probe, wanted, error))
        return NULL;
    settings_put(settled, "light.exposure", settings_text(probe, "light.exposure"));
    return g_steal_pointer(&settled);
}
