#include "shaders/scene_renderer.h"

#include "scenarios/scene/guides.h"
#include "shaders/culling/occlusion_culling.h"
#include "shaders/effects/antialiasing.h"
#include "shaders/effects/depth_mapping.h"
#include "shaders/effects/effects.h"
#include "shaders/effects/surface_pass.h"
#include "shaders/guide_lines.h"
#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/own/library.h"
#include "shaders/shading/shading.h"
#include "shaders/software/flat_faces.h"
#include "shaders/software/triangle_culling.h"

struct SceneRenderer {
    RenderContext context;
    Geometry geometry;
    Quads quads;
    OcclusionCuller *occlusion_culler;
    const Occlusion *occlusion;
    const Medium *medium; // or NULL
    void *occlusion_state, *medium_state;
    Effects *effects;
    SurfacePass *surface_pass; // if the effects read more than colours
    Antialiasing *antialiasing;
    DrawnArea drawn;          // of the last picture's meshes
    uint32_t *target_colours; // these two go with the context's target texture
    GLuint target_buffer;
    GLuint guide_program; // if the scene has guides
};

static bool create(RenderContext *context, const Technique *technique, void **state,
                   const Settings *settings, GError **error) {
    *state = technique->create(context, settings, error);
    if (technique->destroy)
        arena_keep(context->arena, *state, technique->destroy);
    return *state != NULL;
}

static void choose_techniques(SceneRenderer *self, const Settings *settings) {
    RenderContext *context = &self->context;
    context->camera = camera_list[settings_choice(settings, "camera")];
    context->shading = shading_of_choice(settings_choice(settings, "shading"));
    context->own_shader = own_shaders(settings).shading;
    self->occlusion = occlusion_list[settings_choice(settings, "occlusion")];
    if (self->occlusion->camera && self->occlusion->camera(context->scene))
        context->camera = self->occlusion->camera(context->scene);
    self->medium = medium_of(context->scene);
}

static bool load_passes(SceneRenderer *self, const Settings *settings, GError **error) {
    RenderContext *context = &self->context;
    self->effects = effects_new(context->arena, context->programs, settings, error);
    self->antialiasing = self->effects ? antialiasing_new(context, settings, error) : NULL;
    if (!self->antialiasing)
        return false;
    EffectNeeds needs = effects_needs(self->effects);
    context->maps_surfaces = needs.depth || needs.surfaces;
    if (context->maps_surfaces || context->own_shader) {
        int count = context->scene->object_count;
        self->target_colours = arena_array(context->arena, uint32_t, count);
        context->target_texture = buffer_texture_new(context->arena, &self->target_buffer, GL_RGBA8,
                                                     4 * (size_t)(count + 1), GL_DYNAMIC_DRAW);
    }
    if (context->maps_surfaces)
        self->surface_pass = surface_pass_new(context, error);
    return !context->maps_surfaces || self->surface_pass;
}

static bool load(SceneRenderer *self, const Settings *settings, GError **error) {
    RenderContext *context = &self->context;
    view_allocate(&context->view, context->scene->object_count);
    self->quads.vertex_array = vertex_array_new(context->arena);
    self->geometry.spare_count = context->software ? MOST_KEPT_TRIANGLES : 0;
    if (!create(context, &context->camera->technique, &context->camera_state, settings, error))
        return false;
    const Camera *camera = context->camera;
    context->eye = camera->eye;
    context->eye.state = context->camera_state;
    if (!geometry_load(&self->geometry, context->arena, context->scene, camera->subdivide,
                       context->camera_state, error))
        return false;
    self->occlusion_culler =
        arena_keep(context->arena, occlusion_culler_new(&self->geometry, &context->eye),
                   (GDestroyNotify)occlusion_culler_free);
    context->triangle_culler =
        triangle_culler_new(&self->geometry, context->scene, &context->view, &context->eye);
    if (scene_guides(context->scene)) {
        self->guide_program = guide_lines_program(context, error);
        if (!self->guide_program)
            return false;
    }
    return context_load_batch(context, &context->batch, "gl/surface.frag", error) &&
           load_passes(self, settings, error) &&
           create(context, &context->shading->technique, &context->shading_state, settings,
                  error) &&
           flat_faces_load(context, error) &&
           create(context, &self->occlusion->technique, &self->occlusion_state, settings, error) &&
           (!self->medium ||
            create(context, &self->medium->technique, &self->medium_state, settings, error));
}

