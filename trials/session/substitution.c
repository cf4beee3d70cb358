#include "trials/session/substitution.h"

#include "base/text.h"
#include "trials/design/counterbalance.h"

enum {
    SUBSTITUTES_TRIED = 100
};

Trial *trial_or_substitute(const Protocol *protocol, const Variant *variant,
                           const Settings *settings, GError **error) {
    g_autoptr(GError) cause = NULL;
    Trial *trial =
        trial_new(variant->task, protocol->responses, settings, protocol->strings, &cause);
    // Practice has its own seeds, even where the protocol names the measured trials'.
    bool may_change =
        !settings_given(variant->settings, "seed") ||
        settings_integer(variant->settings, "seed") != settings_integer(settings, "seed");
    g_autoptr(Settings) other = settings_copy(settings);
    Random random = random_stream((uint64_t)settings_integer(settings, "seed"), "substitutes");
    for (int i = 0; !trial && may_change && i < SUBSTITUTES_TRIED; i++) {
        int seed = scene_seed(protocol, SCENE_SUBSTITUTE, random_below(&random, SCENE_NUMBERS));
        settings_put(other, "seed", number_text(seed).text);
        trial = trial_new(variant->task, protocol->responses, other, protocol->strings, NULL);
    }
    if (!trial)
        g_propagate_error(error, g_steal_pointer(&cause));
    return trial;
}
