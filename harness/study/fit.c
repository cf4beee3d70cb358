#include "harness/study/fit.h"

#include "harness/screens/proportions.h"
#include "harness/window/eyes.h"
#include "shaders/preload.h"
#include "trials/tasks/stimuli.h"

static bool fits(const Variant *variant, const Settings *settings, Size window, GError **error) {
    g_autoptr(Scene) scene = stimuli_rasters(variant->task, settings, NULL);
    Size eye = eye_size(format_read(settings), window);
    if (!scene ||
        preload_check_fit(scene, eye.width, form_scene_height(eye.width, eye.height), error))
        return true;
    g_prefix_error(error, "in a window of %dx%d, ", window.width, window.height);
    return false;
}

static bool staircase_fits(const Variant *variant, Size window, GError **error) {
    g_autoptr(Settings) settings = settings_copy(variant->settings);
    for (int side = -1; side <= 1; side += 2) {
        staircase_apply(variant->staircase, staircase_reach(variant->staircase, side), settings);
        if (!fits(variant, settings, window, error)) {
            g_prefix_error(error, "at an end of the staircase \"%s\", ", variant->staircase->name);
            return false;
        }
    }
    return true;
}

bool fit_check(const Protocol *protocol, Size window, GError **error) {
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++) {
            const Variant *variant = &section->variants[j];
            if (!fits(variant, variant->settings, window, error) ||
                (variant->staircase && !staircase_fits(variant, window, error)))
                return false;
        }
    }
    return true;
}
