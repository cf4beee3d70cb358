// A scene with panes is a shell whose panes have stages of their own, so each function here either
// passes on to those or does the work itself.
#include "shaders/renderer.h"

#include "shaders/panes.h"
#include "shaders/shading/matching.h"
#include "shaders/survey.h"

#include <string.h>

static Stage *stage_new_whole(Renderer *renderer, Scene *scene, const Settings *settings,
                              GError **error) {
    g_autoptr(Stage) stage = stage_start(renderer, scene, settings);
    return stage_load(stage, settings, error) ? g_steal_pointer(&stage) : NULL;
}

static Stage *stage_new_shell(Renderer *renderer, Scene *scene, const Settings *settings,
                              GError **error) {
    g_autoptr(Stage) stage = stage_start(renderer, scene, settings);
    stage->panes = panes_new(scene);
    PaneView *views = stage->panes->views;
    for (int i = 0; i < stage->panes->count; i++) {
        Scene *own = views[i].pane->scene;
        views[i].stage = views[i].sizer < i ? views[views[i].sizer].stage
                         : own              ? stage_new(renderer, own, settings, error)
                                            : stage_new_whole(renderer, scene, settings, error);
        if (!views[i].stage)
            return NULL;
    }
    return g_steal_pointer(&stage);
}

static Image *picture_under(Renderer *renderer, Scene *scene, const Settings *settings,
                            const Frame *frame, GError **error) {
    g_autoptr(Stage) stage = stage_new(renderer, scene, settings, error);
    return stage ? stage_picture(stage, frame) : NULL;
}

Stage *stage_new(Renderer *renderer, Scene *scene, const Settings *settings, GError **error) {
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

void stage_free(Stage *stage) {
    for (int i = 0; stage->panes && i < stage->panes->count; i++)
        if (stage->panes->views[i].sizer == i)
            g_clear_pointer(&stage->panes->views[i].stage, stage_free);
    g_clear_pointer(&stage->panes, panes_free);
    g_clear_pointer(&stage->survey, survey_free);
    stage_discard(stage);
}

static void steer_panes(Panes *panes, Frame *frame) {
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++)
        if (view->pane->follows) {
            Frame own = panes_place(panes, view, frame).frame;
            stage_steer(view->stage, &own);
            frame->viewpoint = own.viewpoint;
            return;
        }
}

void stage_steer(Stage *stage, Frame *frame) {
    if (stage->panes) {
        steer_panes(stage->panes, frame);
    } else if (stage->camera->steer) {
        scene_set_time(stage->scene, frame->time);
        stage->camera->steer(stage->camera_state, stage, frame);
    }
}

static void render_panes(Stage *stage, const Frame *frame) {
    Panes *panes = stage->panes;
    if (canvas_resize(&stage->canvas, frame->width, frame->height)) {
        stage_clear(stage);
        panes_draw_gutters(panes, frame);
    }
    for (PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        if (pane_shows_already(view, &place.frame))
            continue;
        view->shown = place.frame;
        stage_render(view->stage, &place.frame);
        canvas_copy(&view->stage->canvas, stage->canvas.framebuffer, place.area);
    }
    canvas_bind(&stage->canvas);
}

void stage_render(Stage *stage, const Frame *frame) {
    if (stage->panes) {
        render_panes(stage, frame);
    } else {
        stage_plan(stage, frame);
        stage_compose(stage);
    }
}

void stage_draw(Stage *stage, const Frame *frame, int window_height) {
    stage_render(stage, frame);
    canvas_copy(&stage->canvas, 0,
                (Area){0, window_height - frame->height, frame->width, window_height});
}

Image *stage_picture(Stage *stage, const Frame *frame) {
    stage_render(stage, frame);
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

void stage_survey(Stage *stage, const Frame *frame, bool find_hidden, Sighting *sightings) {
    Panes *panes = stage->panes;
    if (!panes) {
        survey_frame(stage, frame, find_hidden, sightings);
        return;
    }
    panes_clear_sightings(panes, sightings);
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        if (view->pane->scene)
            continue;
        PanePlace place = panes_place(panes, view, frame);
        survey_frame(view->stage, &place.frame, find_hidden, panes->sightings);
        panes_add_sightings(panes, &place, sightings);
    }
}

static bool holds(const Frame *frame, vec2s pixel) {
    return pixel.x >= 0 && pixel.x < frame->width && pixel.y >= 0 && pixel.y < frame->height;
}

int stage_pick(Stage *stage, const Frame *frame, vec2s pixel) {
    const Panes *panes = stage->panes;
    if (!panes)
        return holds(frame, pixel) ? survey_pick(stage, frame, pixel) : -1;
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        vec2s own = glms_vec2_sub(pixel, place.corner);
        if (!view->pane->scene && holds(&place.frame, own))
            return survey_pick(view->stage, &place.frame, own);
    }
    return -1;
}

static bool project_in_panes(const Panes *panes, const Frame *frame, vec3s point, vec2s *pixel) {
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        vec2s own;
        if (!view->pane->scene && stage_project(view->stage, &place.frame, point, &own) &&
            holds(&place.frame, own)) {
            *pixel = glms_vec2_add(place.corner, own);
            return true;
        }
    }
    return false;
}

bool stage_project(const Stage *stage, const Frame *frame, vec3s point, vec2s *pixel) {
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
