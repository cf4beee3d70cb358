// Objects are composed back to front. The canvas's alpha holds the opacity with which the next one
// is blended: 1 at first, and less wherever a target has left its mask. Guaranteed blending then
// mixes every target into its own pixels once more. docs/dynamic-transparency.md has the formulas.
#include "shaders/occlusion/dynamic_transparency/fading.h"
#include "shaders/occlusion/dynamic_transparency/windows.h"
#include "shaders/sorting/hulls.h"

enum {
    PIXELS_A_TRIANGLE = 8 // as many of the atlas's pixels cost about as much as one triangle
};

typedef struct {
    TransparencyOptions options;
    Stage *stage;
    Layers *layers;
    Atlas atlas;
    Shapes *shapes;    // or NULL, if the options need none
    Fading *fading;    // NULL at pixel granularity
    Octagon *outlines; // for each object in view
    Reveal *by_object;
    Reveal *reveals; // in the order of drawing
    Octagon *masks;  // theirs
    int reveal_count;
    int stencil_mark; // the last that was used in this frame
} Transparency;

static void destroy(void *state) {
    Transparency *self = state;
    g_clear_pointer(&self->fading, fading_free);
    g_clear_pointer(&self->shapes, shapes_free);
    atlas_release(&self->atlas);
    layers_free(self->layers);
    g_free(self->outlines);
    g_free(self->by_object);
    g_free(self->reveals);
    g_free(self->masks);
    g_free(self);
}

static void *create(Stage *stage, const Settings *settings, GError **error) {
    Transparency *self = g_new(Transparency, 1);
    *self = (Transparency){.options = transparency_options(settings),
                           .stage = stage,
                           .layers = layers_new(stage, settings),
                           .outlines = g_new(Octagon, stage->scene->object_count),
                           .by_object = g_new(Reveal, stage->scene->object_count),
                           .reveals = g_new(Reveal, stage->scene->object_count),
                           .masks = g_new(Octagon, stage->scene->object_count)};
    bool coarse = self->options.granularity != GRANULARITY_PIXEL;
    if (coarse || self->options.mask != MASK_OUTLINE)
        self->shapes = shapes_new(stage);
    if (coarse)
        self->fading = fading_new(stage, &self->options, self->shapes);
    if (!atlas_create(&self->atlas, stage, &self->options, error))
        g_clear_pointer(&self, destroy);
    return self;
}

static bool in_searchlight(const Transparency *self, Area area) {
    const Frame *frame = &self->stage->view.frame;
    vec2s centre = {{frame->pointer.x, frame->height - frame->pointer.y}};
    vec2s nearest = {
        {glm_clamp(centre.x, area.left, area.right), glm_clamp(centre.y, area.bottom, area.top)}};
    return !self->options.searchlight ||
           glms_vec2_distance(centre, nearest) < self->options.searchlight + self->options.border;
}

static Reveal describe(Transparency *self, int id) {
    const View *view = &self->stage->view;
    const Footprint *footprint = &view->footprints[id];
    Reveal reveal = {id, footprint->area, footprint->area, .shared = footprint->area,
                     .impenetrable =
                         is_impenetrable(&self->stage->scene->objects[id], &footprint->bounds)};
    if (self->options.mask != MASK_OUTLINE) {
        shapes_enclose(self->shapes, &reveal, self->options.mask);
        vec2s low = glms_vec2_sub(reveal.centre, reveal.radii),
              high = glms_vec2_add(reveal.centre, reveal.radii);
        Area body = reveal.body;
        reveal.area = (Area){glm_clamp(low.x, 0, body.left), glm_clamp(low.y, 0, body.bottom),
                             glm_clamp(high.x + 1, body.right, view->area.right),
                             glm_clamp(high.y + 1, body.top, view->area.top)};
    }
    reveal.area = area_common(area_grown(reveal.area, self->options.border), view->area);
    reveal.opening = octagon_of(reveal.area);
    if (self->options.mask == MASK_OUTLINE) // whose distances can be a pixel out
        reveal.opening = octagon_common(
            reveal.opening, octagon_grown(self->outlines[id], self->options.border + 1));
    return reveal;
}

