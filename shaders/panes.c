#include "shaders/panes.h"

enum {
    GUTTERS_A_SIDE = 256 // how many would fill the frame's shorter side
};
static const vec3s GUTTER_COLOUR = {{0.55f, 0.57f, 0.6f}};

static vec2s share_of(const Pane *pane) {
    return glms_vec2_sub(pane->high, pane->low);
}

// A renderer keeps its buffers at one size, so only panes of one size can take turns with it.
static bool can_share(const Pane *a, const Pane *b) {
    return a->scene == b->scene && glms_vec2_distance(share_of(a), share_of(b)) < 1e-5f;
}

Panes *panes_new(const Scene *scene) {
    static const Pane whole = {.high = {{1, 1}}, .follows = true};
    const Pane *list = scene->pane_count ? scene->panes : &whole;
    int count = MAX(scene->pane_count, 1);
    Panes *panes = g_new(Panes, 1);
    *panes = (Panes){g_new(PaneView, count),
                     count,
                     list == &whole,
                     g_new(ObjectVisibility, scene->object_count),
                     g_new(int, scene->object_count),
                     scene->object_count};
    panes->scene = scene;
    for (int i = 0; i < count; i++) {
        int owner = 0;
        while (owner < i && !can_share(&list[owner], &list[i]))
            owner++;
        panes->views[i] = (PaneView){&list[i], .owner = owner};
    }
    return panes;
}

void panes_free(Panes *panes) {
    g_free(panes->views);
    g_free(panes->visibilities);
    g_free(panes->most_pixels);
    g_free(panes);
}

static int gutter_width(const Frame *frame) {
    return 1 + MIN(frame->width, frame->height) / GUTTERS_A_SIDE;
}

// The shares divide a frame that is one gutter larger, and each pane ends with a gutter.
PanePlace panes_place(const Panes *panes, const PaneView *view, const Frame *frame) {
    int gutter = gutter_width(frame), sides[] = {frame->width, frame->height}, size[2];
    vec2s share = share_of(panes->views[view->owner].pane);
    PanePlace place;
    for (int k = 0; k < 2; k++) {
        size[k] = MAX((int)(share.raw[k] * (sides[k] + gutter) + 0.01f) - gutter, 1);
        place.corner.raw[k] =
            glm_min(roundf(view->pane->low.raw[k] * (sides[k] + gutter)), sides[k] - size[k]);
    }
    const Pane *pane = view->pane;
    Viewpoint own =
        frame->pane_viewpoints ? frame->pane_viewpoints[view - panes->views] : pane->viewpoint;
    place.frame =
        (Frame){size[0], size[1], pane->follows ? frame->viewpoint : own,
                fmax(frame->time - pane->onset, 0), glms_vec2_sub(frame->pointer, place.corner)};
    place.frame.eye = frame->eye;
    if ((pane->scene ? pane->scene : panes->scene)->view.true_scale)
        place.frame.viewpoint.zoom += log2f((float)MIN(sides[0], sides[1]) / MIN(size[0], size[1]));
    int left = (int)place.corner.x, top = frame->height - (int)place.corner.y;
    place.area = (PixelRect){left, top - size[1], left + size[0], top};
    return place;
}

PixelRect pane_area_within(const PanePlace *place, PixelRect area) {
    PixelRect own = place->area;
    return (PixelRect){area.left + own.left, area.bottom + own.bottom, area.left + own.right,
                       area.bottom + own.top};
}

void panes_draw_background(Panes *panes, const Frame *frame, PixelRect area, vec3s colour) {
    pass_begin(PASS_OPAQUE);
    clear_between(area, (PixelRect){area.left, area.top, area.left, area.top}, colour);
    for (PaneView *view = panes->views; view < panes->views + panes->count; view++) {
        PanePlace place = panes_place(panes, view, frame);
        PixelRect own = pane_area_within(&place, area);
        clear_between(rect_common(rect_grown(own, gutter_width(frame)), area), own, GUTTER_COLOUR);
        view->shown = (Frame){0};
    }
}

bool pane_shows_already(const PaneView *view, const Frame *frame, bool still) {
    Viewpoint a = view->shown.viewpoint, b = frame->viewpoint;
    return view->shown.width && glms_vec3_eqv(a.position, b.position) && a.yaw == b.yaw &&
           a.pitch == b.pitch && a.zoom == b.zoom && view->shown.eye == frame->eye &&
           glms_vec2_eqv(a.bend, b.bend) &&
           (still || (view->shown.time == frame->time &&
                      glms_vec2_eqv(view->shown.pointer, frame->pointer)));
}

void panes_clear_visibilities(Panes *panes, ObjectVisibility *sums) {
    for (int id = 0; id < panes->object_count; id++) {
        sums[id] = (ObjectVisibility){0};
        panes->most_pixels[id] = 0;
    }
}

void panes_add_visibilities(Panes *panes, const PanePlace *place, ObjectVisibility *sums) {
    for (int id = 0; id < panes->object_count; id++) {
        ObjectVisibility *sum = &sums[id], part = panes->visibilities[id];
        sum->in_view |= part.in_view;
        if (!part.pixels)
            continue;
        sum->pixels += part.pixels;
        float step = (part.share - sum->share) * part.pixels / sum->pixels;
        sum->share = panes->undivided ? part.share : sum->share + step; // the first is exact
        // The mean over several panes would lie on none of its pictures.
        if (part.pixels > panes->most_pixels[id]) {
            panes->most_pixels[id] = part.pixels;
            sum->centre = glms_vec2_add(place->corner, part.centre);
        }
    }
}
