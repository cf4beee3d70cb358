#include "shaders/occlusion/focus_context/pipeline.h"

#define PREMULTIPLIED_OVER ((Pass){{GL_ONE, GL_ONE_MINUS_SRC_ALPHA}, {GL_ZERO, GL_ONE}})

static void begin_quads(Pipeline *self, GLuint program, Pass pass) {
    const View *view = &self->context->view;
    glDisable(GL_CULL_FACE);
    quads_begin(self->context->quads, &self->context->render_target, program, pass);
    uniform_int(program, "layers", GBUFFER_UNIT);
    uniform_int(program, "video", VIDEO_UNIT);
    uniform_float(program, "near_plane", view->optics.near);
    PixelRect video = self->regions.buffers[VIDEO_BUFFER];
    glUniform4i(glGetUniformLocation(program, "video_area"), video.left, video.bottom, video.right,
                video.top);
}

static void draw_quad(Pipeline *self, PixelRect area, vec4s values) {
    float width = self->buffers.width, height = self->buffers.height;
    quads_add(self->context->quads, area, (vec4s){{width, height, 1 / width, 1 / height}}, values);
    quads_flush(self->context->quads);
}

// The buffers share one depth buffer, which each needs only while it is filled. It is cleared for
// the list within `needed`.
static void clear_depth(Pipeline *self, const ObjectList *list, PixelRect needed) {
    PixelRect area =
        list->farthest ? list->area : rect_common(rect_common(list->area, needed), self->deep);
    self->deep = rect_union(self->deep, list->area);
    if (rect_empty(area))
        return;
    pass_begin(PASS_OPAQUE);
    glEnable(GL_SCISSOR_TEST);
    scissor_to(area);
    glClearBufferfv(GL_DEPTH, 0, (GLfloat[]){!list->farthest});
    glDisable(GL_SCISSOR_TEST);
}

// Beyond eight, buffers share a bit, and their filters run at some pixels for nothing.
static GLuint stencil_bit(int buffer) {
    return 1u << buffer % 8;
}

// The stencil keeps each filter to the buffer's own fragments.
static void filter_buffer(Pipeline *self, int buffer) {
    const Graph *graph = self->graph;
    bool video = buffer == VIDEO_BUFFER;
    if (!video)
        glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NOTEQUAL, 0, stencil_bit(buffer));
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    for (const int *index = graph->order; index < graph->order + graph->order_count; index++) {
        const GraphNode *node = &graph->nodes[*index];
        PixelRect area = self->regions.needed[*index][buffer];
        if (!operation_has_mask(node->operation) || rect_empty(area))
            continue;
        GLuint program = self->mask_programs[*index][video];
        begin_quads(self, program, (Pass){BLEND_REPLACE, BLEND_REPLACE});
        buffers_target_mask(&self->buffers, node->masks[buffer]);
        uniform_vec2(program, "focal", self->context->view.focal);
        uniform_int(program, "video_scale", self->backdrop ? self->backdrop->scale : 1);
        draw_quad(self, area, (vec4s){.x = buffer});
    }
    glDisable(GL_STENCIL_TEST);
}

// Whether its fragments hide those of other such buffers, as in the plain picture.
static bool is_plain(const Pipeline *self, int buffer) {
    const ObjectList *list = &self->lists[buffer];
    return has_buffer(self->graph->plain, buffer) && !list->farthest && !list->glazed &&
           !list->uses_alpha;
}

// Where a buffer must hold even the fragments that plain buffers hide.
static PixelRect needed_whole(const Pipeline *self, int buffer) {
    const Graph *graph = self->graph;
    if (!is_plain(self, buffer))
        return self->lists[buffer].area;
    PixelRect area = self->regions.needed[graph->sources[buffer]][buffer];
    return rect_empty(area) ? area : rect_grown(area, graph->farthest_look);
}

