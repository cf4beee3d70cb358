#include "trials/response/pane_navigators.h"

PaneNavigators pane_navigators_start(const Scene *scene, const Settings *settings, int width,
                                     int scene_height) {
    PaneNavigators panes = {scene, .count = composition_count(scene),
                            .size = XY(width, scene_height),
                            .linked = settings_boolean(settings, "panes.linked"), .active = -1};
    for (int i = 0; i < panes.count; i++) {
        panes.navigators[i] = navigator_start(scene->panes[i].scene, width, scene_height);
        panes.navigators[i].steers = navigator_steers(scene->panes[i].settings);
    }
    return panes;
}

static int pane_meant(const PaneNavigators *panes, const Input *input) {
    if (composition_is_sequence(panes->scene)) {
        int place = panes->count - 1;
        while (place > 0 && input->time < panes->scene->panes[place].onset)
            place--;
        return place;
    }
    bool points = input->kind == INPUT_MOVE || input->kind == INPUT_PRESS;
    if (!points || (panes->active >= 0 && panes->navigators[panes->active].dragging))
        return panes->active;
    return composition_place_at(panes->scene, glms_vec2_div(XY(input->x, input->y), panes->size));
}

void pane_navigators_handle(PaneNavigators *panes, const Input *input) {
    panes->active = panes->count ? pane_meant(panes, input) : -1;
    bool lets_go = input->kind == INPUT_KEY_UP || input->kind == INPUT_RELEASE;
    for (int i = 0; i < panes->count; i++) {
        // In a sequence each pane has its own clock, which waits for its onset.
        Input own = *input;
        own.time = fmax(input->time - panes->scene->panes[i].onset, 0);
        if (panes->linked || lets_go || i == panes->active)
            navigator_handle(&panes->navigators[i], &own);
    }
}

Viewpoint *pane_navigators_advance(PaneNavigators *panes, double time) {
    for (int i = 0; i < panes->count; i++) {
        navigator_advance(&panes->navigators[i], fmax(time - panes->scene->panes[i].onset, 0));
        panes->viewpoints[i] = panes->navigators[i].viewpoint;
    }
    return panes->count ? panes->viewpoints : NULL;
}
