#include "shaders/gl/health.h"

#include "shaders/gl/render_target.h"

bool gl_check(GError **error) {
    GLenum first = glGetError();
    // Each kind has a flag of its own, and a lost context may never clear its one.
    for (int i = 0; first != GL_NO_ERROR && i < 8 && glGetError() != GL_NO_ERROR; i++)
        continue;
    return first == GL_NO_ERROR ||
           fail_system(error,
                       "the graphics driver %s (OpenGL error 0x%04X), so the picture may be wrong. "
                       "Close other programs, and if it recurs run `sightline doctor`.",
                       first == GL_OUT_OF_MEMORY  ? "ran out of memory"
                       : first == GL_CONTEXT_LOST ? "was reset"
                                                  : "refused a command",
                       first);
}

void back_buffer_fill(int x, int y, int side, float grey) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    pass_begin(PASS_OPAQUE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(x, y, side, side);
    glClearColor(grey, grey, grey, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

Image *back_buffer_read(int width, int height) {
    Image *image = image_new(width, height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (int row = 0; row < height; row++)
        glReadPixels(0, height - 1 - row, width, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                     image->pixels + 4 * (size_t)row * (size_t)width);
    return image;
}
