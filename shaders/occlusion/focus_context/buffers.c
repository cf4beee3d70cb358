#include "shaders/occlusion/focus_context/buffers.h"

#include "shaders/software/driver.h"

// A buffer's layers, and the outputs of fill.frag.
enum {
    LAYER_COLOURS,
    LAYER_FIRST_WORD,
    LAYER_SECOND_WORD,
    LAYER_COUNT,
};

void buffers_release(Buffers *buffers) {
    glDeleteFramebuffers(G_N_ELEMENTS(buffers->buffer_targets), buffers->buffer_targets);
    glDeleteFramebuffers(G_N_ELEMENTS(buffers->mask_targets), buffers->mask_targets);
    glDeleteTextures(2, (GLuint[]){buffers->layers, buffers->masks});
    *buffers = (Buffers){.software = buffers->software};
}

static GLuint new_layers(const Buffers *buffers, int count) {
    GLuint texture = texture_new(NULL, GL_TEXTURE_2D_ARRAY, GL_NEAREST);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, buffers->width, buffers->height, MAX(count, 1),
                 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    return texture;
}

static GLuint new_target(const RenderTarget *render_target, GLuint texture, int first, int count) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < count; i++)
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, texture, 0, first + i);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D,
                           render_target->depth, 0);
    // Going on would show a participant a blank stimulus and record their answer to it.
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        g_error("the graphics driver cannot hold this graph's buffers at %dx%d. Use fewer, or a "
                "smaller size.",
                render_target->width, render_target->height);
    return framebuffer;
}

void buffers_fit(Buffers *buffers, const Graph *graph, const RenderTarget *render_target) {
    if (buffers->width == render_target->width && buffers->height == render_target->height)
        return;
    buffers_release(buffers);
    buffers->width = render_target->width;
    buffers->height = render_target->height;
    int mask_layers = (graph->mask_count + 3) / 4;
    buffers->layers = new_layers(buffers, LAYER_COUNT * graph->buffer_count);
    buffers->masks = new_layers(buffers, mask_layers);
    for (int i = 0; i < graph->buffer_count; i++) {
        buffers->buffer_targets[i] =
            new_target(render_target, buffers->layers, LAYER_COUNT * i, LAYER_COUNT);
        buffers->used[i] = (PixelRect){0, 0, buffers->width, buffers->height};
    }
    for (int i = 0; i < mask_layers; i++)
        buffers->mask_targets[i] = new_target(render_target, buffers->masks, i, 1);
}

void buffers_target(const Buffers *buffers, int buffer, bool colours, bool gtexels) {
    GLenum attachments[LAYER_COUNT];
    for (int i = 0; i < LAYER_COUNT; i++)
        attachments[i] =
            (i == LAYER_COLOURS ? colours : gtexels) ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
    glBindFramebuffer(GL_FRAMEBUFFER, buffers->buffer_targets[buffer]);
    glDrawBuffers(LAYER_COUNT, attachments);
}

void buffers_target_mask(const Buffers *buffers, int mask) {
    glBindFramebuffer(GL_FRAMEBUFFER, buffers->mask_targets[mask / 4]);
    glColorMask(mask % 4 == 0, mask % 4 == 1, mask % 4 == 2, mask % 4 == 3);
}

static void clear(const Buffers *buffers, int buffer, int layer, PixelRect area) {
    if (rect_empty(area) ||
        (buffers->software && driver_clear_texture(buffers->layers, LAYER_COUNT * buffer + layer,
                                                   area, GL_RGBA, GL_UNSIGNED_BYTE, NULL)))
        return;
    buffers_target(buffers, buffer, true, true);
    pass_begin(PASS_OPAQUE);
    glEnable(GL_SCISSOR_TEST);
    scissor_to(area);
    glClearBufferfv(GL_COLOR, layer, (GLfloat[4]){0});
    glDisable(GL_SCISSOR_TEST);
}

// The first word alone says whether there is a fragment.
void buffers_empty(Buffers *buffers, int buffer, PixelRect area) {
    clear(buffers, buffer, LAYER_FIRST_WORD, buffers->used[buffer]);
    buffers->used[buffer] = area;
}

void buffers_clear_colours(const Buffers *buffers, int buffer, PixelRect area) {
    clear(buffers, buffer, LAYER_COLOURS, area);
}

void buffers_bind_textures(const Buffers *buffers) {
    texture_bind_as(GL_TEXTURE_2D_ARRAY, GBUFFER_UNIT, buffers->layers);
    texture_bind_as(GL_TEXTURE_2D_ARRAY, MASKS_UNIT, buffers->masks);
}