// Leaves the buffer's bit in the stencil wherever it has a fragment.
static void fill_buffer(Pipeline *self, int buffer, bool colours) {
    const ObjectList *list = &self->lists[buffer];
    buffers_target(&self->buffers, buffer, colours, true);
    clear_depth(self, list, needed_whole(self, buffer));
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, 0xff, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    glStencilMask(stencil_bit(buffer));
    object_list_draw(list, &self->batch, colours ? VARIANT_SHADED : VARIANT_BARE);
    glStencilMask(0xff);
    glDisable(GL_STENCIL_TEST);
}

// A filter waits for its buffer's pixels, so all of the triangles are sent first. The plain buffers
// lead, so that only their depths are left for each other, and the largest first, to hide the most.
static void fill_and_filter(Pipeline *self, unsigned shaded) {
    int count = self->graph->buffer_count, pixels = rect_pixels(self->context->view.area);
    for (int variant = 0; variant < VARIANT_COUNT; variant++)
        if (self->batch.programs[variant]) {
            glUseProgram(self->batch.programs[variant]);
            uniform_float(self->batch.programs[variant], "near_plane",
                          self->context->view.optics.near);
        }
    Ranked order[MOST_BUFFERS], scratch[MOST_BUFFERS];
    for (int buffer = 0; buffer < count; buffer++)
        order[buffer] = (Ranked){(is_plain(self, buffer) ? 0 : 2.0f * pixels) -
                                     rect_pixels(self->lists[buffer].area),
                                 buffer};
    ranking_sort(order, scratch, count);
    for (int i = 0; i < count; i++)
        if (self->lists[order[i].id].count)
            fill_buffer(self, order[i].id, has_buffer(shaded, order[i].id));
    for (int buffer = 0; buffer < count; buffer++)
        filter_buffer(self, buffer);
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
        buffers_clear_colours(&self->buffers, buffer, list->area);
        buffers_target(&self->buffers, buffer, true, false);
        clear_depth(self, list, list->area);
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
    uniform_int(program, "glazed", (int)glazed);
    if (!context->id_pass && !has_buffer(self->graph->used, VIDEO_BUFFER)) {
        glEnable(GL_STENCIL_TEST);
        glStencilFunc(GL_NOTEQUAL, 0, 0xff);
    }
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    draw_quad(self,
              rect_common(self->regions.shown,
                          self->backdrop ? self->backdrop->area : context->view.area),
              (vec4s){{frame->pointer.x, frame->height - frame->pointer.y, context->jitter.x,
                       context->jitter.y}});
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
        // Four strips leave out a square within the lens.
        PixelRect outer = rect_grown(lens_area(lens, &view->frame), 4);
        int depth =
            MIN(10 + (lens->square ? 0 : 3 * lens->radius / 10), (outer.top - outer.bottom) / 2);
        PixelRect inner = rect_grown(outer, -depth);
        const PixelRect strips[] = {{outer.left, outer.bottom, outer.right, inner.bottom},
                                    {outer.left, inner.top, outer.right, outer.top},
                                    {outer.left, inner.bottom, inner.left, inner.top},
                                    {inner.right, inner.bottom, outer.right, inner.top}};
        for (int side = 0; side < 4; side++)
            quads_add(self->context->quads, rect_common(strips[side], view->area), glms_vec4_zero(),
                      (vec4s){{centre.x, centre.y, lens->radius, lens->square}});
        quads_flush(self->context->quads);
    }
}

void pipeline_prepare(Pipeline *self) {
    if (self->context->id_pass && self->filled)
        return;
    for (int buffer = 0; buffer < self->graph->buffer_count; buffer++) {
        const ObjectList *list = &self->lists[buffer];
        buffers_empty(&self->buffers, buffer, list->area);
        if (list->glazed)
            buffers_clear_colours(&self->buffers, buffer, list->area);
    }
}

void pipeline_draw(Pipeline *self) {
    RenderContext *context = self->context;
    self->deep = (PixelRect){0};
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
