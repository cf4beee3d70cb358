// An occlusion technique composes the objects in view into a picture.
#pragma once

#include "shaders/camera/camera.h"

typedef struct {
    Technique technique;
    // Decides what to draw for the context's view. Gives whether any pixel may mix several objects.
    bool (*plan)(void *state, RenderContext *context);
    // Runs before each `draw` and before the render target is cleared, and may draw into render
    // targets of its own. May be NULL.
    void (*prepare)(void *state, RenderContext *context);
    // Draws the plan into the context's render target, which is bound and cleared. A visibility
    // pass calls it several times for one plan, with context->id_pass set: every object must then
    // have its flat ID colour in place of its colour, so that the picture shows each object's share
    // of each pixel.
    void (*draw)(void *state, RenderContext *context);
    // The camera that must stand in for the condition's in this scene, or NULL. May be NULL.
    const Camera *(*camera)(const Scene *scene);
} Occlusion;

extern const Occlusion *const occlusion_list[];
