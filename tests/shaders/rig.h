// What the renderer's tests share: one context, settings from text, and scenes made of boxes.
#pragma once

#include "shaders/renderer.h"
#include "shaders/scene_renderer.h"

// As g_test_run, and closes the context.
int rig_run(void);
Renderer *rig_renderer(void);

// From assignments that are separated by spaces.
Settings *rig_settings(const char *assignments);
Scene *rig_scene(const char *assignments);
Compositor *rig_compositor(Scene *scene, const char *assignments);
// As for a software driver, or for a graphics card, whichever the driver is.
Compositor *rig_compositor_as(bool software, Scene *scene, const char *assignments);
// What the techniques see, for a scene without panes.
RenderContext *rig_context(const Compositor *compositor);

// An empty scene on a black background, seen from the origin along -Z.
Scene *rig_empty_scene(void);
SceneObject *rig_add_box(Scene *scene, vec3s centre, vec3s size, vec3s colour);
// WALKTHROUGH with boxes in place of the furniture, which keeps rays cheap.
Scene *rig_crated_building(void);

// A random viewpoint that a participant could reach.
Viewpoint rig_viewpoint(const Scene *scene, Random *random);
// The unit direction of the pinhole's ray through the middle of a pixel, counted from the top left.
vec3s rig_ray(const Scene *scene, const Frame *frame, int x, int y);

ObjectVisibility *rig_visibility(Compositor *compositor, const Scene *scene, const Frame *frame);
const uint8_t *rig_pixel(const Image *image, int x, int y);
// How many opaque pixels of the first picture differ from the second's, shifted by (x, y).
int rig_differences(const Image *first, const Image *second, int x, int y, int tolerance);
