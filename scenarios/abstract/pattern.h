// The letter that a scene's target cones form.
#pragma once

#include "scenarios/scene/scene.h"

static inline void scene_set_pattern(Scene *scene, char letter) {
    scene_attach(scene, "pattern", g_memdup2(&letter, 1), g_free);
}

// 0 for none.
static inline char scene_pattern(const Scene *scene) {
    const char *letter = scene_attachment(scene, "pattern");
    return letter ? *letter : (char)0;
}