SceneRenderer *scene_renderer_new(Renderer *renderer, Scene *scene, const Settings *settings,
                                  GError **error) {
    SceneRenderer *self = g_new0(SceneRenderer, 1);
    self->context =
        (RenderContext){scene,
                        arena_new(),
                        renderer->programs,
                        &self->geometry,
                        .render_target = {.format = GL_RGBA8, .has_depth = true, .sharp = true},
                        .quads = &self->quads,
                        .software = renderer->software,
                        .frame_count = &renderer->frame_count};
    choose_techniques(self, settings);
    if (!load(self, settings, error))
        g_clear_pointer(&self, scene_renderer_free);
    return self;
}

void scene_renderer_free(SceneRenderer *self) {
    arena_free(self->context.arena);
    view_release(&self->context.view);
    render_target_release(&self->context.render_target);
    g_free(self);
}

static void update(RenderContext *context, const Technique *technique, void *state,
                   const Settings *settings) {
    if (technique->update)
        technique->update(state, context, settings);
}

void scene_renderer_update(SceneRenderer *self, const Settings *settings) {
    RenderContext *context = &self->context;
    update(context, &context->camera->technique, context->camera_state, settings);
    update(context, &context->shading->technique, context->shading_state, settings);
    update(context, &self->occlusion->technique, self->occlusion_state, settings);
    if (self->medium)
        update(context, &self->medium->technique, self->medium_state, settings);
    effects_update(self->effects, settings);
}

RenderContext *scene_renderer_context(SceneRenderer *self) {
    return &self->context;
}

bool scene_renderer_is_still(const SceneRenderer *self) {
    const RenderContext *context = &self->context;
    return !context->scene->animate && !self->guide_program && context->camera->technique.still &&
           context->shading->technique.still && self->occlusion->technique.still &&
           (!self->medium || self->medium->technique.still);
}

// For a lab's shaders. Targets can change during a trial.
static void describe_frame(SceneRenderer *self) {
    RenderContext *context = &self->context;
    const Scene *scene = context->scene;
    context->depth_mapping =
        depth_mapping_of(&context->view, &context->eye, scene->bounds,
                         !(context->camera->technique.capabilities & BENDS_RAYS));
    for (int id = 0; id < scene->object_count; id++)
        self->target_colours[id] = scene->objects[id].target ? UINT32_MAX : 0;
    glBindBuffer(GL_TEXTURE_BUFFER, self->target_buffer);
    glBufferSubData(GL_TEXTURE_BUFFER, 0, 4 * (GLsizeiptr)scene->object_count,
                    self->target_colours);
}

bool scene_renderer_plan(SceneRenderer *self, const Frame *frame) {
    RenderContext *context = &self->context;
    Scene *scene = context->scene;
    View *view = &context->view;
    scene_set_time(scene, frame->time);
    geometry_update(&self->geometry, scene);
    render_target_resize(&context->render_target, frame->width, frame->height);
    view_begin(view, frame, scene->optics);
    context_aim(context, view->projection);
    for (int id = 0; id < scene->object_count; id++) {
        const MeshRange *piece = &self->geometry.pieces[id];
        Bounds eye = eye_bounds(&context->eye, &piece->bounds);
        bool unchanged = context->eye.rigid && piece->mesh == scene->objects[id].mesh;
        view_place(view, id, &eye, unchanged ? piece->info : NULL);
    }
    view_finish(view);
    if (context->target_texture)
        describe_frame(self);
    triangle_culler_begin(context->triangle_culler);
    occlusion_cull(self->occlusion_culler, view);
    if (self->occlusion->technique.capabilities & (REVEALS_TARGETS | SHOWS_FOOTAGE))
        view->walls = NULL;
    return self->occlusion->plan(self->occlusion_state, context);
}

void scene_renderer_compose(SceneRenderer *self) {
    RenderContext *context = &self->context;
    if (!context->id_pass)
        context_prepare_shading(context);
    if (self->occlusion->prepare)
        self->occlusion->prepare(self->occlusion_state, context);
    vec3s background = context->id_pass ? glms_vec3_zero() : context->scene->background;
    render_target_clear(&context->render_target, background);
    self->occlusion->draw(self->occlusion_state, context);
    draw_batch_flush(&context->batch);
    if (self->medium)
        self->medium->draw(self->medium_state, context);
}

