#include "shaders/occlusion/dynamic_transparency/selection.h"

#include "shaders/sorting/hulls.h"

enum {
    PIXELS_A_TRIANGLE = 32 // as many of the atlas's pixels cost about as much as one triangle
};

void selection_create(Selection *self, RenderContext *context, const TransparencyOptions *options,
                      Layers *layers, Solids *solids, Shapes *shapes) {
    int count = context->scene->object_count;
    *self = (Selection){options,
                        context,
                        layers,
                        solids,
                        shapes,
                        .outlines = arena_array(context->arena, Octagon, count),
                        .by_object = arena_array(context->arena, Reveal, count),
                        .masks = arena_array(context->arena, Octagon, count)};
}

static bool in_searchlight(const Selection *self, PixelRect area) {
    const Frame *frame = &self->context->view.frame;
    vec2s centre = {{frame->pointer.x, frame->height - frame->pointer.y}};
    vec2s nearest = {
        {glm_clamp(centre.x, area.left, area.right), glm_clamp(centre.y, area.bottom, area.top)}};
    return !self->options->searchlight ||
           glms_vec2_distance(centre, nearest) < self->options->searchlight + self->options->border;
}

static Reveal describe(Selection *self, int id) {
    const View *view = &self->context->view;
    const Footprint *footprint = &view->footprints[id];
    Reveal reveal = {id, footprint->area, footprint->area, .shared = footprint->area,
                     .impenetrable =
                         is_impenetrable(&self->context->scene->objects[id], &footprint->bounds)};
    if (self->options->mask != MASK_OUTLINE) {
        shapes_enclose(self->shapes, &reveal, self->options->mask);
        vec2s low = glms_vec2_sub(reveal.centre, reveal.radii),
              high = glms_vec2_add(reveal.centre, reveal.radii);
        PixelRect body = reveal.body;
        reveal.area = (PixelRect){glm_clamp(low.x, 0, body.left), glm_clamp(low.y, 0, body.bottom),
                                  glm_clamp(high.x + 1, body.right, view->area.right),
                                  glm_clamp(high.y + 1, body.top, view->area.top)};
    }
    reveal.area = rect_common(rect_grown(reveal.area, self->options->border), view->area);
    reveal.opening = octagon_of(reveal.area);
    if (self->options->mask == MASK_OUTLINE) // whose distances can be a pixel out
        reveal.opening = octagon_common(
            reveal.opening, octagon_grown(self->outlines[id], self->options->border + 1));
    return reveal;
}

void selection_list_items(Selection *self) {
    View *view = &self->context->view;
    Layers *layers = self->layers;
    layers->count = 0;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        self->by_object[id] = (Reveal){0};
        self->outlines[id] = view_tighten(view, id, view->footprints[id].info);
        Reveal reveal =
            self->context->scene->objects[id].target && !rect_empty(view->footprints[id].area)
                ? describe(self, id)
                : (Reveal){0};
        if (rect_empty(reveal.area) || !in_searchlight(self, reveal.area))
            continue;
        self->by_object[id] = reveal;
        layers->items[layers->count++] = (SortItem){id, ROLE_REVEALED, reveal.area};
    }
    int target_count = layers->count;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        const SceneObject *object = &self->context->scene->objects[id];
        Footprint *footprint = &view->footprints[id];
        // The coarser granularities fade more than a mask covers.
        bool exposed = self->options->granularity != GRANULARITY_PIXEL, in_front = exposed;
        for (int j = 0; j < target_count && !in_front; j++)
            if (rects_overlap(footprint->area, layers->items[j].area)) {
                exposed = true;
                in_front = footprint->near < view->footprints[layers->items[j].object].far;
            }
        footprint->exposed = exposed;
        if ((footprint->occluded && !exposed) || rect_empty(footprint->area) ||
            !rect_empty(self->by_object[id].area))
            continue;
        if (object->opacity < 1)
            layers->items[layers->count++] = (SortItem){id, ROLE_GLASS, footprint->area};
        else if (in_front && !is_impenetrable(object, &footprint->bounds))
            layers->items[layers->count++] = (SortItem){id, ROLE_SOLID, footprint->area};
    }
}

