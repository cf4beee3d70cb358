// A scene with panes is a shell whose panes have stages of their own, so each function here either
// passes on to those or does the work itself.
#include "shaders/renderer.h"

#include "shaders/panes.h"
#include "shaders/shading/matching.h"
#include "shaders/visibility.h"

#include <string.h>

static Compositor *stage_new_whole(Renderer *renderer, Scene *scene, const Settings *settings,
                                   GError **error) {
    g_autoptr(Compositor) stage = scene_renderer_start(renderer, scene, settings);
    return scene_renderer_load(stage, settings, error) ? g_steal_pointer(&stage) : NULL;
}

static Compositor *stage_new_shell(Renderer *renderer, Scene *scene, const Settings *settings,
                                   GError **error) {
    g_autoptr(Compositor) stage = scene_renderer_start(renderer, scene, settings);
    stage->panes = panes_new(scene);
    PaneView *views = stage->panes->views;
    for (int i = 0; i < stage->panes->count; i++) {
        Scene *own = views[i].pane->scene;
        views[i].stage = views[i].sizer < i ? views[views[i].sizer].stage
                         : own              ? compositor_new(renderer, own, settings, error)
                                            : stage_new_whole(renderer, scene, settings, error);
        if (!views[i].stage)
            return NULL;
    }
    return g_steal_pointer(&stage);
}

static Image *picture_under(Renderer *renderer, Scene *scene, const Settings *settings,
                            const Frame *frame, GError **error) {
    g_autoptr(Compositor) stage = compositor_new(renderer, scene, settings, error);
    return stage ? compositor_picture(stage, frame) : NULL;
}

Compositor *compositor_new(Renderer *renderer, Scene *scene, const Settings *settings,
                           GError **error) {
    if (!renderer_check(settings, error) || !renderer_check_scene(settings, scene, error))
        return NULL;
    // Settled here, so that all panes share one exposure.
    g_autoptr(Settings) settled =
        matching_settle((Studio){renderer, scene, picture_under}, settings, error);
    if (!settled)
        return NULL;
    return scene->pane_count ? stage_new_shell(renderer, scene, settled, error)
                             : stage_new_whole(renderer, scene, settled, error);
}

void compositor_free(Compositor *stage) {
    for (int i = 0; stage->panes && i < stage->panes->count; i++)
        if (stage->panes->views[i].sizer == i)
            g_clear_pointer(&stage->panes->views[i].stage, compositor_free);
    g_clear_pointer(&stage->panes, panes_free);
    g_clear_pointer(&stage->visibility_pass, visibility_free);
    scene_renderer_discard(stage);
}

static void steer_panes(Panes *panes, Frame *frame) {
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++)
        if (view->pane->follows) {
            Frame own = panes_place(panes, view, frame).frame;
            compositor_steer(view->stage, &own);
            frame->viewpoint = own.viewpoint;
            return;
        }
}

void compositor_steer(Compositor *stage, Frame *frame) {
    if (stage->panes) {
        steer_panes(stage->panes, frame);
    } else if (stage->camera->steer) {
        scene_set_time(stage->scene, frame->time);
        stage->camera->steer(stage->camera_state, stage, frame);
    }
}

static void render_panes(Compositor *stage, const Frame *frame) {
    Panes *panes = stage->panes;
    if (render_target_resize(&stage->render_target, frame->width, frame->height)) {
        scene_renderer_clear(stage);
        panes_draw_gutters(panes, frame);
    }
    for (PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        if (pane_shows_already(view, &place.frame))
            continue;
        view->shown = place.frame;
        compositor_render(view->stage, &place.frame);
        render_target_copy(&view->stage->render_target, stage->render_target.framebuffer,
                           place.area);
    }
    render_target_bind(&stage->render_target);
}

void compositor_render(Compositor *stage, const Frame *frame) {
    if (stage->panes) {
        render_panes(stage, frame);
    } else {
        scene_renderer_plan(stage, frame);
        scene_renderer_compose(stage);
    }
}

void compositor_draw(Compositor *stage, const Frame *frame, int window_height) {
    compositor_render(stage, frame);
    render_target_copy(&stage->render_target, 0,
                       (PixelRect){0, window_height - frame->height, frame->width, window_height});
}

Image *compositor_picture(Compositor *stage, const Frame *frame) {
    compositor_render(stage, frame);
    size_t row = 4 * (size_t)frame->width;
    g_autofree uint8_t *upturned = g_malloc(row * frame->height);
    glReadPixels(0, 0, frame->width, frame->height, GL_RGBA, GL_UNSIGNED_BYTE, upturned);
    Image *image = image_new(frame->width, frame->height);
    for (int y = 0; y < frame->height; y++)
        memcpy(image->pixels + y * row, upturned + (frame->height - 1 - y) * row, row);
    for (size_t i = 3; i < row * frame->height; i += 4)
        image->pixels[i] = 255;
    return image;
}

void compositor_visibility(Compositor *stage, const Frame *frame, bool find_hidden,
                           ObjectVisibility *visibilities) {
    Panes *panes = stage->panes;
    if (!panes) {
        visibility_frame(stage, frame, find_hidden, visibilities);
        return;
    }
    panes_clear_visibilities(panes, visibilities);
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        if (view->pane->scene)
            continue;
        PanePlace place = panes_place(panes, view, frame);
        visibility_frame(view->stage, &place.frame, find_hidden, panes->visibilities);
        panes_add_visibilities(panes, &place, visibilities);
    }
}

static bool holds(const Frame *frame, vec2s pixel) {
    return pixel.x >= 0 && pixel.x < frame->width && pixel.y >= 0 && pixel.y < frame->height;
}

int compositor_pick(Compositor *stage, const Frame *frame, vec2s pixel) {
    const Panes *panes = stage->panes;
    if (!panes)
        return holds(frame, pixel) ? visibility_pick(stage, frame, pixel) : -1;
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        vec2s own = glms_vec2_sub(pixel, place.corner);
        if (!view->pane->scene && holds(&place.frame, own))
            return visibility_pick(view->stage, &place.frame, own);
    }
    return -1;
}

static bool project_in_panes(const Panes *panes, const Frame *frame, vec3s point, vec2s *pixel) {
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        vec2s own;
        if (!view->pane->scene && compositor_project(view->stage, &place.frame, point, &own) &&
            holds(&place.frame, own)) {
            *pixel = glms_vec2_add(place.corner, own);
            return true;
        }
    }
    return false;
}

bool compositor_project(const Compositor *stage, const Frame *frame, vec3s point, vec2s *pixel) {
    if (stage->panes)
        return project_in_panes(stage->panes, frame, point, pixel);
    View view = {0};
    view_begin(&view, frame, stage->scene->optics);
    stage->camera->aim(stage->camera_state, frame, view.projection);
    if (!stage->camera->straighten(stage->camera_state, &point) || point.z >= 0)
        return false;
    *pixel = view_pixel(&view, point);
    pixel->y = frame->height - pixel->y;
    return true;
}
