#include "shaders/camera/bending/choice.h"

#include "scenarios/scene/route.h"
#include "shaders/camera/bending/turns.h"

// The first setting in use that only the fixed constructor obeys, or NULL.
static const char *fixed_setting(const Settings *settings) {
    for (const char *const *name =
             CHOICES("bend.distance", "bend.angle", "bend.direction", "bend.tilt", "bend.fan",
                     "bend.setback", "bend.turns", "bend.steering");
         *name; name++) {
        if (settings_changed(settings, *name))
            return *name;
    }
    return NULL;
}

static bool refuse(const Settings *settings, const char *name, const char *other, GError **error) {
    return fail_input(error, settings_location(settings, name),
                      "%s has no effect with %s=%s. Remove one of them.", name, other,
                      settings_text(settings, other));
}

bool bend_check(const Settings *settings, GError **error) {
    bool tracking = settings_is(settings, "bend.constructor", "tracking");
    bool path = settings_is(settings, "bend.constructor", "path");
    bool automatic = settings_is(settings, "bend.constructor", "auto");
    const char *fixed = fixed_setting(settings);
    int viewpoints = settings_integer(settings, "bend.viewpoints");
    Turns turns;
    if (fixed && (tracking || path))
        return refuse(settings, fixed, "bend.constructor", error);
    if (tracking && viewpoints > 2)
        return refuse(settings, "bend.viewpoints", "bend.constructor", error);
    if (settings_given(settings, "bend.preview") && !path && (fixed || !automatic))
        return refuse(settings, "bend.preview", automatic ? fixed : "bend.constructor", error);
    if (!turns_read(settings, &turns, error))
        return false;
    return turns.count == 1 || !viewpoints || viewpoints == turns.count + 1 ||
           fail_input(error, settings_location(settings, "bend.viewpoints"),
                      "bend.viewpoints is %d, but bend.turns makes %d. Remove bend.viewpoints.",
                      viewpoints, turns.count + 1);
}

Constructor bend_constructor(const Settings *settings, const Scene *scene) {
    if (!settings_is(settings, "bend.constructor", "auto"))
        return settings_choice(settings, "bend.constructor") - 1;
    bool rides = scene->ride && scene_route(scene);
    return settings_given(settings, "bend.preview") || (rides && !fixed_setting(settings))
               ? CONSTRUCTOR_PATH
               : CONSTRUCTOR_FIXED;
}
