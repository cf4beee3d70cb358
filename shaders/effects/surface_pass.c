#include "shaders/effects/surface_pass.h"

enum {
    REVEALED_UNIT = FIRST_OCCLUSION_UNIT
};

SurfacePass *surface_pass_new(RenderContext *context, GError **error) {
    SurfacePass *self = arena_array(context->arena, SurfacePass, 1);
    self->maps = (RenderTarget){.format = GL_RGBA16F, .has_depth = true, .sharp = true};
    self->revealed = (RenderTarget){.format = GL_RGBA8, .sharp = true};
    render_target_keep(context->arena, &self->maps);
    render_target_keep(context->arena, &self->revealed);
    return context_load_batch(context, &self->batch, "effects/surface_pass.frag", error) ? self
                                                                                         : NULL;
}

void surface_pass_take_revealed(SurfacePass *self, const RenderContext *context) {
    const RenderTarget *picture = &context->render_target;
    render_target_resize(&self->revealed, picture->width, picture->height);
    render_target_copy(picture, self->revealed.framebuffer, context->view.area);
}

void surface_pass_draw(SurfacePass *self, RenderContext *context) {
    const View *view = &context->view;
    render_target_resize(&self->maps, view->frame.width, view->frame.height);
    render_target_clear(&self->maps, glms_vec3_zero());
    GLuint program = self->batch.programs[VARIANT_BARE];
    glUseProgram(program);
    texture_bind(REVEALED_UNIT, self->revealed.colour);
    uniform_int(program, "revealed", REVEALED_UNIT);
    uniform_vec2(program, "map_texel",
                 (vec2s){{1.0f / view->frame.width, 1.0f / view->frame.height}});
    for (int targets = 0; targets < 2; targets++) {
        draw_batch_begin(&self->batch, VARIANT_BARE, PASS_OPAQUE);
        draw_batch_set_alpha(&self->batch, 0, !targets);
        for (int i = 0; i < view->visible_count; i++) {
            int id = view->visible[i].id;
            if (context->scene->objects[id].target == targets &&
                (targets || !view->footprints[id].occluded))
                draw_batch_add(&self->batch, id);
        }
    }
    draw_batch_flush(&self->batch);
}