// Lists the targets in view first, then the glass and whatever may lie in front of a target.
static void list_items(Transparency *self) {
    View *view = &self->stage->view;
    Layers *layers = self->layers;
    layers->count = 0;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        self->by_object[id] = (Reveal){0};
        self->outlines[id] = view_tighten(view, id, view->footprints[id].facts);
        Reveal reveal =
            self->stage->scene->objects[id].target && !area_empty(view->footprints[id].area)
                ? describe(self, id)
                : (Reveal){0};
        if (area_empty(reveal.area) || !in_searchlight(self, reveal.area))
            continue;
        self->by_object[id] = reveal;
        layers->items[layers->count++] = (SortItem){id, ROLE_REVEALED, reveal.area};
    }
    int target_count = layers->count;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        const SceneObject *object = &self->stage->scene->objects[id];
        Footprint *footprint = &view->footprints[id];
        bool exposed = self->fading, in_front = self->fading;
        for (int j = 0; j < target_count && !in_front; j++)
            if (areas_overlap(footprint->area, layers->items[j].area)) {
                exposed = true;
                in_front = footprint->near < view->footprints[layers->items[j].object].far;
            }
        footprint->exposed = exposed;
        if ((footprint->walled_off && !exposed) || area_empty(footprint->area) ||
            !area_empty(self->by_object[id].area))
            continue;
        if (object->opacity < 1)
            layers->items[layers->count++] = (SortItem){id, ROLE_GLASS, footprint->area};
        else if (in_front && !is_impenetrable(object, &footprint->bounds))
            layers->items[layers->count++] = (SortItem){id, ROLE_SOLID, footprint->area};
    }
}

// Finds the parts of a target's area that other items bear on.
static void find_needs(Transparency *self, int place) {
    const Layers *layers = self->layers;
    const Footprint *footprints = self->stage->view.footprints;
    Reveal *reveal = &self->by_object[layers->items[place].object];
    if (self->stage->scene->objects[reveal->object].opacity >= 1)
        reveal->shared = (Area){0};
    for (int i = 0; i < layers->count; i++) {
        const SortItem *item = &layers->items[i];
        const Footprint *other = &footprints[item->object];
        if (i == place || !areas_overlap(item->area, reveal->area))
            continue;
        Octagon outline = self->outlines[item->object];
        if (i > place)
            reveal->masked =
                area_union(reveal->masked, octagons_common_area(reveal->opening, outline));
        else if (item->role == ROLE_REVEALED)
            outline = self->by_object[item->object].opening;
        Area common = octagons_common_area(self->outlines[reveal->object], outline);
        if (area_pixels(area_union(reveal->shared, common)) == area_pixels(reveal->shared))
            continue;
        // An earlier object can hide it too, if they intersect or the order is wrong.
        Relation relation = i > place || item->role == ROLE_REVEALED
                                ? (Relation){0}
                                : hulls_relate(other, &footprints[reveal->object]);
        if (!relation.separate || !relation.first_behind)
            reveal->shared = area_union(reveal->shared, common);
    }
}

// Placing its triangles twice, for depth and for colour, would cost more than a way through the
// atlas, like a target without a mask or a share.
static bool is_dense(const Stage *stage, int id) {
    return layers_need_depth(stage, id) &&
           stage->geometry.pieces[id].mesh->triangle_count >
               area_pixels(stage->view.footprints[id].area) / PIXELS_A_TRIANGLE;
}

static Octagon mask_of(const Reveal *reveal) {
    return octagon_common(reveal->opening, octagon_of(reveal->masked));
}

// A solid object that no mask precedes is opaque, and needs no place in the order. Nor does a
// target that needs neither its mask nor its share.
static void drop_opaque_items(Transparency *self) {
    Layers *layers = self->layers;
    int kept = 0, mask_count = 0;
    for (int i = 0; i < layers->count; i++) {
        SortItem item = layers->items[i];
        bool needed = self->stage->scene->objects[item.object].opacity < 1;
        if (item.role == ROLE_REVEALED) {
            const Reveal *reveal = &self->by_object[item.object];
            find_needs(self, i);
            needed |= !area_empty(reveal->masked) || !area_empty(reveal->shared);
            self->masks[mask_count++] = mask_of(reveal);
        }
        for (int j = 0; j < mask_count && !needed; j++)
            needed = octagons_overlap(self->outlines[item.object], self->masks[j]);
        layers->scratch[kept] = item;
        if (item.role == ROLE_SOLID && is_dense(self->stage, item.object)) {
            layers->scratch[kept].role = ROLE_REVEALED;
            self->by_object[item.object] = (Reveal){item.object, item.area, item.area};
        }
        kept += needed;
    }
    for (int i = 0; i < kept; i++)
        layers->items[i] = layers->scratch[i];
    layers->count = kept;
}

static void list_reveals(Transparency *self) {
    self->reveal_count = 0;
    for (int i = 0; i < self->layers->count; i++)
        if (self->layers->items[i].role == ROLE_REVEALED) {
            const Reveal *reveal = &self->by_object[self->layers->items[i].object];
            self->masks[self->reveal_count] = mask_of(reveal);
            self->reveals[self->reveal_count++] = *reveal;
        }
    atlas_arrange(&self->atlas, self->reveals, self->reveal_count);
}

static bool plan(void *state, Stage *stage) {
    Transparency *self = state;
    Layers *layers = self->layers;
    list_items(self);
    sorter_sort(layers->sorter, &stage->view, layers->items, layers->count);
    if (self->fading) {
        list_reveals(self);
        fading_plan(self->fading, layers);
        layers_schedule(layers, stage);
    } else {
        drop_opaque_items(self);
        layers_schedule(layers, stage);
        list_reveals(self);
        windows_plan(layers, &self->atlas);
        layers_split(layers, stage, self->masks);
    }
    return layers->count + self->reveal_count > 0;
}