// Finds the parts of a target's area that other items bear on.
static void find_needs(Selection *self, int place) {
    const Layers *layers = self->layers;
    const Footprint *footprints = self->context->view.footprints;
    Reveal *reveal = &self->by_object[layers->items[place].object];
    if (self->context->scene->objects[reveal->object].opacity >= 1)
        reveal->shared = (PixelRect){0};
    for (int i = 0; i < layers->count; i++) {
        const SortItem *item = &layers->items[i];
        const Footprint *other = &footprints[item->object];
        if (i == place || !rects_overlap(item->area, reveal->area))
            continue;
        Octagon outline = self->outlines[item->object];
        if (i > place)
            reveal->masked =
                rect_union(reveal->masked, octagons_common_area(reveal->opening, outline));
        else if (item->role == ROLE_REVEALED)
            outline = self->by_object[item->object].opening;
        PixelRect common = octagons_common_area(self->outlines[reveal->object], outline);
        if (rect_pixels(rect_union(reveal->shared, common)) == rect_pixels(reveal->shared))
            continue;
        // An earlier object can hide it too, if they intersect or the order is wrong.
        Relation relation = i > place || item->role == ROLE_REVEALED
                                ? (Relation){0}
                                : hulls_relate(other, &footprints[reveal->object]);
        if (!relation.separate || !relation.first_behind)
            reveal->shared = rect_union(reveal->shared, common);
    }
}

// Placing a solid item's triangles twice, for depth and for colour, may cost more than a way
// through the atlas, like a target without a mask or a share.
static void choose_way(Selection *self, SortItem *item) {
    const RenderContext *context = self->context;
    const Split *split = solids_split_of(self->solids, item->object);
    int triangles = split ? split->inner.count
                          : context->geometry->pieces[item->object].mesh->triangle_count / 2;
    if (!layers_need_depth(context, item->object) ||
        triangles <= rect_pixels(item->area) / PIXELS_A_TRIANGLE)
        return;
    item->role = ROLE_REVEALED;
    self->by_object[item->object] = (Reveal){item->object, item->area, item->area};
    if (split)
        self->by_object[item->object].part =
            (Span){split->outer.first, split->outer.count + split->inner.count};
}

static Octagon mask_of(const Reveal *reveal) {
    return octagon_common(reveal->opening, octagon_of(reveal->masked));
}

void selection_drop_opaque(Selection *self) {
    Layers *layers = self->layers;
    int kept = 0, mask_count = 0;
    for (int i = 0; i < layers->count; i++) {
        SortItem item = layers->items[i];
        if (item.slice) { // its object is drawn by its items alone, so all of them stay
            layers->scratch[kept++] = item;
            continue;
        }
        bool needed = self->context->scene->objects[item.object].opacity < 1;
        if (item.role == ROLE_REVEALED) {
            const Reveal *reveal = &self->by_object[item.object];
            find_needs(self, i);
            needed |= !rect_empty(reveal->masked) || !rect_empty(reveal->shared);
            self->masks[mask_count++] = mask_of(reveal);
        }
        for (int j = 0; j < mask_count && !needed; j++)
            needed = octagons_overlap(self->outlines[item.object], self->masks[j]);
        if (needed && item.role == ROLE_SOLID)
            solids_split(self->solids, &item, self->masks, mask_count);
        if (!needed || rect_empty(item.area))
            continue;
        if (item.role == ROLE_SOLID)
            choose_way(self, &item);
        layers->scratch[kept++] = item;
    }
    memcpy(layers->items, layers->scratch, kept * sizeof *layers->items);
    layers->count = kept;
}

int selection_list_reveals(const Selection *self, Reveal *reveals) {
    int count = 0;
    for (int i = 0; i < self->layers->count; i++)
        if (self->layers->items[i].role == ROLE_REVEALED)
            reveals[count++] = self->by_object[self->layers->items[i].object];
    return count;
}
