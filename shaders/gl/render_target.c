#include "shaders/gl/render_target.h"

bool render_target_resize(RenderTarget *render_target, int width, int height) {
    if (render_target->width == width && render_target->height == height)
        return false;
    render_target_release(render_target);
    render_target->width = width;
    render_target->height = height;
    glGenFramebuffers(1, &render_target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, render_target->framebuffer);
    render_target->colour =
        texture_new(NULL, GL_TEXTURE_2D, render_target->sharp ? GL_NEAREST : GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)render_target->format, width, height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                           render_target->colour, 0);
    if (render_target->has_depth) {
        render_target->depth = texture_new(NULL, GL_TEXTURE_2D, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, width, height, 0, GL_DEPTH_STENCIL,
                     GL_UNSIGNED_INT_24_8, NULL);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D,
                               render_target->depth, 0);
    }
    texture_bind(PICTURE_UNIT, 0);
    // Going on would show a participant a blank stimulus and record their answer to it.
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        g_error("the graphics driver cannot hold a picture of %dx%d. Use a smaller size.", width,
                height);
    return true;
}

void render_target_release(RenderTarget *render_target) {
    glDeleteFramebuffers(1, &render_target->framebuffer);
    glDeleteTextures(1, &render_target->colour);
    glDeleteTextures(1, &render_target->depth);
    *render_target = (RenderTarget){.format = render_target->format,
                                    .has_depth = render_target->has_depth,
                                    .sharp = render_target->sharp};
}

void render_target_bind(const RenderTarget *render_target) {
    glBindFramebuffer(GL_FRAMEBUFFER, render_target->framebuffer);
    glViewport(0, 0, render_target->width, render_target->height);
}

void render_target_copy(const RenderTarget *render_target, GLuint framebuffer, PixelRect area) {
    pass_begin(PASS_OPAQUE);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, render_target->framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    glBlitFramebuffer(0, 0, render_target->width, render_target->height, area.left, area.bottom,
                      area.right, area.top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
}

void render_target_clear(const RenderTarget *render_target, vec3s colour) {
    render_target_bind(render_target);
    pass_begin(PASS_OPAQUE);
    glClearColor(colour.x, colour.y, colour.z, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void pixels_read(PixelRows rows, PixelRect area) {
    if (rect_empty(area))
        return;
    glPixelStorei(GL_PACK_ROW_LENGTH, rows.stride);
    glReadPixels(area.left, area.bottom, area.right - area.left, area.top - area.bottom,
                 rows.format, rows.type, rows.first);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}

void pixels_write(PixelRows rows, GLuint texture, PixelRect area) {
    if (rect_empty(area))
        return;
    texture_bind(PICTURE_UNIT, texture);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, rows.stride);
    glTexSubImage2D(GL_TEXTURE_2D, 0, area.left, area.bottom, area.right - area.left,
                    area.top - area.bottom, rows.format, rows.type, rows.first);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    texture_bind(PICTURE_UNIT, 0);
}

void scissor_to(PixelRect area) {
    glScissor(area.left, area.bottom, area.right - area.left, area.top - area.bottom);
}

void clear_between(PixelRect area, PixelRect inner, vec3s colour) {
    const PixelRect margins[] = {{area.left, area.bottom, area.right, inner.bottom},
                                 {area.left, inner.top, area.right, area.top},
                                 {area.left, inner.bottom, inner.left, inner.top},
                                 {inner.right, inner.bottom, area.right, inner.top}};
    glClearColor(colour.x, colour.y, colour.z, 1);
    glEnable(GL_SCISSOR_TEST);
    for (const PixelRect *margin = margins; margin < margins + G_N_ELEMENTS(margins); margin++)
        if (!rect_empty(*margin)) {
            scissor_to(*margin);
            glClear(GL_COLOR_BUFFER_BIT);
        }
    glDisable(GL_SCISSOR_TEST);
}

static bool writes(Blend blend) {
    return blend.source != GL_ZERO || blend.destination != GL_ZERO;
}

static bool mixes(Blend blend) {
    return writes(blend) &&
           (blend.source != GL_ONE || blend.destination != GL_ZERO || blend.equation);
}

void pass_begin(Pass pass) {
    bool colour = writes(pass.colour);
    glColorMask(colour, colour, colour, writes(pass.alpha));
    if (mixes(pass.colour) || mixes(pass.alpha)) {
        glEnable(GL_BLEND);
        // One rule for all channels is faster in software.
        if (!colour)
            pass.colour = pass.alpha;
        if (!writes(pass.alpha))
            pass.alpha = pass.colour;
        glBlendFuncSeparate(pass.colour.source, pass.colour.destination, pass.alpha.source,
                            pass.alpha.destination);
        glBlendEquationSeparate(pass.colour.equation ? pass.colour.equation : GL_FUNC_ADD,
                                pass.alpha.equation ? pass.alpha.equation : GL_FUNC_ADD);
    } else {
        glDisable(GL_BLEND);
    }
    if (pass.depth_test) {
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(pass.depth_test);
    } else {
        glDisable(GL_DEPTH_TEST);
    }
    glDepthMask(pass.writes_depth);
}
