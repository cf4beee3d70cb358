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

void solids_add_blended(const Solids *solids, int object) {
    add_parts(solids, solids->context, object, true);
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
    *solids = (Solids){context, arena_array(context->arena, PixelRect, count), 0,
                       arena_array(context->arena, bool, count),
                       arena_array(context->arena, Split, count)};
    layers->solids = (SolidHooks){solids, add_opaque, add_blended, blended_area};
}

static void add_window(Solids *solids, PixelRect area) {
    for (int i = 0; i < solids->window_count; i++)
        if (rects_overlap(area, solids->windows[i])) {
            area = rect_union(area, solids->windows[i]);
            solids->windows[i] = solids->windows[--solids->window_count];
            i = -1;
        }
    solids->windows[solids->window_count++] = area;
}

void solids_plan_windows(Solids *solids, const Atlas *atlas) {
    solids->window_count = 0;
    for (int i = 0; i < atlas->reveal_count; i++)
        if (!rect_empty(atlas->reveals[i].masked))
            add_window(solids, atlas->reveals[i].masked);
}

static void set_window_depth(const Solids *solids, Atlas *atlas, float depth) {
    glDepthRange(0, depth);
    atlas_begin(atlas, SHADER_CLEAR, (Pass){.depth_test = GL_ALWAYS, .writes_depth = true});
    for (int i = 0; i < solids->window_count; i++)
        quads_add(atlas->quads, solids->windows[i], glms_vec4_zero(), glms_vec4_zero());
    quads_flush(atlas->quads);
    glDepthRange(0, 1);
}

void solids_draw_surroundings(const Solids *solids, Atlas *atlas) {
    RenderContext *context = atlas->context;
    bool begun = false;
    for (int i = 0; i < context->view.visible_count; i++) {
        int id = context->view.visible[i].id;
        const Footprint *footprint = &context->view.footprints[id];
        if (!solids->confined[id] || footprint->occluded || footprint->needless)
            continue;
        if (!begun) {
            set_window_depth(solids, atlas, 0);
            draw_batch_begin(&context->batch, VARIANT_SHADED, PASS_OPAQUE);
        }
        begun = true;
        draw_batch_add(&context->batch, id);
    }
    draw_batch_flush(&context->batch);
    if (begun)
        set_window_depth(solids, atlas, 1);
}
