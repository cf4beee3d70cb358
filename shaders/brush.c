#include "shaders/brush.h"

bool brush_load(Brush *brush, Programs *programs, const char *camera, const char *shading,
                const char *fragment, GError **error) {
    static const char *const defines[COAT_COUNT] = {"", "SHADED", "PAINTED", "SHADED TEXTURED"};
    for (int coat = 0; coat < COAT_COUNT; coat++) {
        if (coat == COAT_TEXTURED && !g_hash_table_size(brush->owner.geometry->textures))
            continue;
        bool shaded = coat == COAT_SHADED || coat == COAT_TEXTURED;
        g_autofree char *light = shaded ? g_strconcat(shading, " ", NULL) : g_strdup("");
        g_autofree char *vertex_files = g_strdup_printf("%s %ssurface.vert", camera, light);
        g_autofree char *fragment_files = g_strdup_printf("%ssurface.glsl %s", light, fragment);
        brush->programs[coat] = programs_get(
            programs, (ProgramSource){defines[coat], vertex_files, fragment_files}, error);
        if (!brush->programs[coat])
            return false;
    }
    return true;
}

static void use_program(Brush *brush) {
    Coat coat = brush->texture ? COAT_TEXTURED : brush->coat;
    GLuint program = brush->programs[coat];
    glUseProgram(program);
    uniform_float(program, "alpha_gain", brush->alpha_gain);
    uniform_float(program, "alpha_bias", brush->alpha_bias);
    if (brush->frames[coat] == *brush->owner.frame_number)
        return;
    brush->frames[coat] = *brush->owner.frame_number;
    uniform_int(program, "picture", PICTURE_UNIT);
    uniform_int(program, "paints", PAINT_UNIT);
    brush->owner.set_uniforms(brush->owner.stage, program,
                              coat == COAT_SHADED || coat == COAT_TEXTURED);
}

void brush_flush(Brush *brush) {
    if (!brush->count)
        return;
    use_program(brush);
    if (brush->texture)
        texture_bind(PICTURE_UNIT, brush->texture);
    glCullFace(brush->faces == FACES_BACK ? GL_FRONT : GL_BACK);
    if (brush->faces == FACES_BOTH || (brush->faces == FACES_OWN && brush->two_sided))
        glDisable(GL_CULL_FACE);
    else
        glEnable(GL_CULL_FACE);
    glBindVertexArray(brush->owner.geometry->vertex_array);
    glMultiDrawElements(GL_TRIANGLES, brush->sizes, GL_UNSIGNED_INT, brush->starts, brush->count);
    brush->count = 0;
}

void brush_begin(Brush *brush, Coat coat, Pass pass) {
    brush_set_alpha(brush, 1, 0);
    brush->faces = FACES_OWN;
    brush->coat = coat == COAT_SHADED && *brush->owner.painting ? COAT_PAINTED : coat;
    pass_begin(pass);
}

void brush_set_alpha(Brush *brush, float gain, float bias) {
    brush_flush(brush);
    brush->alpha_gain = gain;
    brush->alpha_bias = bias;
}

void brush_add_span(Brush *brush, int object, Span span) {
    if (!span.count)
        return;
    const Piece *piece = &brush->owner.geometry->pieces[object];
    GLuint texture = brush->coat == COAT_SHADED ? piece->texture : 0;
    if (brush->count == BRUSH_QUEUE || texture != brush->texture ||
        piece->mesh->two_sided != brush->two_sided)
        brush_flush(brush);
    brush->texture = texture;
    brush->two_sided = piece->mesh->two_sided;
    if (!brush->count || span.first != brush->end) {
        brush->sizes[brush->count] = 0;
        brush->starts[brush->count++] = (const void *)(3 * sizeof(uint32_t) * span.first);
    }
    brush->sizes[brush->count - 1] += 3 * span.count;
    brush->end = span.first + span.count;
}

void brush_add_triangles(Brush *brush, int object, int first, int count) {
    int start = brush->owner.geometry->pieces[object].first_triangle;
    brush_add_span(brush, object, (Span){start + first, count});
}

void brush_add(Brush *brush, int object) {
    brush_add_triangles(brush, object, 0,
                        brush->owner.geometry->pieces[object].mesh->triangle_count);
}
