// Draws one scene through one camera, shading model and occlusion technique, into a render target
// of its own. It knows nothing of panes.
#pragma once

#include "shaders/context.h"

typedef struct SceneRenderer SceneRenderer;

// The settings must have passed the checks of axes.h.
SceneRenderer *scene_renderer_new(Renderer *renderer, Scene *scene, const Settings *settings,
                                  GError **error);
void scene_renderer_free(SceneRenderer *self);
// Takes the values of the live settings.
void scene_renderer_update(SceneRenderer *self, const Settings *settings);
RenderContext *scene_renderer_context(SceneRenderer *self);
// Whether its picture depends on neither the time nor the pointer.
bool scene_renderer_is_still(const SceneRenderer *self);

// Brings the scene, the camera and the view to a frame, and has the occlusion technique plan it.
// Gives whether any pixel may mix several objects.
bool scene_renderer_plan(SceneRenderer *self, const Frame *frame);
// Draws the planned frame.
void scene_renderer_compose(SceneRenderer *self);
// Does both, then the effects and anti-aliasing, and gives the render target, which is left bound.
const RenderTarget *scene_renderer_render(SceneRenderer *self, const Frame *frame);
// Beside this, the picture that it gave has only the background.
PixelRect scene_renderer_covered(const SceneRenderer *self);

// As compositor_steer and compositor_project.
void scene_renderer_steer(SceneRenderer *self, Frame *frame);
bool scene_renderer_project(SceneRenderer *self, const Frame *frame, vec3s point, vec2s *pixel);
