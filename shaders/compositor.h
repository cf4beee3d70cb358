// A scene loaded under one condition, as panes that make up a frame. A scene that names no panes
// has one that fills it. Only panes that show the scene itself are measured, picked and projected
// into. Their visibilities add up, with the centre from the pane that shows most.
#pragma once

#include "base/settings/settings.h"
#include "shaders/frame.h"
#include "shaders/gl/device.h"

typedef struct Compositor Compositor;
typedef struct SceneRenderer SceneRenderer;

// Refuses what compositor_new would, short of the driver's limits. Needs no context.
bool compositor_check(const Settings *settings, const Scene *scene, GError **error);
// The scene must outlive the compositor; the settings need not.
Compositor *compositor_new(Renderer *renderer, Scene *scene, const Settings *settings,
                           GError **error);
void compositor_free(Compositor *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Compositor, compositor_free)

// Gives a `live` setting another value from the next frame on: in one pane that has a scene of its
// own, or with -1 in all. No bake may depend on it.
void compositor_set(Compositor *self, int pane, const char *name, const char *value);

// Lets a camera that steers itself, as in tracking a target, change the viewpoint's bend. Unlike
// drawing, this remembers earlier calls: a live view calls it before each frame, and a replay takes
// the stored bend instead.
void compositor_steer(Compositor *self, Frame *frame);

// Draws into the window's back buffer, with the frame's top left at the window's top left. The
// first frame of a size may compile and allocate, so draw one before a clock starts.
void compositor_draw(Compositor *self, const Frame *frame, int window_height);
// Draws the same picture off screen and leaves it there, for timing.
void compositor_render(Compositor *self, const Frame *frame);
// The picture for the frame's eye, drawn off screen and read back, opaque.
Image *compositor_picture(Compositor *self, const Frame *frame);

// Fills one entry for each object of the scene. Reads back: not for a timed frame. Without
// `find_hidden`, in_view is only set for objects that show, and architecture (objects that have no
// kind and are not targets) is left unmeasured, which is faster.
void compositor_visibility(Compositor *self, const Frame *frame, bool find_hidden,
                           ObjectVisibility *visibilities);
// The nearest target that shows at a pixel, else the nearest object there, else -1. Reads back.
int compositor_pick(Compositor *self, const Frame *frame, vec2s pixel);
// The pixel at which the camera shows a point of the world; false if it is behind the viewer, or
// in none of the panes. A picture's points are its file's pixels.
bool compositor_project(const Compositor *self, const Frame *frame, vec3s point, vec2s *pixel);

// Of a pane with a scene of its own, else NULL. Also gives that pane's frame, and its top left.
Compositor *compositor_of_pane(const Compositor *self, int pane, const Frame *frame, Frame *own,
                               vec2s *corner);

// For tools, benchmarks and tests: the renderer of a pane that fills the frame, else NULL.
SceneRenderer *compositor_scene_renderer(const Compositor *self);
// That renderer's camera if it bends rays (see camera/bending/bending.h), else NULL.
struct Bending *compositor_bending(const Compositor *self);
