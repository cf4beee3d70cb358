// Where the panes of a scene lie in a frame, and which of them must be drawn again.
#pragma once

#include "shaders/scene_renderer.h"

typedef struct {
    const Pane *pane;
    // The compositor makes and frees one of these two.
    SceneRenderer *renderer;  // for a pane that shows the scene itself
    struct Compositor *inner; // for one with a scene of its own, which may have panes in turn
    int owner;                // the first view that shares those, which gives all of them its size
    Frame shown;              // what its rectangle holds
} PaneView;

typedef struct {
    PaneView *views;
    int count;
    // The one pane fills the frame, with the scene itself from the frame's viewpoint.
    bool undivided;
    ObjectVisibility *visibilities; // of one pane
    int *most_pixels;               // for each object, in any one pane
    int object_count;
    const Scene *scene;
} Panes;

Panes *panes_new(const Scene *scene);
void panes_free(Panes *panes);

typedef struct {
    vec2s corner; // whole pixels from the top left
    PixelRect area;
    Frame frame; // what the pane is to show
} PanePlace;

PanePlace panes_place(const Panes *panes, const PaneView *view, const Frame *frame);
// Where the pane lies, if the frame fills this area of a framebuffer.
PixelRect pane_area_within(const PanePlace *place, PixelRect area);
// Clears the frame's area of the bound framebuffer, draws the lines between the panes, and forgets
// what they held.
void panes_draw_background(Panes *panes, const Frame *frame, PixelRect area, vec3s colour);
static inline bool pane_is_due(const Pane *pane, double time) {
    return fmax(time, 0) >= pane->onset && (pane->offset == 0 || time < pane->offset);
}

// A still pane looks the same at any time, wherever the pointer is.
bool pane_shows_already(const PaneView *view, const Frame *frame, bool still);

// A visibility pass of all panes is panes_clear_visibilities, and panes_add_visibilities after each
// has filled panes->visibilities.
void panes_clear_visibilities(Panes *panes, ObjectVisibility *sums);
void panes_add_visibilities(Panes *panes, const PanePlace *place, ObjectVisibility *sums);