// The targets' own pixels. Each leaves its opacity in the alpha, and a mark in the stencil.
static void draw_bodies(Transparency *self, const Reveal *first, const Reveal *end, Blend combine) {
    Atlas *atlas = &self->atlas;
    const SceneObject *objects = self->stage->scene->objects;
    atlas_begin(atlas, SHADER_SPRITE,
                (Pass){{GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA}, combine, GL_LEQUAL, true});
    for (const Reveal *reveal = first; reveal < end; reveal++)
        if (objects[reveal->object].opacity >= 1 && !reveal->impenetrable)
            atlas_add(atlas, reveal, reveal->body,
                      area_empty(reveal->masked) ? 1 : self->options.opacity);
    quads_flush(&atlas->quads);
    // No mask changes these ones' opacity.
    for (const Reveal *reveal = first; reveal < end; reveal++) {
        float opacity = objects[reveal->object].opacity;
        if (opacity >= 1 && !reveal->impenetrable)
            continue;
        glBlendColor(0, 0, 0, opacity);
        pass_begin((Pass){
            {GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA}, combine, GL_LEQUAL, opacity >= 1});
        atlas_add(atlas, reveal, reveal->body, self->options.opacity);
        quads_flush(&atlas->quads);
    }
}

// Targets of one level and one page.
static void draw_targets(Transparency *self, const Reveal *first, const Reveal *end) {
    Atlas *atlas = &self->atlas;
    // Multiplied masks would make an occluder vanish in front of a few targets.
    Blend combine =
        self->options.guaranteed ? (Blend){GL_ONE, GL_ONE, GL_MIN} : (Blend){GL_ZERO, GL_SRC_ALPHA};
    atlas_turn_to(atlas, first->page);
    if (++self->stencil_mark > UINT8_MAX) {
        glClear(GL_STENCIL_BUFFER_BIT);
        self->stencil_mark = 1;
    }
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, self->stencil_mark, 0xff);
    glStencilOp(GL_KEEP, GL_REPLACE, GL_REPLACE);
    draw_bodies(self, first, end, combine);
    glStencilFunc(GL_NOTEQUAL, self->stencil_mark, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
    if (self->options.mask != MASK_OUTLINE || self->options.border > 0)
        atlas_draw_masks(atlas, first, end, combine);
    glDisable(GL_STENCIL_TEST);
}

static void draw_levels(Transparency *self) {
    const Layers *layers = self->layers;
    const Reveal *next = self->reveals;
    self->stencil_mark = 0;
    for (int level = 0; level < layers->level_count; level++) {
        layers_draw_level(layers, self->stage, level);
        const Reveal *last = next;
        for (int i = layers->starts[level]; i < layers->starts[level + 1]; i++)
            last += layers->items[i].role == ROLE_REVEALED;
        for (const Reveal *end = next; next < last; next = end) {
            while (end < last && end->page == next->page)
                end++;
            draw_targets(self, next, end);
        }
    }
}

// The canvas's alpha now holds the weight w of the next target, from the front. Each one turns it
// into w (1 - w), so that k targets at a pixel each keep about 1 / k.
static void draw_shares(Transparency *self) {
    Atlas *atlas = &self->atlas;
    atlas_begin(atlas, SHADER_FILL, (Pass){.alpha = BLEND_REPLACE});
    for (int i = 0; i < self->reveal_count; i++)
        atlas_add(atlas, &self->reveals[i], self->reveals[i].shared, self->options.share);
    quads_flush(&atlas->quads);
    for (int i = self->reveal_count - 1; i >= 0;) {
        atlas_turn_to(atlas, self->reveals[i].page);
        atlas_begin(
            atlas, SHADER_SHARE,
            (Pass){{GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA}, {GL_ZERO, GL_ONE_MINUS_DST_ALPHA}});
        for (; i >= 0 && self->reveals[i].page == atlas->page; i--)
            atlas_add(atlas, &self->reveals[i], self->reveals[i].shared, 1);
        quads_flush(&atlas->quads);
    }
}

static void draw(void *state, Stage *stage) {
    Transparency *self = state;
    if (self->fading) {
        layers_draw_rest(self->layers, stage);
        fading_draw(self->fading, self->layers);
    } else {
        windows_draw_surroundings(self->layers, &self->atlas);
        layers_draw_rest(self->layers, stage);
        // In this order, the many pixels above are filled while the targets' many vertices are
        // placed.
        if (self->reveal_count)
            atlas_turn_to(&self->atlas, 0);
        draw_levels(self);
    }
    if (self->options.guaranteed)
        draw_shares(self);
}

const Occlusion dynamic_transparency_occlusion = {
    .technique = {"dynamic-transparency", transparency_settings, transparency_check, create,
                  destroy, .check_scene = transparency_check_scene},
    .plan = plan,
    .draw = draw,
};
