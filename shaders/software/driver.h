// Recognises llvmpipe, Mesa's software driver, and allows for its costs.
#pragma once

#include "base/platform/system.h"
#include "shaders/culling/bounds.h"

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

// The driver clears part of a framebuffer by shading a quad, and part of a texture ten times as
// fast by writing its memory. `value` is one texel, or NULL for zeros. Fails where it cannot.
static inline bool driver_clear_texture(GLuint texture, int layer, PixelRect area, GLenum format,
                                        GLenum type, const void *value) {
    if (GLEW_ARB_clear_texture)
        glClearTexSubImage(texture, 0, area.left, area.bottom, layer, area.right - area.left,
                           area.top - area.bottom, 1, format, type, value);
    return GLEW_ARB_clear_texture;
}
