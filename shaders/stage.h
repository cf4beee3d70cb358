// The inside of a stage, for the techniques. Panes and surveys are built on it by renderer.c.
#pragma once

#include "shaders/brush.h"
#include "shaders/device.h"
#include "shaders/geometry.h"
#include "shaders/media/medium.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/shading/shading.h"
#include "shaders/sieve.h"
#include "shaders/view.h"
#include "shaders/walls.h"

struct Stage {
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
    Brush brush;
    Canvas canvas;
    View view;
    Walls *walls;
    Sieve *sieve;
    struct Survey *survey; // made when first needed
    uint64_t frame_number;
    // A survey is drawing flat paints, which are in a buffer texture at PAINT_UNIT, by object.
    bool painting;
    bool picking; // that survey is for a click, which a thin line over an object must not catch
};

// Gives a stage its techniques and its canvas, which is all that a shell needs.
Stage *stage_start(Renderer *renderer, Scene *scene, const Settings *settings);
// Readies a started stage to draw its scene itself, whatever panes that has.
bool stage_load(Stage *stage, const Settings *settings, GError **error);
// Frees what those two made, also after a failure.
void stage_discard(Stage *stage);

// `fragment` is the file with main(), which can call on surface.glsl; the stage's own brush has
// surface.frag.
bool stage_load_brush(Stage *stage, Brush *brush, const char *fragment, GError **error);

// Brings the scene, the camera and the view to a frame, and has the occlusion technique plan it.
// Gives whether any pixel may mix several objects.
bool stage_plan(Stage *stage, const Frame *frame);
// Binds the canvas and clears it to the background, with an alpha of 1.
void stage_clear(Stage *stage);
// Draws the planned frame into the canvas.
void stage_compose(Stage *stage);
