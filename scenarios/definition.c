#include "scenarios/definition.h"

const Scenario *scenario_chosen(const Settings *settings) {
    return scenario_list[settings_choice(settings, "scenario")];
}

Random scenario_random(const Settings *settings, const char *purpose) {
    return random_stream((uint64_t)settings_integer(settings, "seed"), purpose);
}

const char *scenario_first_changed(const Settings *settings, const char *const *names) {
    while (*names && !settings_changed(settings, *names))
        names++;
    return *names;
}

void scenario_colour(SceneObject *object, Random *random) {
    // No red at all, and never so dark that the shape is lost.
    vec3s other = random_point(random, (Box){XYZ(0, 0.25f, 0.25f), XYZ(0, 1, 1)});
    object->colour = object->target ? XYZ(1, 0, 0) : other;
}
