#include "shaders/occlusion/focus_context/pipeline.h"

#define PREMULTIPLIED_OVER ((Pass){{GL_ONE, GL_ONE_MINUS_SRC_ALPHA}, {GL_ZERO, GL_ONE}})

static void begin_quads(Pipeline *self, GLuint program, Pass pass) {
    const View *view = &self->context->view;
    glDisable(GL_CULL_FACE);
    quads_begin(self->context->quads, &self->context->render_target, program, pass);
    uniform_int(program, "gtexels", GBUFFER_UNIT);
    uniform_int(program, "colours", COLOURS_UNIT);
    uniform_int(program, "video", VIDEO_UNIT);
    uniform_float(program, "near_plane", view->optics.near);
    uniform_vec2(program, "frame_size", XY(view->frame.width, view->frame.height));
    glUniform4iv(glGetUniformLocation(program, "areas"), ALL_BUFFERS,
                 (const GLint *)self->regions.buffers);
}

static void draw_quad(Pipeline *self, PixelRect area, vec4s values) {
    quads_add(self->context->quads, area, values, values);
    quads_flush(self->context->quads);
}

// Filters look a little beyond a buffer's area, and must find it empty there.
static void clear_buffer(Pipeline *self, const ObjectList *list, bool colours, bool gtexels) {
    pass_begin(PASS_OPAQUE);
    glEnable(GL_SCISSOR_TEST);
    scissor_to(
        rect_common(rect_grown(list->area, self->graph->farthest_look), self->context->view.area));
    if (colours && list->glazed)
        glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
    if (gtexels)
        glClearBufferuiv(GL_COLOR, 1, (GLuint[4]){0});
    glClearBufferfv(GL_DEPTH, 0, (GLfloat[]){!list->farthest});
    glDisable(GL_SCISSOR_TEST);
}

// The depth test keeps each filter to the buffer's own fragments.
static void filter_buffer(Pipeline *self, int buffer) {
    const Graph *graph = self->graph;
    bool video = buffer == VIDEO_BUFFER, farthest = !video && self->lists[buffer].farthest;
    Pass pass = {BLEND_REPLACE, BLEND_REPLACE, video ? 0 : farthest ? GL_LESS : GL_GREATER};
    glDepthRange(0, !farthest);
    for (const int *index = graph->order; index < graph->order + graph->order_count; index++) {
        const GraphNode *node = &graph->nodes[*index];
        PixelRect area = self->regions.needed[*index][buffer];
        if (!operation_has_mask(node->operation) || rect_empty(area))
            continue;
        GLuint program = self->mask_programs[*index][video];
        glBindFramebuffer(GL_FRAMEBUFFER, self->buffers.mask_targets[node->masks[buffer]]);
        begin_quads(self, program, pass);
        uniform_int(program, "layer", buffer);
        uniform_vec2(program, "focal", self->context->view.focal);
        uniform_int(program, "video_scale", video ? self->backdrop->scale : 1);
        draw_quad(self, area, (vec4s){0});
    }
    glDepthRange(0, 1);
}

