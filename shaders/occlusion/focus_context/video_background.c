#include "shaders/occlusion/focus_context/video_background.h"

#include "shaders/camera/sight.h"
#include "shaders/occlusion/focus_context/calibrated.h"

bool video_background_create(VideoBackground *backdrop, RenderContext *context,
                             const Settings *settings, GError **error) {
    Footage *footage = scene_footage(context->scene);
    *backdrop =
        (VideoBackground){.picture = {.format = GL_RGBA8, .has_depth = !footage, .sharp = true},
                          .footage = footage,
                          .source = {.format = GL_RGBA8},
                          .serial = -1,
                          .real = {arena_array(context->arena, int, context->scene->object_count)},
                          .misplaced = !footage && footage_has_error(settings),
                          .to_true_eye = glms_mat4_inv(footage_error(settings))};
    backdrop->real.misplaced = backdrop->misplaced;
    render_target_keep(context->arena, &backdrop->picture);
    render_target_keep(context->arena, &backdrop->source);
    if (!footage)
        return true;
    GLint largest = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
    if (MAX(footage->width, footage->height) > largest)
        return fail_input(error, settings_location(settings, "video.file"),
                          "the footage is %dx%d, and this graphics card takes %d pixels a side. "
                          "Scale it down.",
                          footage->width, footage->height, largest);
    render_target_resize(&backdrop->source, footage->width, footage->height);
    return true;
}

void video_background_plan(VideoBackground *backdrop, RenderContext *context) {
    View *view = &context->view;
    if (render_target_resize(&backdrop->picture, view->frame.width, view->frame.height))
        backdrop->serial = -1;
    const Footage *footage = backdrop->footage;
    PixelRect area = backdrop->area = footage ? footage_area(footage, &view->frame) : view->area;
    backdrop->scale =
        footage ? MAX(1, (int)lround((double)(area.right - area.left) / footage->width)) : 1;
    for (int i = 0; backdrop->misplaced && i < backdrop->real.count; i++) {
        Footprint *footprint = &view->footprints[backdrop->real.objects[i]];
        Bounds moved = bounds_moved(&footprint->bounds, backdrop->to_true_eye);
        if (!rect_empty(footprint->area))
            footprint->area = rect_union(footprint->area, view_area(view, &moved));
    }
}

static void draw_footage(VideoBackground *backdrop, const RenderContext *context) {
    int64_t serial = -1;
    const Image *image =
        context->id_pass ? NULL
                         : footage_picture(backdrop->footage, context->view.frame.time, &serial);
    if (image && serial == backdrop->serial)
        return;
    backdrop->serial = serial;
    render_target_clear(&backdrop->picture, ORIGIN);
    if (!image)
        return;
    texture_bind(PICTURE_UNIT, backdrop->source.colour);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, image->width, image->height, GL_RGBA, GL_UNSIGNED_BYTE,
                    image->pixels);
    PixelRect area = backdrop->area;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, backdrop->source.framebuffer);
    glBlitFramebuffer(0, 0, image->width, image->height, area.left, area.top, area.right,
                      area.bottom, GL_COLOR_BUFFER_BIT, GL_LINEAR);
}

void video_background_render(VideoBackground *backdrop, RenderContext *context) {
    if (backdrop->footage) {
        draw_footage(backdrop, context);
        return;
    }
    render_target_clear(&backdrop->picture, context->id_pass ? ORIGIN : context->scene->background);
    if (backdrop->misplaced)
        context_aim(context, glms_mat4_mul(context->view.projection, backdrop->to_true_eye));
    object_list_draw(&backdrop->real, &context->batch, VARIANT_SHADED);
    if (backdrop->misplaced)
        context_aim(context, context->view.projection);
}
