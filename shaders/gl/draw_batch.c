#include "shaders/gl/draw_batch.h"

bool draw_batch_load(DrawBatch *batch, Programs *programs, const char *camera,
                     ProgramSource shading, const char *fragment, GError **error) {
    static const char *const defines[VARIANT_COUNT] = {"", "SHADED", "ID_PASS", "SHADED TEXTURED"};
    for (int variant = 0; variant < VARIANT_COUNT; variant++) {
        if (variant == VARIANT_TEXTURED && !g_hash_table_size(batch->owner.geometry->textures))
            continue;
        bool shaded = variant == VARIANT_SHADED || variant == VARIANT_TEXTURED;
        g_autofree char *light = shaded ? g_strconcat(shading.fragment, " ", NULL) : g_strdup("");
        g_autofree char *vertex_files = g_strdup_printf("%s %sgl/surface.vert", camera, light);
        g_autofree char *fragment_files =
            g_strdup_printf("%sgl/srgb.glsl gl/surface.glsl %s", light, fragment);
        ProgramSource source = {defines[variant], vertex_files, fragment_files,
                                shaded ? shading.text : NULL, shaded ? shading.text_path : NULL};
        batch->programs[variant] = programs_get(programs, source, error);
        if (!batch->programs[variant])
            return false;
    }
    return true;
}

static void use_program(DrawBatch *batch) {
    ShaderVariant variant = batch->texture ? VARIANT_TEXTURED : batch->variant;
    GLuint program = batch->programs[variant];
    glUseProgram(program);
    uniform_float(program, "alpha_gain", batch->alpha_gain);
    uniform_float(program, "alpha_bias", batch->alpha_bias);
    if (batch->frames[variant] == *batch->owner.frame_number)
        return;
    batch->frames[variant] = *batch->owner.frame_number;
    uniform_int(program, "picture", PICTURE_UNIT);
    uniform_int(program, "id_colours", ID_COLOUR_UNIT);
    batch->owner.set_uniforms(batch->owner.context, program,
                              variant == VARIANT_SHADED || variant == VARIANT_TEXTURED);
}

void draw_batch_flush(DrawBatch *batch) {
    if (!batch->count)
        return;
    use_program(batch);
    if (batch->texture)
        texture_bind(PICTURE_UNIT, batch->texture);
    glCullFace(batch->faces == FACES_BACK ? GL_FRONT : GL_BACK);
    if (batch->faces == FACES_BOTH || (batch->faces == FACES_OWN && batch->two_sided))
        glDisable(GL_CULL_FACE);
    else
        glEnable(GL_CULL_FACE);
    glBindVertexArray(batch->owner.geometry->vertex_array);
    glMultiDrawElements(GL_TRIANGLES, batch->sizes, GL_UNSIGNED_INT, batch->starts, batch->count);
    batch->count = 0;
}

void draw_batch_begin(DrawBatch *batch, ShaderVariant variant, Pass pass) {
    draw_batch_set_alpha(batch, 1, 0);
    batch->faces = FACES_OWN;
    batch->variant =
        variant == VARIANT_SHADED && *batch->owner.id_pass ? VARIANT_ID_COLOUR : variant;
    pass_begin(pass);
}

void draw_batch_set_alpha(DrawBatch *batch, float gain, float bias) {
    draw_batch_flush(batch);
    batch->alpha_gain = gain;
    batch->alpha_bias = bias;
}

void draw_batch_add_span(DrawBatch *batch, int object, Span span) {
    if (!span.count)
        return;
    const MeshRange *piece = &batch->owner.geometry->pieces[object];
    GLuint texture = batch->variant == VARIANT_SHADED ? piece->texture : 0;
    if (batch->count == DRAW_BATCH_SIZE || texture != batch->texture ||
        piece->mesh->two_sided != batch->two_sided)
        draw_batch_flush(batch);
    batch->texture = texture;
    batch->two_sided = piece->mesh->two_sided;
    if (!batch->count || span.first != batch->end) {
        batch->sizes[batch->count] = 0;
        batch->starts[batch->count++] = (const void *)(3 * sizeof(uint32_t) * span.first);
    }
    batch->sizes[batch->count - 1] += 3 * span.count;
    batch->end = span.first + span.count;
}

void draw_batch_add_triangles(DrawBatch *batch, int object, int first, int count) {
    int start = batch->owner.geometry->pieces[object].first_triangle;
    draw_batch_add_span(batch, object, (Span){start + first, count});
}

void draw_batch_add(DrawBatch *batch, int object) {
    draw_batch_add_triangles(batch, object, 0,
                             batch->owner.geometry->pieces[object].mesh->triangle_count);
}
