#include "shaders/compositor.h"

#include "scenarios/composition.h"
#include "shaders/axes.h"
#include "shaders/camera/bending/bending.h"
#include "shaders/effects/effects.h"
#include "shaders/media/raster_renderer.h"
#include "shaders/own/library.h"
#include "shaders/panes.h"
#include "shaders/shading/matching.h"
#include "shaders/stereo/output.h"
#include "shaders/stereo/stereo.h"
#include "shaders/visibility.h"

#include <string.h>

struct Compositor {
    const Scene *scene;
    RasterRenderer *raster; // in place of any pane's renderer, for a picture or a clip
    Arena *arena;
    Effects *effects; // over that, if there are any
    Panes *panes;
    RenderTarget render_target; // has no storage while one pane fills the frame
    VisibilityPass *visibility; // made when first needed
    Settings *settings;         // with the exposure settled
    Renderer *renderer;
    Stereo stereo;
    Compositor *right; // of the right eye's picture of a stereo pair
    Output *output;    // these two for compositor_render in stereo
    RenderTarget combined;
};

static bool load_pane(PaneView *view, Renderer *renderer, Scene *scene, const Settings *settings,
                      GError **error) {
    if (view->pane->scene)
        view->inner = compositor_new(renderer, view->pane->scene,
                                     view->pane->settings ? view->pane->settings : settings, error);
    else
        view->renderer = scene_renderer_new(renderer, scene, settings, error);
    return view->inner || view->renderer;
}

static Image *picture_under(Renderer *renderer, Scene *scene, const Settings *settings,
                            const Frame *frame, GError **error) {
    g_autoptr(Compositor) self = compositor_new(renderer, scene, settings, error);
    return self ? compositor_picture(self, frame) : NULL;
}

static bool has_own_settings(const Scene *scene) {
    return scene->pane_count && scene->panes[0].settings;
}

bool compositor_check(const Settings *settings, const Scene *scene, GError **error) {
    if (scene_raster(scene) && scene->pane_count)
        return fail_input(error, settings_location(settings, "grid.views"),
                          "a picture or a clip has only one view. Set grid.views to 0.");
    if (scene_raster(scene))
        return own_check(settings, error);
    if (!has_own_settings(scene))
        return stereo_check(settings, scene, error) && renderer_check(settings, error) &&
               renderer_check_scene(settings, scene, error);
    for (const Pane *pane = scene->panes; pane < scene->panes + scene->pane_count; pane++) {
        if (!compositor_check(pane->settings, pane->scene, error))
            return false;
        if (settings_is(settings, "stereo", "off") && !settings_is(pane->settings, "stereo", "off"))
            return fail_input(error, settings_location(pane->settings, "stereo"),
                              "stereo takes the whole display. Set it for the trial, and turn it "
                              "off in the other panes.");
    }
    return true;
}

static bool load_stereo(Compositor *self, Renderer *renderer, const Settings *settings,
                        GError **error) {
    self->renderer = renderer;
    self->stereo = stereo_read(settings);
    self->combined.format = GL_RGBA8;
    DisplayFormat format = format_read(settings);
    if (format.mode == STEREO_OFF)
        return true;
    self->output = output_new(self->arena, renderer, format, error);
    Scene *right = scene_right_picture(self->scene);
    if (self->output && right)
        self->right = compositor_new(renderer, right, settings, error);
    return self->output && (!right || self->right);
}

Compositor *compositor_new(Renderer *renderer, Scene *scene, const Settings *settings,
                           GError **error) {
    if (!compositor_check(settings, scene, error))
        return NULL;
    g_autoptr(Compositor) self = g_new(Compositor, 1);
    *self = (Compositor){scene, .arena = arena_new(), .panes = panes_new(scene),
                         .render_target = {.format = GL_RGBA8}};
    if (!load_stereo(self, renderer, settings, error))
        return NULL;
    if (scene_raster(scene)) {
        self->raster = raster_renderer_new(scene, error);
        if (self->raster && own_shaders(settings).effects[0]) {
            self->settings = settings_copy(settings);
            self->render_target.sharp = true;
            self->effects = effects_new(self->arena, renderer->programs, settings, error);
            return self->effects ? g_steal_pointer(&self) : NULL;
        }
        return self->raster ? g_steal_pointer(&self) : NULL;
    }
    // Settled here, so that all panes under these settings share one exposure.
    g_autoptr(Settings) settled =
        has_own_settings(scene)
            ? settings_copy(settings)
            : matching_settle((ProbeScene){renderer, scene, picture_under}, settings, error);
    if (!settled)
        return NULL;
    PaneView *views = self->panes->views;
    for (int i = 0; i < self->panes->count; i++) {
        views[i].renderer = views[views[i].owner].renderer;
        views[i].inner = views[views[i].owner].inner;
        if (views[i].owner == i && !load_pane(&views[i], renderer, scene, settled, error))
            return NULL;
    }
    self->settings = g_steal_pointer(&settled);
    return g_steal_pointer(&self);
}

