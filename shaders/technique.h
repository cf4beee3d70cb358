// What cameras, shading models and occlusion techniques have in common.
#pragma once

#include "base/settings/capabilities.h"
#include "shaders/frame.h"

typedef struct RenderContext RenderContext; // see context.h

typedef struct {
    const char *name;        // the value of `camera`, `shading` or `occlusion` that selects it
    const Setting *settings; // or NULL; techniques may share a table
    // Refuses settings that have no meaning with this technique. Needs no context. May be NULL.
    bool (*check)(const Settings *settings, GError **error);
    // Gives the state that the other hooks receive, or NULL with the error set. The camera is made
    // first, then the geometry, the shading model and the occlusion technique.
    void *(*create)(RenderContext *context, const Settings *settings, GError **error);
    void (*destroy)(void *state); // NULL if the context's arena keeps the state
    // It looks at neither the frame's time nor its pointer, other than through the scene's
    // `animate`. A pane whose viewpoint stays is then drawn only once.
    bool still;
    // Refuses what only the scene can show to be meaningless. Needs no context. May be NULL.
    bool (*check_scene)(const Settings *settings, const Scene *scene, GError **error);
    unsigned capabilities; // Capability flags
    // Reads those of its settings again that are marked `live`, between frames. May be NULL.
    void (*update)(void *state, RenderContext *context, const Settings *settings);
} Technique;
