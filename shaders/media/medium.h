// A medium draws the contents of a scene that are not meshes. It serves the scenes that have an
// attachment of its name. Its `check` is asked about every condition, whatever the scenario.
#pragma once

#include "shaders/technique.h"

typedef struct {
    Technique technique;
    // Draws into the context's render target, which already holds the meshes and their depth.
    void (*draw)(void *state, RenderContext *context);
} Medium;

extern const Medium *const medium_list[];

// NULL for a scene of meshes alone.
static inline const Medium *medium_of(const Scene *scene) {
    const Medium *const *medium = medium_list;
    while (*medium && !scene_attachment(scene, (*medium)->technique.name))
        medium++;
    return *medium;
}
