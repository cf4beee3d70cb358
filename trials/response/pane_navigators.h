// A navigator for each pane that has a scene of its own, so each moves as its settings say. Linked
// panes all get every input; otherwise it goes to the one under the pointer.
#pragma once

#include "scenarios/composition.h"
#include "trials/response/navigator.h"

typedef struct {
    const Scene *scene;
    Navigator navigators[MOST_PANES];
    Viewpoint viewpoints[2 * MOST_PANES + 1]; // for the frame; a sequence has panes for its gaps
    int count;
    vec2s size; // of the frame
    bool linked;
    int active; // the pane that input goes to, unless they are linked; or -1
} PaneNavigators;

PaneNavigators pane_navigators_start(const Scene *scene, const Settings *settings, int width,
                                     int scene_height);
void pane_navigators_handle(PaneNavigators *panes, const Input *input);
// Moves them on, and gives their viewpoints; NULL for a scene without such panes.
Viewpoint *pane_navigators_advance(PaneNavigators *panes, double time);
