// An occlusion technique composes the objects in view into a picture.
#pragma once

#include "shaders/camera/camera.h"

typedef struct {
    Technique technique;
    // Decides what to draw for the stage's view. Gives whether any pixel may mix several objects.
    bool (*plan)(void *state, SceneRenderer *stage);
    // Runs before each `draw` and before the render target is cleared, and may draw into canvases
    // of its own. May be NULL.
    void (*prepare)(void *state, SceneRenderer *stage);
    // Draws the plan into the stage's render target, which is bound and cleared. A visibility pass
    // calls it several times for one plan, with stage->painting set: every object must then have
    // its flat paint in place of its colour, so that the picture shows each object's share of each
    // pixel.
    void (*draw)(void *state, SceneRenderer *stage);
    // The camera that must stand in for the condition's in this scene, or NULL. May be NULL.
    const Camera *(*camera)(const Scene *scene);
} Occlusion;

extern const Occlusion *const occlusion_list[];
