// The inside of a stage, for the techniques. Panes and surveys are built on it by renderer.c.
#pragma once

#include "shaders/culling/occlusion_culling.h"
#include "shaders/culling/view.h"
#include "shaders/gl/device.h"
#include "shaders/gl/draw_batch.h"
#include "shaders/gl/geometry.h"
#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/shading/shading.h"
#include "shaders/software/triangle_culling.h"

struct SceneRenderer {
    Renderer *renderer;
    Programs *programs;
    Scene *scene;
    struct Panes *panes; // if the scene has any; they have stages of their own, and this is a shell
    const Camera *camera;
    const Shading *shading;
    const Occlusion *occlusion;
    const Medium *medium; // or NULL
    void *camera_state, *shading_state, *occlusion_state, *medium_state;
    Geometry geometry;
    DrawBatch batch;
    RenderTarget render_target;
    View view;
    OcclusionCuller *walls;
    TriangleCuller *triangle_culler;
    struct VisibilityPass *visibility_pass; // made when first needed
    uint64_t frame_number;
    // A visibility pass is drawing flat paints, which are in a buffer texture at PAINT_UNIT, by
    // object.
    bool painting;
    bool picking; // that visibility pass is for a click, which a thin line over an object must not
                  // catch
};

// Gives a stage its techniques and its render target, which is all that a shell needs.
SceneRenderer *scene_renderer_start(Renderer *renderer, Scene *scene, const Settings *settings);
// Readies a started stage to draw its scene itself, whatever panes that has.
bool scene_renderer_load(SceneRenderer *stage, const Settings *settings, GError **error);
// Frees what those two made, also after a failure.
void scene_renderer_discard(SceneRenderer *stage);

// `fragment` is the file with main(), which can call on surface.glsl; the stage's own draw batch
// has surface.frag.
bool scene_renderer_load_batch(SceneRenderer *stage, DrawBatch *batch, const char *fragment,
                               GError **error);

// Brings the scene, the camera and the view to a frame, and has the occlusion technique plan it.
// Gives whether any pixel may mix several objects.
bool scene_renderer_plan(SceneRenderer *stage, const Frame *frame);
// Binds the render target and clears it to the background, with an alpha of 1.
void scene_renderer_clear(SceneRenderer *stage);
// Draws the planned frame into the render target.
void scene_renderer_compose(SceneRenderer *stage);
