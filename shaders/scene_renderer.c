#include "shaders/scene_renderer.h"

enum {
    MOST_SIEVED_TRIANGLES = 1 << 20 // in a frame
};

static bool create(SceneRenderer *stage, const Technique *technique, void **state,
                   const Settings *settings, GError **error) {
    *state = technique->create(stage, settings, error);
    return *state != NULL;
}

static void choose_techniques(SceneRenderer *stage, const Settings *settings) {
    stage->camera = camera_list[settings_choice(settings, "camera")];
    stage->shading = shading_list[settings_choice(settings, "shading")];
    stage->occlusion = occlusion_list[settings_choice(settings, "occlusion")];
    if (stage->occlusion->camera && stage->occlusion->camera(stage->scene))
        stage->camera = stage->occlusion->camera(stage->scene);
    for (const Medium *const *medium = medium_list; *medium; medium++)
        if (scene_attachment(stage->scene, (*medium)->technique.name))
            stage->medium = *medium;
}

SceneRenderer *scene_renderer_start(Renderer *renderer, Scene *scene, const Settings *settings) {
    SceneRenderer *stage = g_new0(SceneRenderer, 1);
    stage->renderer = renderer;
    stage->programs = renderer->programs;
    stage->scene = scene;
    stage->render_target = (RenderTarget){.format = GL_RGBA8, .has_depth = true};
    choose_techniques(stage, settings);
    return stage;
}

static void set_uniforms(const SceneRenderer *stage, GLuint program, bool shaded) {
    stage->camera->set_uniforms(stage->camera_state, program);
    if (shaded)
        stage->shading->set_uniforms(stage->shading_state, stage, program);
}

bool scene_renderer_load_batch(SceneRenderer *stage, DrawBatch *batch, const char *fragment,
                               GError **error) {
    batch->owner = (DrawBatchOwner){stage, &stage->geometry, &stage->frame_number, &stage->painting,
                                    set_uniforms};
    return draw_batch_load(batch, stage->programs, stage->camera->glsl, stage->shading->glsl,
                           fragment, error);
}

bool scene_renderer_load(SceneRenderer *stage, const Settings *settings, GError **error) {
    view_allocate(&stage->view, stage->scene->object_count);
    stage->geometry.spare_count = stage->renderer->software ? MOST_SIEVED_TRIANGLES : 0;
    if (!create(stage, &stage->camera->technique, &stage->camera_state, settings, error) ||
        !geometry_load(&stage->geometry, stage->scene, stage->camera, stage->camera_state, error))
        return false;
    stage->walls = occlusion_culler_new(&stage->geometry, stage->camera, stage->camera_state);
    stage->triangle_culler =
        triangle_culler_new(&stage->geometry, &stage->view, stage->camera, stage->camera_state);
    return scene_renderer_load_batch(stage, &stage->batch, "gl/surface.frag", error) &&
           create(stage, &stage->shading->technique, &stage->shading_state, settings, error) &&
           create(stage, &stage->occlusion->technique, &stage->occlusion_state, settings, error) &&
           (!stage->medium ||
            create(stage, &stage->medium->technique, &stage->medium_state, settings, error));
}

void scene_renderer_discard(SceneRenderer *stage) {
    if (stage->medium)
        g_clear_pointer(&stage->medium_state, stage->medium->technique.destroy);
    g_clear_pointer(&stage->occlusion_state, stage->occlusion->technique.destroy);
    g_clear_pointer(&stage->shading_state, stage->shading->technique.destroy);
    g_clear_pointer(&stage->camera_state, stage->camera->technique.destroy);
    g_clear_pointer(&stage->triangle_culler, triangle_culler_free);
    g_clear_pointer(&stage->walls, occlusion_culler_free);
    view_release(&stage->view);
    render_target_release(&stage->render_target);
    geometry_release(&stage->geometry);
    g_free(stage);
}

bool scene_renderer_plan(SceneRenderer *stage, const Frame *frame) {
    View *view = &stage->view;
    stage->frame_number = ++stage->renderer->frame_count;
    scene_set_time(stage->scene, frame->time);
    geometry_update(&stage->geometry, stage->scene);
    render_target_resize(&stage->render_target, frame->width, frame->height);
    view_begin(view, frame, stage->scene->optics);
    stage->camera->aim(stage->camera_state, frame, view->projection);
    for (int id = 0; id < stage->scene->object_count; id++) {
        const MeshRange *piece = &stage->geometry.pieces[id];
        Bounds eye;
        bool reached = stage->camera->straighten_bounds(stage->camera_state, &piece->bounds, &eye);
        bool unchanged = stage->camera->rigid && piece->mesh == stage->scene->objects[id].mesh;
        view_place(view, id, reached ? &eye : NULL, unchanged ? piece->facts : NULL);
    }
    view_finish(view);
    triangle_culler_begin(stage->triangle_culler);
    occlusion_cull(stage->walls, view);
    return stage->occlusion->plan(stage->occlusion_state, stage);
}

void scene_renderer_clear(SceneRenderer *stage) {
    vec3s background = stage->painting ? glms_vec3_zero() : stage->scene->background;
    render_target_bind(&stage->render_target);
    pass_begin(PASS_OPAQUE);
    glClearColor(background.r, background.g, background.b, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void scene_renderer_compose(SceneRenderer *stage) {
    if (stage->shading->prepare && !stage->painting)
        stage->shading->prepare(stage->shading_state, stage);
    if (stage->occlusion->prepare)
        stage->occlusion->prepare(stage->occlusion_state, stage);
    scene_renderer_clear(stage);
    stage->occlusion->draw(stage->occlusion_state, stage);
    draw_batch_flush(&stage->batch);
    if (stage->medium)
        stage->medium->draw(stage->medium_state, stage);
}
