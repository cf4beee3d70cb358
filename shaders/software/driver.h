// Recognises llvmpipe, Mesa's software driver, and allows for its costs.
#pragma once

#include "base/platform/system.h"

#include <GL/glew.h>
#include <glib.h>
#include <stdbool.h>

// `device` begins with GL_RENDERER.
static inline bool driver_is_software(const char *device) {
    return g_str_has_prefix(device, "llvmpipe");
}

// The driver takes and frees megabytes in every frame. Faulting them in again each time would cost
// a third of a simple frame.
static inline void driver_keep_freed_memory(void) {
    system_keep_freed_memory();
}

// The driver places vertices on one thread, and fills pixels on the others once it is told to. A
// texture must be complete before it is read, so a light one is best drawn first. A heavy one
// follows the opaque objects, whose pixels are filled while its vertices are placed.
static inline bool driver_draws_first(int triangles) {
    return triangles < 20000;
}

// Has the pixels of such a light pass filled now, while there is nothing else to wait for.
static inline void driver_complete_pass(bool software) {
    if (software)
        glFinish();
}