void compositor_free(Compositor *self) {
    for (int i = 0; i < self->panes->count; i++)
        if (self->panes->views[i].owner == i) {
            g_clear_pointer(&self->panes->views[i].renderer, scene_renderer_free);
            g_clear_pointer(&self->panes->views[i].inner, compositor_free);
        }
    panes_free(self->panes);
    g_clear_pointer(&self->right, compositor_free);
    render_target_release(&self->combined);
    g_clear_pointer(&self->raster, raster_renderer_free);
    g_clear_pointer(&self->visibility, visibility_free);
    render_target_release(&self->render_target);
    g_clear_pointer(&self->settings, settings_free);
    arena_free(self->arena);
    g_free(self);
}

void compositor_set(Compositor *self, int pane, const char *name, const char *value) {
    if (self->raster && !self->effects)
        return;
    settings_put(self->settings, name, value);
    self->stereo = stereo_read(self->settings);
    if (self->effects)
        effects_update(self->effects, self->settings);
    for (int i = 0; !self->raster && i < self->panes->count; i++) {
        PaneView *view = &self->panes->views[i];
        if (pane >= 0 && pane != i)
            continue;
        view->shown = (Frame){0};
        if (view->inner)
            compositor_set(view->inner, -1, name, value);
        else
            scene_renderer_update(view->renderer, self->settings);
    }
}

SceneRenderer *compositor_scene_renderer(const Compositor *self) {
    return self->panes->undivided ? self->panes->views[0].renderer : NULL;
}

Bending *compositor_bending(const Compositor *self) {
    SceneRenderer *renderer = compositor_scene_renderer(self);
    return renderer ? context_bending(scene_renderer_context(renderer)) : NULL;
}

void compositor_steer(Compositor *self, Frame *frame) {
    const Panes *panes = self->panes;
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++)
        if (view->pane->follows && !self->raster) {
            Frame own = panes_place(panes, view, frame).frame;
            if (view->inner)
                compositor_steer(view->inner, &own);
            else
                scene_renderer_steer(view->renderer, &own);
            frame->viewpoint.bend = own.viewpoint.bend;
            return;
        }
}

Compositor *compositor_of_pane(const Compositor *self, int pane, const Frame *frame, Frame *own,
                               vec2s *corner) {
    PanePlace place = panes_place(self->panes, &self->panes->views[pane], frame);
    *own = place.frame;
    *corner = place.corner;
    return self->panes->views[pane].inner;
}

static bool is_still(const PaneView *view, double time) {
    if (view->inner && view->inner->raster)
        return raster_renderer_is_current(view->inner->raster, time);
    const SceneRenderer *renderer =
        view->inner ? compositor_scene_renderer(view->inner) : view->renderer;
    return renderer && scene_renderer_is_still(renderer);
}

static const RenderTarget *render(Compositor *self, const Frame *frame);

static const RenderTarget *render_scene(const Compositor *self, SceneRenderer *renderer,
                                        const Frame *frame) {
    Frame own = stereo_eye_frame(&self->stereo, self->scene, frame);
    return scene_renderer_render(renderer, &own);
}

static bool has_only_rasters(const Compositor *self) {
    bool only = !self->effects;
    for (int i = 0; only && i < self->panes->count; i++) {
        const Compositor *inner = self->panes->views[i].inner;
        only = inner && inner->raster && !inner->effects && !inner->right;
    }
    return only;
}

// They need no render target in between, whose making would take longer than all the rest. A pane
// that comes later is drawn too until it is loaded, and is then covered.
static void copy_rasters(Compositor *self, const Frame *frame, GLuint framebuffer, PixelRect area) {
    Panes *panes = self->panes;
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    if (!composition_is_sequence(self->scene))
        panes_draw_background(panes, frame, area, self->scene->background);
    for (int due = 0; due < 2; due++)
        for (PaneView *view = panes->views; view < panes->views + panes->count; view++) {
            PanePlace place = panes_place(panes, view, frame);
            RasterRenderer *raster = view->inner->raster;
            view->shown = (Frame){0};
            if (pane_is_due(view->pane, frame->time) == due &&
                (due || !raster_renderer_is_loaded(raster)))
                raster_renderer_draw(raster, place.frame.time, framebuffer,
                                     pane_area_within(&place, area));
        }
}

static void render_into(Compositor *self, const Frame *frame, GLuint framebuffer, PixelRect area) {
    if (self->right && frame->eye > 0)
        self = self->right;
    if (self->raster && !self->effects)
        raster_renderer_draw(self->raster, frame->time, framebuffer, area);
    else if (has_only_rasters(self))
        copy_rasters(self, frame, framebuffer, area);
    else
        render_target_copy(render(self, frame), framebuffer, area);
}

static void render_pane(Compositor *self, PaneView *view, const PanePlace *place) {
    GLuint framebuffer = self->render_target.framebuffer;
    if (view->inner)
        render_into(view->inner, &place->frame, framebuffer, place->area);
    else
        render_target_copy(render_scene(self, view->renderer, &place->frame), framebuffer,
                           place->area);
}

