#include "trials/session/scene_search.h"

#include "base/text.h"
#include "trials/design/counterbalance.h"

// Where each try takes a bake, a hopeless search must still end soon.
enum {
    LEAST_TRIES = 12,
    PATIENCE_S = 30
};

bool scene_search_goes_on(SceneSearch *search, const Variant *variant, const Settings *planned,
                          const GError *cause) {
    bool named = settings_given(variant->settings, "seed") &&
                 settings_is(variant->settings, "seed", settings_text(planned, "seed"));
    gint64 now = g_get_monotonic_time();
    search->began = search->tries ? search->began : now;
    bool too_long =
        search->tries >= LEAST_TRIES && now - search->began > (gint64)PATIENCE_S * G_USEC_PER_SEC;
    return !named && !too_long && cause->code == ERROR_INPUT &&
           ++search->tries <= MOST_OTHER_SCENES;
}

Settings *scene_search_settings(const SceneSearch *search, const Protocol *protocol,
                                const Settings *planned) {
    Settings *settings = settings_copy(planned);
    if (!search->tries)
        return settings;
    Random random = random_stream(
        random_mix((uint64_t)settings_integer(planned, "seed"), (uint64_t)search->tries), "others");
    int seed = scene_seed(protocol, SCENE_SUBSTITUTE, random_below(&random, SCENE_NUMBERS));
    settings_put(settings, "seed", number_text(seed).text);
    return settings;
}