static void find_revealed(SceneRenderer *self, const Frame *frame) {
    RenderContext *context = &self->context;
    scene_renderer_plan(self, frame);
    texture_bind_as(GL_TEXTURE_BUFFER, ID_COLOUR_UNIT, context->target_texture);
    context->id_pass = true;
    scene_renderer_compose(self);
    context->id_pass = false;
    surface_pass_take_revealed(self->surface_pass, context);
}

static const RenderTarget *draw_with_effects(SceneRenderer *self, const Frame *frame) {
    RenderContext *context = &self->context;
    if (self->surface_pass && self->occlusion->technique.capabilities & REVEALS_TARGETS)
        find_revealed(self, frame);
    bool mixes = scene_renderer_plan(self, frame);
    scene_renderer_compose(self);
    self->drawn = drawn_area_of(&context->view);
    bool even = !self->medium && !(self->occlusion->technique.capabilities & SHOWS_FOOTAGE);
    SurfaceMaps maps = {context->render_target.depth, .depth_mapping = context->depth_mapping,
                        .drawn = even && context->software ? &self->drawn : NULL};
    // A picture of opaque meshes has left the right depths already.
    if (self->surface_pass && (mixes || self->medium || effects_needs(self->effects).surfaces)) {
        surface_pass_draw(self->surface_pass, context);
        context->surface_pass = true;
        if (self->medium)
            self->medium->draw(self->medium_state, context);
        context->surface_pass = false;
        maps.depth = self->surface_pass->maps.depth;
        maps.surfaces = self->surface_pass->maps.colour;
    }
    return effects_apply(self->effects, &context->render_target, &maps);
}

const RenderTarget *scene_renderer_render(SceneRenderer *self, const Frame *frame) {
    const RenderTarget *picture = NULL;
    for (int sample = 0; sample < antialiasing_samples(self->antialiasing); sample++) {
        Frame shifted = *frame;
        self->context.jitter = antialiasing_jitter(self->antialiasing, sample);
        shifted.shift = glms_vec2_add(frame->shift, self->context.jitter);
        picture = draw_with_effects(self, &shifted);
        // Beside the meshes lies only the background, or footage, which must stay as it is.
        bool confined = !self->medium && !effects_needs(self->effects).spreads;
        antialiasing_add(self->antialiasing, picture, sample, confined ? &self->drawn : NULL);
    }
    self->context.jitter = glms_vec2_zero();
    if (self->guide_program && antialiasing_samples(self->antialiasing) > 1)
        scene_renderer_plan(self, frame); // without the last sample's shift
    if (self->guide_program)
        guide_lines_draw(&self->context, self->guide_program, picture);
    return picture;
}

PixelRect scene_renderer_covered(const SceneRenderer *self) {
    PixelRect whole = self->context.view.area;
    if (self->guide_program || self->medium || effects_needs(self->effects).any ||
        self->occlusion->technique.capabilities & (REVEALS_TARGETS | SHOWS_FOOTAGE))
        return whole;
    PixelRect area = {0};
    for (int i = 0; i < DRAWN_BANDS; i++)
        area = rect_union(area, self->drawn.bands[i]);
    // Anti-aliasing spreads an edge by a pixel.
    return rect_common(rect_grown(area, 1), whole);
}

void scene_renderer_steer(SceneRenderer *self, Frame *frame) {
    const RenderContext *context = &self->context;
    if (!context->camera->steer)
        return;
    scene_set_time(context->scene, frame->time);
    context->camera->steer(context->camera_state, &self->geometry, frame);
}

bool scene_renderer_project(SceneRenderer *self, const Frame *frame, vec3s point, vec2s *pixel) {
    const RenderContext *context = &self->context;
    View view = {0};
    view_begin(&view, frame, context->scene->optics);
    context->camera->aim(context->camera_state, frame, view.projection);
    point = eye_point(&context->eye, point);
    if (point.z >= 0)
        return false;
    *pixel = view_pixel(&view, point);
    pixel->y = frame->height - pixel->y;
    return true;
}
