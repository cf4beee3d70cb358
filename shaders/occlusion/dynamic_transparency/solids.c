#include "shaders/occlusion/dynamic_transparency/solids.h"

#include <string.h>

// Its pixels cost far more than its triangles.
static bool is_large(const RenderContext *context, int id) {
    int pixels = rect_pixels(context->view.footprints[id].area);
    return pixels > rect_pixels(context->view.area) / 32 &&
           pixels / 128 > context->geometry->pieces[id].mesh->triangle_count;
}

static bool is_confined(const RenderContext *context, const SortItem *item) {
    return item->role == ROLE_SOLID && is_large(context, item->object);
}

void solids_split(Solids *solids, SortItem *item, const Octagon *masks, int mask_count) {
    Split *split = &solids->splits[item->object];
    if (is_confined(solids->context, item) ||
        !split_object(split, solids->context, item->object, masks, mask_count))
        return;
    item->area = split->area;
    item->on_hull = !split->inner.count;
}

const Split *solids_split_of(const Solids *solids, int object) {
    const Split *split = &solids->splits[object];
    return split->frame == solids->context->frame_number ? split : NULL;
}

void solids_confine(Solids *solids, const Layers *layers) {
    memset(solids->confined, 0, solids->context->scene->object_count * sizeof *solids->confined);
    for (int i = 0; i < layers->count; i++)
        solids->confined[layers->items[i].object] = is_confined(solids->context, &layers->items[i]);
}

// Adds an object's triangles that are blended: those on its hull, or the others.
static void add_part(const Solids *solids, RenderContext *context, int id, bool outer) {
    const MeshInfo *info = context->view.footprints[id].info;
    const Split *split = solids_split_of(solids, id);
    int triangles = context->geometry->pieces[id].mesh->triangle_count;
    if (split) {
        draw_batch_add_span(&context->batch, id, outer ? split->outer : split->inner);
    } else if (info) {
        for (int first = 0; first < triangles; first += RUN_TRIANGLES)
            if (info->outer[first / RUN_TRIANGLES] == outer)
                draw_batch_add_triangles(&context->batch, id, first,
                                         MIN(RUN_TRIANGLES, triangles - first));
    } else if (!outer) {
        draw_batch_add(&context->batch, id);
    }
}

// The outer part goes first, so that its depth hides the inner part without a pass of its own.
static void add_parts(const Solids *solids, RenderContext *context, int id, bool with_outer) {
    if (with_outer)
        add_part(solids, context, id, true);
    add_part(solids, context, id, false);
}

static void add_in_windows(const Solids *solids, RenderContext *context, int id, bool with_outer) {
    draw_batch_flush(&context->batch);
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < solids->window_count; i++) {
        if (!rects_overlap(solids->windows[i], context->view.footprints[id].area))
            continue;
        scissor_to(solids->windows[i]);
        add_parts(solids, context, id, with_outer);
        draw_batch_flush(&context->batch);
    }
    glDisable(GL_SCISSOR_TEST);
}

static bool add_opaque(const void *state, RenderContext *context, int id, bool listed) {
    const Solids *solids = state;
    const Split *split = solids_split_of(solids, id);
    if (split)
        draw_batch_add_span(&context->batch, id, split->opaque);
    else if (!listed && context->view.footprints[id].occluded && solids->window_count &&
             is_large(context, id))
        add_in_windows(solids, context, id, true);
    else
        return false;
    return true;
}

static void add_blended(const void *state, RenderContext *context, int id, bool with_outer) {
    const Solids *solids = state;
    if (solids->confined[id])
        add_in_windows(solids, context, id, with_outer);
    else
        add_parts(solids, context, id, with_outer);
}

static PixelRect blended_area(const void *state, const SortItem *item) {
    const Solids *solids = state;
    PixelRect area = solids->confined[item->object] ? (PixelRect){0} : item->area;
    for (int i = 0; i < solids->window_count; i++)
        area = rect_union(area, rect_common(item->area, solids->windows[i]));
    return area;
}

void solids_create(Solids *solids, RenderContext *context, Layers *layers) {
    int count = context->scene->object_count;
    *solids =
        (Solids){context, g_new(PixelRect, count), 0, g_new(bool, count + 1), g_new0(Split, count)};
    layers->solids = (SolidHooks){solids, add_opaque, add_blended, blended_area};
}

void solids_release(Solids *solids) {
    g_free(solids->windows);
    g_free(solids->confined);
    g_free(solids->splits);
}