// Leaves a stencil of 1 wherever any buffer has a fragment.
static void fill_and_filter(Pipeline *self, unsigned shaded) {
    for (int variant = 0; variant < VARIANT_COUNT; variant++)
        if (self->batch.programs[variant]) {
            glUseProgram(self->batch.programs[variant]);
            uniform_float(self->batch.programs[variant], "near_plane",
                          self->context->view.optics.near);
        }
    glStencilFunc(GL_ALWAYS, 1, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    for (int buffer = 0; buffer < self->graph->buffer_count; buffer++) {
        const ObjectList *list = &self->lists[buffer];
        if (!list->count)
            continue;
        bool colours = has_buffer(shaded, buffer);
        buffers_target(&self->buffers, buffer, colours, true);
        clear_buffer(self, list, colours, true);
        glEnable(GL_STENCIL_TEST);
        object_list_draw(list, &self->batch, colours ? VARIANT_SHADED : VARIANT_BARE);
        glDisable(GL_STENCIL_TEST);
        filter_buffer(self, buffer);
    }
    self->filled = true;
}

// A visibility pass must see what the picture's filters saw, which is the true colours. After that,
// a fragment's ID colour follows from its id, unless glass has mixed several objects in it.
static unsigned draw_id_buffers(Pipeline *self) {
    RenderContext *context = self->context;
    if (!self->filled) {
        context->id_pass = false;
        if (self->colours_filtered)
            context_prepare_shading(context);
        render_target_bind(&context->render_target);
        if (has_buffer(self->colours_filtered, VIDEO_BUFFER)) {
            video_background_render(self->backdrop, context);
            filter_buffer(self, VIDEO_BUFFER);
        }
        fill_and_filter(self, self->colours_filtered);
        context->id_pass = true;
    }
    unsigned glazed = 0;
    for (int buffer = 0; buffer < self->graph->buffer_count; buffer++) {
        const ObjectList *list = &self->lists[buffer];
        if (!list->glazed || !has_buffer(self->colours_shown, buffer))
            continue;
        glazed |= 1u << buffer;
        buffers_target(&self->buffers, buffer, true, false);
        clear_buffer(self, list, true, false);
        object_list_draw(list, &self->batch, VARIANT_SHADED);
    }
    return glazed;
}

static void compose(Pipeline *self, unsigned glazed) {
    RenderContext *context = self->context;
    const Frame *frame = &context->view.frame;
    GLuint program = self->compose_programs[context->id_pass];
    if (self->backdrop)
        render_target_copy(&self->backdrop->picture, context->render_target.framebuffer,
                           context->view.area);
    render_target_bind(&context->render_target);
    begin_quads(self, program, PREMULTIPLIED_OVER);
    uniform_int(program, "masks", MASKS_UNIT);
    uniform_int(program, "selections", SELECTIONS_UNIT);
    uniform_int(program, "id_colours", ID_COLOUR_UNIT);
    uniform_float(program, "line_cover", context->picking ? 0.25f : 1);
    uniform_vec2(program, "jitter", context->jitter);
    uniform_int(program, "glazed", (int)glazed);
    uniform_vec2(program, "pointer", XY(frame->pointer.x, frame->height - frame->pointer.y));
    if (!context->id_pass && !has_buffer(self->graph->used, VIDEO_BUFFER)) {
        glEnable(GL_STENCIL_TEST);
        glStencilFunc(GL_EQUAL, 1, 1);
    }
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    draw_quad(self,
              rect_common(self->regions.shown,
                          self->backdrop ? self->backdrop->area : context->view.area),
              (vec4s){0});
    glDisable(GL_STENCIL_TEST);
}

static void draw_rims(Pipeline *self) {
    const Graph *graph = self->graph;
    const View *view = &self->context->view;
    for (int i = 0; i < graph->order_count; i++) {
        const GraphNode *lens = &graph->nodes[graph->order[i]];
        if (!lens->rim)
            continue;
        vec2s centre = lens_centre(lens, &view->frame);
        quads_begin(self->context->quads, &self->context->render_target, self->rim_program,
                    (Pass){BLEND_OVER, {GL_ZERO, GL_ONE}});
        draw_quad(self, rect_common(rect_grown(lens_area(lens, &view->frame), 4), view->area),
                  (vec4s){{centre.x, centre.y, lens->radius, lens->square}});
    }
}

void pipeline_draw(Pipeline *self) {
    RenderContext *context = self->context;
    buffers_bind_textures(&self->buffers);
    texture_bind(VIDEO_UNIT, self->backdrop ? self->backdrop->picture.colour : 0);
    texture_bind_as(GL_TEXTURE_BUFFER, SELECTIONS_UNIT, self->selection_texture);
    unsigned glazed = context->id_pass ? draw_id_buffers(self) : 0;
    if (self->backdrop)
        video_background_render(self->backdrop, context);
    if (!context->id_pass) {
        filter_buffer(self, VIDEO_BUFFER);
        fill_and_filter(self, self->colours_shown | self->colours_filtered);
    }
    compose(self, glazed);
    if (!context->id_pass)
        draw_rims(self);
}