// Panes that come later are drawn once now, so that they compile and allocate off the clock.
static void begin_size(Compositor *self, const Frame *frame) {
    Panes *panes = self->panes;
    for (PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        if (!pane_is_due(view->pane, frame->time))
            render_pane(self, view, &place);
    }
    render_target_bind(&self->render_target);
    panes_draw_background(panes, frame, (PixelRect){0, 0, frame->width, frame->height},
                          self->scene->background);
}

// Gives the render target that holds the picture, and leaves it bound.
static const RenderTarget *render(Compositor *self, const Frame *frame) {
    if (self->right && frame->eye > 0)
        self = self->right;
    Panes *panes = self->panes;
    if (panes->undivided && !self->raster) // which saves a copy of the frame
        return render_scene(self, panes->views[0].renderer, frame);
    if (render_target_resize(&self->render_target, frame->width, frame->height))
        begin_size(self, frame);
    for (PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        if (self->raster) {
            raster_renderer_draw(self->raster, frame->time, self->render_target.framebuffer,
                                 place.area);
        } else if (!pane_is_due(view->pane, frame->time)) {
            view->shown = (Frame){0};
        } else if (!pane_shows_already(view, &place.frame, is_still(view, place.frame.time))) {
            view->shown = place.frame;
            render_pane(self, view, &place);
        }
    }
    render_target_bind(&self->render_target);
    return self->effects ? effects_apply(self->effects, &self->render_target, NULL)
                         : &self->render_target;
}

static void draw_sides(Compositor *self, const Frame *frame, Output *output, GLuint framebuffer,
                       int height) {
    DisplayFormat format = output_format(output);
    Frame own = *frame;
    for (int side = format_sides(format) - 1; side >= 0; side--) {
        own.eye = format_eye(format, side);
        EyePicture picture = {
            render(self, &own), {0, 0, frame->width, frame->height}, self->scene->background};
        SceneRenderer *renderer = compositor_scene_renderer(self);
        if (renderer) {
            // Every frame clears it, so its colours may be taken.
            RenderTarget *cleared = &scene_renderer_context(renderer)->render_target;
            picture.covered = scene_renderer_covered(renderer);
            picture.scratch = picture.target == cleared ? cleared : NULL;
        }
        output_draw_scene(output, (OutputSide){framebuffer, side, frame->width, height}, picture);
    }
}

void compositor_render(Compositor *self, const Frame *frame) {
    if (!self->output) {
        render(self, frame);
        return;
    }
    DisplayFormat format = output_format(self->output);
    render_target_resize(&self->combined, frame->width * format_columns(format),
                         frame->height * format_rows(format));
    draw_sides(self, frame, self->output, self->combined.framebuffer, frame->height);
}

void compositor_draw(Compositor *self, const Frame *frame, int window_height) {
    if (self->renderer->output)
        draw_sides(self, frame, self->renderer->output, 0, window_height);
    else
        render_into(self, frame, 0,
                    (PixelRect){0, window_height - frame->height, frame->width, window_height});
}

Image *compositor_picture(Compositor *self, const Frame *frame) {
    render(self, frame);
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

static VisibilityPass *visibility_pass(Compositor *self) {
    if (!self->visibility)
        self->visibility = visibility_new(self->scene->object_count);
    return self->visibility;
}

void compositor_visibility(Compositor *self, const Frame *frame, bool find_hidden,
                           ObjectVisibility *visibilities) {
    Panes *panes = self->panes;
    panes_clear_visibilities(panes, visibilities);
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        if (!view->renderer)
            continue;
        PanePlace place = panes_place(panes, view, frame);
        visibility_frame(visibility_pass(self), view->renderer, &place.frame, find_hidden,
                         panes->visibilities);
        panes_add_visibilities(panes, &place, visibilities);
    }
}

static bool holds(const Frame *frame, vec2s pixel) {
    return pixel.x >= 0 && pixel.x < frame->width && pixel.y >= 0 && pixel.y < frame->height;
}

int compositor_pick(Compositor *self, const Frame *frame, vec2s pixel) {
    const Panes *panes = self->panes;
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        vec2s own = glms_vec2_sub(pixel, place.corner);
        if (view->renderer && holds(&place.frame, own))
            return visibility_pick(visibility_pass(self), view->renderer, &place.frame, own);
    }
    return -1;
}

bool compositor_project(const Compositor *self, const Frame *frame, vec3s point, vec2s *pixel) {
    const Panes *panes = self->panes;
    if (self->raster) {
        const Raster *raster = scene_raster(self->scene);
        *pixel = raster_to_place(raster, raster_place(raster, frame->width, frame->height),
                                 XY(point.x, point.y));
        return true;
    }
    for (const PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        vec2s own;
        place.frame = stereo_eye_frame(&self->stereo, self->scene, &place.frame);
        // Beside a pane lies another, but a point beside the whole frame keeps its place.
        if (view->renderer && scene_renderer_project(view->renderer, &place.frame, point, &own) &&
            (panes->undivided || holds(&place.frame, own))) {
            *pixel = glms_vec2_add(place.corner, own);
            return true;
        }
    }
    return false;
}
