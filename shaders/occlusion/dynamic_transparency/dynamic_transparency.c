// Objects are composed back to front. The render target's alpha holds the opacity with which the
// next one is blended: 1 at first, and less wherever a target has left its mask. Guaranteed
// blending then mixes every target into its own pixels once more. docs/dynamic-transparency.md has
// the formulas.
#include "shaders/occlusion/dynamic_transparency/fading.h"
#include "shaders/occlusion/dynamic_transparency/selection.h"
#include "shaders/occlusion/occlusion.h"
#include "shaders/software/driver.h"
#include "shaders/software/transparency_frame.h"

typedef struct {
    TransparencyOptions options;
    RenderContext *context;
    Layers *layers;
    Solids solids;
    Atlas atlas;
    Shapes *shapes; // or NULL, if the options need none
    Fading *fading; // NULL at pixel granularity
    Selection selection;
    SoftwareFrame *software; // or NULL
    bool in_software;        // it draws this frame
    Reveal *reveals;         // in the order of drawing
    int reveal_count;
    int stencil_mark; // the last that was used in this frame
} Transparency;

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    Transparency *self = arena_array(context->arena, Transparency, 1);
    *self = (Transparency){.options = transparency_options(settings),
                           .context = context,
                           .layers = layers_new(context, settings),
                           .reveals =
                               arena_array(context->arena, Reveal, context->scene->object_count)};
    bool coarse = self->options.granularity != GRANULARITY_PIXEL;
    if (coarse || self->options.mask != MASK_OUTLINE)
        self->shapes = shapes_new(context);
    if (coarse)
        self->fading = fading_new(context, &self->options, self->shapes);
    solids_create(&self->solids, context, self->layers);
    selection_create(&self->selection, context, &self->options, self->layers, &self->solids,
                     self->shapes);
    if (!atlas_create(&self->atlas, context, self->layers->slices, &self->options, error))
        return NULL;
    self->software = software_frame_new(self->layers, &self->solids, &self->atlas);
    return self;
}

static void update(void *state, G_GNUC_UNUSED RenderContext *context, const Settings *settings) {
    ((Transparency *)state)->options = transparency_options(settings);
}

static void list_reveals(Transparency *self) {
    self->reveal_count = selection_list_reveals(&self->selection, self->reveals);
    atlas_arrange(&self->atlas, self->reveals, self->reveal_count);
}

static bool plan(void *state, RenderContext *context) {
    Transparency *self = state;
    Layers *layers = self->layers;
    selection_list_items(&self->selection);
    sorter_sort(layers->sorter, &context->view, layers->items, layers->count);
    if (self->fading) {
        list_reveals(self);
        fading_plan(self->fading, layers);
        layers_untangle(layers, context, true);
        layers_schedule(layers, context);
    } else {
        layers_untangle(layers, context, false);
        selection_drop_opaque(&self->selection);
        layers_schedule(layers, context);
        list_reveals(self);
        solids_confine(&self->solids, layers);
        solids_plan_windows(&self->solids, &self->atlas);
    }
    return layers->count + self->reveal_count > 0;
}

// The targets' own pixels. Each leaves its opacity in the alpha, and a mark in the stencil.
static void draw_bodies(Transparency *self, const Reveal *first, const Reveal *end, Blend combine) {
    Atlas *atlas = &self->atlas;
    const SceneObject *objects = self->context->scene->objects;
    atlas_begin(atlas, SHADER_SPRITE,
                (Pass){{GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA}, combine, GL_LEQUAL, true});
    for (const Reveal *reveal = first; reveal < end; reveal++)
        if (objects[reveal->object].opacity >= 1 && !reveal->impenetrable)
            atlas_add(atlas, reveal, reveal->body,
                      rect_empty(reveal->masked) ? 1 : self->options.opacity);
    quads_flush(atlas->quads);
    // No mask changes these ones' opacity.
    for (const Reveal *reveal = first; reveal < end; reveal++) {
        float opacity = objects[reveal->object].opacity;
        if (opacity >= 1 && !reveal->impenetrable)
            continue;
        glBlendColor(0, 0, 0, opacity);
        pass_begin((Pass){
            {GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA}, combine, GL_LEQUAL, opacity >= 1});
        atlas_add(atlas, reveal, reveal->body, self->options.opacity);
        quads_flush(atlas->quads);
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
        layers_draw_level(layers, self->context, level);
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

// The render target's alpha now holds the weight w of the next target, from the front. Each one
// turns it into w (1 - w), so that k targets at a pixel each keep about 1 / k.
static void draw_shares(Transparency *self) {
    Atlas *atlas = &self->atlas;
    atlas_begin(atlas, SHADER_FILL, (Pass){.alpha = BLEND_REPLACE});
    for (int i = 0; i < self->reveal_count; i++)
        atlas_add(atlas, &self->reveals[i], self->reveals[i].shared, self->options.share);
    quads_flush(atlas->quads);
    for (int i = self->reveal_count - 1; i >= 0;) {
        atlas_turn_to(atlas, self->reveals[i].page);
        atlas_begin(
            atlas, SHADER_SHARE,
            (Pass){{GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA}, {GL_ZERO, GL_ONE_MINUS_DST_ALPHA}});
        for (; i >= 0 && self->reveals[i].page == atlas->page; i--)
            atlas_add(atlas, &self->reveals[i], self->reveals[i].shared, 1);
        quads_flush(atlas->quads);
    }
}

static void prepare(void *state, RenderContext *context) {
    Transparency *self = state;
    self->in_software = self->software && software_frame_prepare(self->software);
    if (self->in_software)
        return;
    atlas_clear_ahead(&self->atlas);
    int triangles = 0;
    for (const Reveal *reveal = self->reveals; reveal < self->reveals + self->reveal_count;
         reveal++)
        triangles += reveal->part.count
                         ? reveal->part.count
                         : context->geometry->pieces[reveal->object].mesh->triangle_count;
    if (!self->reveal_count || !driver_draws_first(triangles))
        return;
    atlas_turn_to(&self->atlas, 0);
    driver_complete_pass(context->software);
}

static void draw(void *state, RenderContext *context) {
    Transparency *self = state;
    if (self->in_software) {
        software_frame_draw(self->software);
        return;
    }
    if (self->fading) {
        layers_draw_rest(self->layers, context);
        fading_draw(self->fading, self->layers);
    } else {
        solids_draw_surroundings(&self->solids, &self->atlas);
        layers_draw_rest(self->layers, context);
        if (self->reveal_count) {
            glFlush(); // these pixels can be filled while the rest is queued
            atlas_turn_to(&self->atlas, 0);
        }
        draw_levels(self);
    }
    if (self->options.guaranteed)
        draw_shares(self);
}

const Occlusion dynamic_transparency_occlusion = {
    .technique = {"dynamic-transparency", transparency_settings, transparency_check, create,
                  .update = update, .check_scene = transparency_check_scene,
                  .capabilities = REVEALS_TARGETS},
    .plan = plan,
    .prepare = prepare,
    .draw = draw,
};
