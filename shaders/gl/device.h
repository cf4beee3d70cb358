// The graphics driver, and what outlives a scene in it.
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef struct Renderer {
    GHashTable *programs;
    char *device;
    bool software;         // the driver draws on the processor
    uint64_t frame_count;  // of all scene renderers, which share the programs and so their uniforms
    struct Output *output; // how a window takes pictures; NULL for as they are
} Renderer;

Renderer *renderer_new(GError **error);
void renderer_free(Renderer *renderer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Renderer, renderer_free)
const char *renderer_device(const Renderer *renderer); // GL_RENDERER and GL_VERSION
void renderer_finish(Renderer *renderer);              // waits until all drawing is done
