// Focus and context rendering, after Kalkofen, Mendez and Schmalstieg. This file turns a condition
// into a pipeline and plans its frames; docs/focus-context.md describes the technique.
#include "shaders/media/medium.h"
#include "shaders/occlusion/focus_context/calibrated.h"
#include "shaders/occlusion/focus_context/pipeline.h"
#include "shaders/occlusion/focus_context/presets.h"
#include "shaders/occlusion/focus_context/translation.h"
#include "shaders/occlusion/occlusion.h"

#define HERE "occlusion/focus_context/"
#define READING HERE "gbuffer_texel.glsl " HERE "buffers.glsl "

enum {
    MOST_OBJECTS = 1 << 18 // that gbuffer_texel.glsl has ids for
};

static bool check(const Settings *settings, GError **error) {
    g_autoptr(Graph) graph = presets_graph(settings, error);
    if (graph && *settings_text(settings, "video.calibration") &&
        !settings_capable(settings, "camera", PERSPECTIVE))
        return fail_input(error, settings_location(settings, "camera"),
                          "registered footage was filmed with straight rays, so camera %s cannot "
                          "match it. Use pinhole, or the generated backdrop.",
                          settings_text(settings, "camera"));
    return graph != NULL;
}

static bool check_scene(const Settings *settings, const Scene *scene, GError **error) {
    Location where = settings_location(settings, "occlusion");
    if (medium_of(scene))
        return fail_input(error, where,
                          "focus-context composes meshes, and scenario %s is not made of them. "
                          "Set occlusion to none.",
                          settings_text(settings, "scenario"));
    if (scene->pane_count && scene_footage(scene))
        return fail_input(error, settings_location(settings, "video.file"),
                          "footage cannot lie behind several panes. Use a single view.");
    if (scene->object_count > MOST_OBJECTS)
        return fail_input(error, where, "focus-context takes up to %d objects. Use fewer.",
                          MOST_OBJECTS);
    g_autoptr(Graph) graph = presets_graph(settings, error);
    return graph && families_new(graph, scene, settings, error);
}

static const Camera *camera(const Scene *scene) {
    const Footage *footage = scene_footage(scene);
    return footage && footage->view_count ? &calibrated_camera : NULL;
}

// Takes `text`.
static bool compile(Pipeline *self, GLuint *program, const char *defines, const char *files,
                    char *text, GError **error) {
    *program = programs_get(self->context->programs,
                            (ProgramSource){defines, "gl/quad.vert", files, text}, error);
    g_free(text);
    return *program != 0;
}

static bool compile_graph(Pipeline *self, GError **error) {
    const Graph *graph = self->graph;
    for (const int *index = graph->order; index < graph->order + graph->order_count; index++) {
        const GraphNode *node = &graph->nodes[*index];
        const bool wanted[] = {node->buffers & ~(1u << VIDEO_BUFFER),
                               has_buffer(node->buffers, VIDEO_BUFFER)};
        for (int video = 0; video < 2 && operation_has_mask(node->operation); video++)
            if (wanted[video] &&
                !compile(self, &self->mask_programs[*index][video], NULL,
                         READING HERE "filters.glsl", translate_mask(node, video), error))
                return false;
    }
    for (int id_pass = 0; id_pass < 2; id_pass++)
        if (!compile(self, &self->compose_programs[id_pass], id_pass ? "ID_PASS" : NULL,
                     READING HERE "compose.glsl", translate_composition(graph), error))
            return false;
    return compile(self, &self->rim_program, NULL, HERE "rim.frag", NULL, error) &&
           context_load_batch(self->context, &self->batch,
                              HERE "gbuffer_texel.glsl " HERE "fill.frag", error);
}

static void find_uses_of_colour(Pipeline *self) {
    const Graph *graph = self->graph;
    for (int i = 0; i < graph->order_count; i++) {
        const GraphNode *node = &graph->nodes[graph->order[i]];
        if (node->operation == LEAF_SHOW && !settings_given(node->options, "colour"))
            self->colours_shown |= node->buffers;
        for (int buffer = 0; buffer < ALL_BUFFERS; buffer++)
            if (node->operation == FILTER_COLOUR ||
                (node->operation == FILTER_EDGES && node_edges_use(node, buffer, "colour")))
                self->colours_filtered |= node->buffers & 1u << buffer;
    }
}

