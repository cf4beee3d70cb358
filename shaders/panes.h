// Where the panes of a scene lie in a frame, and which of them must be drawn again. Each is drawn
// by a stage of its own, under the same settings, and copied into its rectangle.
#pragma once

#include "shaders/scene_renderer.h"

typedef struct {
    const Pane *pane;
    SceneRenderer *stage; // left to the caller to make and free
    int sizer;   // the first view with this stage, which owns it and gives all of them its size
    Frame shown; // what its rectangle holds
} PaneView;

typedef struct Panes {
    PaneView *views;
    int count;
    ObjectVisibility *visibilities; // of one pane
    int *most_pixels;               // for each object, in any one pane
    int object_count;
} Panes;

Panes *panes_new(const Scene *scene);
void panes_free(Panes *panes);

typedef struct {
    vec2s corner; // whole pixels from the top left
    PixelRect area;
    Frame frame; // what the pane is to show
} PanePlace;

PanePlace panes_place(const Panes *panes, const PaneView *view, const Frame *frame);
// Draws the lines between the panes into the bound render target, and forgets what the panes held.
void panes_draw_gutters(Panes *panes, const Frame *frame);
bool pane_shows_already(const PaneView *view, const Frame *frame);

// A visibility pass of all panes is panes_clear_visibilities, and panes_add_visibilities after each
// has filled panes->sightings.
void panes_clear_visibilities(Panes *panes, ObjectVisibility *sums);
void panes_add_visibilities(Panes *panes, const PanePlace *place, ObjectVisibility *sums);
