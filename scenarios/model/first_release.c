#include "scenarios/model/first_release.h"

#include "scenarios/model/source.h"

Scene *first_release_scene(const Settings *settings) {
    source_as_first_release = true;
    Scene *scene = scene_create(settings, NULL);
    source_as_first_release = false;
    return scene;
}