static void create_lists(Pipeline *self) {
    for (int buffer = 0; buffer < self->graph->buffer_count; buffer++) {
        const Settings *options = self->graph->nodes[self->graph->sources[buffer]].options;
        bool farthest = settings_is(options, "test", "farthest");
        Faces faces = (Faces)settings_choice(options, "faces");
        self->lists[buffer] = (ObjectList){
            arena_array(self->context->arena, int, self->context->scene->object_count),
            .farthest = farthest, .faces = farthest && faces == FACES_OWN ? FACES_BOTH : faces};
    }
}

static bool set_up(Pipeline *self, const Settings *settings, GError **error) {
    const Scene *scene = self->context->scene;
    self->graph = arena_keep(self->context->arena, presets_graph(settings, error),
                             (GDestroyNotify)graph_free);
    self->families = self->graph ? families_new(self->graph, scene, settings, error) : NULL;
    if (!self->families || !compile_graph(self, error))
        return false;
    find_uses_of_colour(self);
    create_lists(self);
    if (self->graph->selection_count) {
        Arena *arena = self->context->arena;
        self->selections = arena_array(arena, uint32_t, scene->object_count);
        self->selection_texture =
            buffer_texture_new(arena, &self->selection_buffer, GL_R32UI,
                               (scene->object_count + 1) * sizeof(uint32_t), GL_DYNAMIC_DRAW);
    }
    if (self->graph->has_video || scene_footage(scene))
        self->backdrop = arena_array(self->context->arena, VideoBackground, 1);
    return !self->backdrop ||
           video_background_create(self->backdrop, self->context, settings, error);
}

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    Pipeline *self = arena_array(context->arena, Pipeline, 1);
    self->context = context;
    self->buffers.software = context->software;
    arena_keep(context->arena, &self->buffers, (GDestroyNotify)buffers_release);
    return set_up(self, settings, error) ? self : NULL;
}

static void deal_object(Pipeline *self, int id) {
    RenderContext *context = self->context;
    const Footprint *footprint = &context->view.footprints[id];
    Membership membership = families_of(self->families, id, bounds_distance(&footprint->bounds));
    if (self->selections)
        self->selections[id] = membership.selections;
    if (self->backdrop && membership.real)
        object_list_add(&self->backdrop->real, context, id);
    for (int buffer = 0; buffer < self->graph->buffer_count && !rect_empty(footprint->area);
         buffer++)
        if (has_buffer(membership.buffers & self->graph->used, buffer))
            object_list_add(&self->lists[buffer], context, id);
}

static void deal_objects(Pipeline *self) {
    RenderContext *context = self->context;
    View *view = &context->view;
    for (int buffer = 0; buffer < self->graph->buffer_count; buffer++)
        object_list_empty(&self->lists[buffer]);
    if (self->backdrop)
        object_list_empty(&self->backdrop->real);
    // A misplaced backdrop sees a little beyond the view.
    for (int id = 0;
         self->backdrop && self->backdrop->misplaced && id < context->scene->object_count; id++)
        if (rect_empty(view->footprints[id].area))
            deal_object(self, id);
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        view_tighten(view, id, view->footprints[id].info);
        deal_object(self, id);
    }
}

static bool plan(void *state, RenderContext *context) {
    Pipeline *self = state;
    buffers_fit(&self->buffers, self->graph, &context->render_target);
    deal_objects(self);
    for (int buffer = 0; buffer < self->graph->buffer_count; buffer++)
        self->regions.buffers[buffer] = self->lists[buffer].area;
    if (self->backdrop) {
        video_background_plan(self->backdrop, context);
        self->regions.buffers[VIDEO_BUFFER] = self->backdrop->area;
    }
    regions_find(&self->regions, self->graph, &context->view.frame);
    if (self->selections) {
        glBindBuffer(GL_TEXTURE_BUFFER, self->selection_buffer);
        glBufferSubData(GL_TEXTURE_BUFFER, 0, context->scene->object_count * sizeof(uint32_t),
                        self->selections);
    }
    self->filled = false;
    return true;
}

static void prepare(void *state, G_GNUC_UNUSED RenderContext *context) {
    pipeline_prepare(state);
}

static void draw(void *state, G_GNUC_UNUSED RenderContext *context) {
    pipeline_draw(state);
}

const Occlusion focus_context_occlusion = {
    .technique = {"focus-context", focus_settings, check, create, .check_scene = check_scene,
                  .capabilities = REVEALS_TARGETS | SHOWS_FOOTAGE},
    .plan = plan,
    .prepare = prepare,
    .draw = draw,
    .camera = camera,
};
