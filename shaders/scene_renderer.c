#include "shaders/scene_renderer.h"

#include "scenarios/scene/guides.h"
#include "shaders/culling/occlusion_culling.h"
#include "shaders/guide_lines.h"
#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/shading/shading.h"
#include "shaders/software/triangle_culling.h"

struct SceneRenderer {
    RenderContext context;
    Geometry geometry;
    Quads quads;
    OcclusionCuller *occlusion_culler;
    const Occlusion *occlusion;
    const Medium *medium; // or NULL
    void *occlusion_state, *medium_state;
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
    context->shading = shading_list[settings_choice(settings, "shading")];
    self->occlusion = occlusion_list[settings_choice(settings, "occlusion")];
    if (self->occlusion->camera && self->occlusion->camera(context->scene))
        context->camera = self->occlusion->camera(context->scene);
    for (const Medium *const *medium = medium_list; *medium; medium++)
        if (scene_attachment(context->scene, (*medium)->technique.name))
            self->medium = *medium;
}

static bool load(SceneRenderer *self, const Settings *settings, GError **error) {
    RenderContext *context = &self->context;
    view_allocate(&context->view, context->scene->object_count);
    self->quads.vertex_array = vertex_array_new(context->arena);
    self->geometry.spare_count = context->software ? MOST_KEPT_TRIANGLES : 0;
    if (!create(context, &context->camera->technique, &context->camera_state, settings, error))
        return false;
    const Camera *camera = context->camera;
    context->eye = (EyeSpace){context->camera_state, camera->rigid, camera->straighten,
                              camera->straighten_bounds, camera->straighten_mesh};
    if (!geometry_load(&self->geometry, context->arena, context->scene, camera->subdivide,
                       context->camera_state, error))
        return false;
    self->occlusion_culler =
        arena_keep(context->arena, occlusion_culler_new(&self->geometry, &context->eye),
                   (GDestroyNotify)occlusion_culler_free);
    context->triangle_culler = triangle_culler_new(&self->geometry, &context->view, &context->eye);
    if (scene_guides(context->scene)) {
        self->guide_program = guide_lines_program(context, error);
        if (!self->guide_program)
            return false;
    }
    return context_load_batch(context, &context->batch, "gl/surface.frag", error) &&
           create(context, &context->shading->technique, &context->shading_state, settings,
                  error) &&
           create(context, &self->occlusion->technique, &self->occlusion_state, settings, error) &&
           (!self->medium ||
            create(context, &self->medium->technique, &self->medium_state, settings, error));
}

SceneRenderer *scene_renderer_new(Renderer *renderer, Scene *scene, const Settings *settings,
                                  GError **error) {
    SceneRenderer *self = g_new0(SceneRenderer, 1);
    self->context = (RenderContext){scene,
                                    arena_new(),
                                    renderer->programs,
                                    &self->geometry,
                                    .render_target = {.format = GL_RGBA8, .has_depth = true},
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
        Bounds eye;
        bool reached = context->eye.straighten_bounds(context->eye.state, &piece->bounds, &eye);
        bool unchanged = context->eye.rigid && piece->mesh == scene->objects[id].mesh;
        view_place(view, id, reached ? &eye : NULL, unchanged ? piece->info : NULL);
    }
    view_finish(view);
    triangle_culler_begin(context->triangle_culler);
    occlusion_cull(self->occlusion_culler, view);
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

const RenderTarget *scene_renderer_render(SceneRenderer *self, const Frame *frame) {
    scene_renderer_plan(self, frame);
    scene_renderer_compose(self);
    if (self->guide_program)
        guide_lines_draw(&self->context, self->guide_program, &self->context.render_target);
    return &self->context.render_target;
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
    if (!context->eye.straighten(context->eye.state, &point) || point.z >= 0)
        return false;
    *pixel = view_pixel(&view, point);
    pixel->y = frame->height - pixel->y;
    return true;
}
