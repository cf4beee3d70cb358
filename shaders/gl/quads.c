#include "shaders/gl/quads.h"

void quads_begin(Quads *quads, const RenderTarget *render_target, GLuint program, Pass pass) {
    quads->program = program;
    quads->scale = (vec2s){{2.0f / render_target->width, 2.0f / render_target->height}};
    glUseProgram(program);
    pass_begin(pass);
}

void quads_add_vectors(Quads *quads, vec4s sides, vec4s first, vec4s second) {
    if (quads->count == QUADS_QUEUE)
        quads_flush(quads);
    vec4s *quad = quads->queue[quads->count++];
    quad[0] = sides;
    quad[1] = first;
    quad[2] = second;
}

void quads_add(Quads *quads, PixelRect area, vec4s first, vec4s second) {
    vec4s sides = {{area.left * quads->scale.x - 1, area.bottom * quads->scale.y - 1,
                    area.right * quads->scale.x - 1, area.top * quads->scale.y - 1}};
    if (!rect_empty(area))
        quads_add_vectors(quads, sides, first, second);
}

void quads_flush(Quads *quads) {
    if (!quads->count)
        return;
    glUniform4fv(glGetUniformLocation(quads->program, "quads"), 3 * quads->count,
                 (float *)quads->queue);
    glBindVertexArray(quads->vertex_array);
    glDrawArrays(GL_TRIANGLES, 0, 6 * quads->count);
    quads->count = 0;
}
