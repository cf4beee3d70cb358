#include "shaders/occlusion/focus_context/buffers.h"

void buffers_release(Buffers *buffers) {
    glDeleteFramebuffers(MOST_BUFFERS, buffers->buffer_targets);
    glDeleteFramebuffers(MOST_MASKS, buffers->mask_targets);
    glDeleteTextures(3, (GLuint[]){buffers->gtexels, buffers->colours, buffers->masks});
    *buffers = (Buffers){0};
}

static GLuint new_layers(const Buffers *buffers, int count, GLint format, GLenum parts,
                         GLenum type) {
    GLuint texture = texture_new(NULL, GL_TEXTURE_2D_ARRAY, GL_NEAREST);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, format, buffers->width, buffers->height, MAX(count, 1), 0,
                 parts, type, NULL);
    return texture;
}

static GLuint new_target(const RenderTarget *render_target, int layer, GLuint first,
                         GLuint second) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, first, 0, layer);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, second, 0, layer);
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
    buffers->gtexels =
        new_layers(buffers, graph->buffer_count, GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT);
    buffers->colours =
        new_layers(buffers, graph->buffer_count, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE);
    buffers->masks = new_layers(buffers, graph->mask_count, GL_R8, GL_RED, GL_UNSIGNED_BYTE);
    for (int i = 0; i < graph->buffer_count; i++)
        buffers->buffer_targets[i] =
            new_target(render_target, i, buffers->colours, buffers->gtexels);
    for (int i = 0; i < graph->mask_count; i++)
        buffers->mask_targets[i] = new_target(render_target, i, buffers->masks, 0);
}

void buffers_target(const Buffers *buffers, int buffer, bool colours, bool gtexels) {
    glBindFramebuffer(GL_FRAMEBUFFER, buffers->buffer_targets[buffer]);
    glDrawBuffers(2, (GLenum[]){colours ? GL_COLOR_ATTACHMENT0 : GL_NONE,
                                gtexels ? GL_COLOR_ATTACHMENT1 : GL_NONE});
}

void buffers_bind_textures(const Buffers *buffers) {
    texture_bind_as(GL_TEXTURE_2D_ARRAY, GBUFFER_UNIT, buffers->gtexels);
    texture_bind_as(GL_TEXTURE_2D_ARRAY, COLOURS_UNIT, buffers->colours);
    texture_bind_as(GL_TEXTURE_2D_ARRAY, MASKS_UNIT, buffers->masks);
}
