// Framebuffers to draw into, and the fixed-function state that passes draw with.
#pragma once

#include "shaders/culling/bounds.h"
#include "shaders/gl/program.h"

// Starts as {.format = ..., .has_depth = ...}, and gets its storage from render_target_resize.
typedef struct {
    GLenum format;  // of the colour texture
    bool has_depth; // with a stencil
    bool sharp;     // its colours are looked up without filtering, which is much faster in software
    int width, height;
    GLuint framebuffer, colour, depth;
} RenderTarget;

#define render_target_keep(arena, target)                                                          \
    arena_keep(arena, target, (GDestroyNotify)render_target_release)

// Allocates only if the size is new, and then says so.
bool render_target_resize(RenderTarget *render_target, int width, int height);
void render_target_release(RenderTarget *render_target);
// Draws into all of it from now on.
void render_target_bind(const RenderTarget *render_target);
// Binds it, and clears all of its buffers.
void render_target_clear(const RenderTarget *render_target, vec3s colour);
// Copies its colours into an area of a framebuffer, and leaves that one bound.
void render_target_copy(const RenderTarget *render_target, GLuint framebuffer, PixelRect area);

// Pixels in the processor's memory, from an area's bottom left one.
typedef struct {
    GLenum format, type;
    void *first;
    int stride; // from row to row, in pixels; 0 if there are no gaps
} PixelRows;

// Both do nothing for an empty area. The first reads the bound framebuffer.
void pixels_read(PixelRows rows, PixelRect area);
void pixels_write(PixelRows rows, GLuint texture, PixelRect area);

void scissor_to(PixelRect area);
// Fills the part of an area of the bound framebuffer that lies outside an inner one.
void clear_between(PixelRect area, PixelRect inner, vec3s colour);

typedef struct {
    GLenum source, destination; // blend factors; with both zero the channels are left as they are
    GLenum equation;            // 0 adds
} Blend;

#define BLEND_REPLACE ((Blend){GL_ONE, GL_ZERO})
#define BLEND_OVER ((Blend){GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA})

// Every pass states all of this, so none depends on the one before.
typedef struct {
    Blend colour, alpha;
    GLenum depth_test; // 0 for none
    bool writes_depth;
} Pass;

#define PASS_OPAQUE ((Pass){BLEND_REPLACE, BLEND_REPLACE, GL_LEQUAL, true})
#define PASS_DEPTH ((Pass){.depth_test = GL_LEQUAL, .writes_depth = true})

void pass_begin(Pass pass);
