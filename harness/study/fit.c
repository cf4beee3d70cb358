#include "harness/study/fit.h"

#include "harness/screens/proportions.h"
#include "harness/window/eyes.h"
#include "shaders/preload.h"
#include "trials/tasks/stimuli.h"

bool fit_check(const Protocol *protocol, Size window, GError **error) {
    for (guint i = 0; i < protocol->sections->len; i++) {
        const Section *section = protocol->sections->pdata[i];
        for (int j = 0; j < section->variant_count; j++) {
            const Variant *variant = &section->variants[j];
            g_autoptr(Scene) scene = stimuli_rasters(variant->task, variant->settings, NULL);
            Size eye = eye_size(format_read(variant->settings), window);
            if (scene && !preload_check_fit(scene, eye.width,
                                            form_scene_height(eye.width, eye.height), error)) {
                g_prefix_error(error, "in a window of %dx%d, ", window.width, window.height);
                return false;
            }
        }
    }
    return true;
}
