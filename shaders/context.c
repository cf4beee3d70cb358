#include "shaders/context.h"

#include "shaders/camera/camera.h"
#include "shaders/own/uniforms.h"
#include "shaders/shading/shading.h"

bool context_load_batch(RenderContext *context, DrawBatch *batch, const char *fragment,
                        GError **error) {
    batch->owner = (DrawBatchOwner){context, context->geometry, &context->frame_number,
                                    &context->id_pass, context_set_uniforms};
    const Shading *model = context->shading;
    g_autofree char *files = model->macros
                                 ? g_strjoin(" ", model->macros(context->scene), model->glsl, NULL)
                                 : g_strdup(model->glsl);
    ProgramSource shading = own_source((ProgramSource){.fragment = files}, context->own_shader);
    return draw_batch_load(batch, context->programs, context->camera->glsl, shading, fragment,
                           error);
}

void context_set_uniforms(const RenderContext *context, GLuint program, bool shaded) {
    context->camera->set_uniforms(context->camera_state, program);
    if (shaded)
        context->shading->set_uniforms(context->shading_state, context, program);
}

void context_set_frame_uniforms(const RenderContext *context, GLuint program) {
    const Frame *frame = &context->view.frame;
    uniform_vec2(program, "frame_size", XY(frame->width, frame->height));
    uniform_vec4(program, "depth_mapping", context->depth_mapping);
    texture_bind_as(GL_TEXTURE_BUFFER, TARGET_UNIT, context->target_texture);
    uniform_int(program, "targets", TARGET_UNIT);
}

void context_aim(RenderContext *context, mat4s projection) {
    context->camera->aim(context->camera_state, &context->view.frame, projection);
    context->frame_number = ++*context->frame_count;
}

void context_prepare_shading(const RenderContext *context) {
    if (context->shading->prepare)
        context->shading->prepare(context->shading_state, context);
}
