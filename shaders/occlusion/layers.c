#include "shaders/occlusion/layers.h"

#include "shaders/software/flat_faces.h"
#include "shaders/software/triangle_culling.h"

#include <string.h>

enum {
    TILES = 64 // along each side of the frame
};

// The batches of a level, in the order in which they are drawn.
typedef enum {
    STEP_DEPTH,
    STEP_SOLID,
    STEP_GLASS,
    STEP_REVEALED,
    STEP_MASK,
    STEP_COUNT,
} LayerStep;

Layers *layers_new(const RenderContext *context, const Settings *settings) {
    const Scene *scene = context->scene;
    Slices *slices = context->eye.rigid ? NULL
                                        : arena_keep(context->arena, slices_new(context),
                                                     (GDestroyNotify)slices_free);
    int count = scene->object_count, items = most_items(count);
    Layers *layers = arena_array(context->arena, Layers, 1);
    *layers = (Layers){
        .slices = slices,
        .sorter = arena_keep(
            context->arena,
            sorter_new(scene, (SortingMethod)settings_choice(settings, "sorting"), slices),
            (GDestroyNotify)sorter_free),
        .items = arena_array(context->arena, SortItem, items),
        .starts = arena_array(context->arena, int, items + 2),
        .listed = arena_array(context->arena, bool, count),
        .levels = arena_array(context->arena, int, items),
        .scratch = arena_array(context->arena, SortItem, items),
    };
    return layers;
}

bool layers_need_depth(const RenderContext *context, int object) {
    const Mesh *mesh = context->geometry->pieces[object].mesh;
    return !mesh->convex || mesh->two_sided || !context->eye.rigid;
}

static bool needs_depth(const RenderContext *context, const SortItem *item) {
    return item->role != ROLE_REVEALED && !item->on_hull &&
           layers_need_depth(context, item->object);
}

// Each tile remembers the latest batch that touches it. A batch keeps the order of its objects, so
// an item can join that batch or any later one.
static int find_level(int latest[TILES][TILES], const RenderContext *context,
                      const SortItem *item) {
    LayerStep last = item->role == ROLE_SOLID   ? STEP_SOLID
                     : item->role == ROLE_GLASS ? STEP_GLASS
                                                : STEP_MASK;
    LayerStep first = needs_depth(context, item) ? STEP_DEPTH
                      : last == STEP_MASK        ? STEP_REVEALED
                                                 : last;
    int width = context->view.frame.width, height = context->view.frame.height;
    PixelRect tiles = {item->area.left * TILES / width, item->area.bottom * TILES / height,
                       (item->area.right - 1) * TILES / width + 1,
                       (item->area.top - 1) * TILES / height + 1};
    int after = 0;
    for (int y = tiles.bottom; y < tiles.top; y++)
        for (int x = tiles.left; x < tiles.right; x++)
            after = MAX(after, latest[y][x]);
    int level = after / STEP_COUNT + (after % STEP_COUNT > (int)first);
    for (int y = tiles.bottom; y < tiles.top; y++)
        for (int x = tiles.left; x < tiles.right; x++)
            latest[y][x] = level * STEP_COUNT + (int)last;
    return level;
}

void layers_untangle(Layers *layers, const RenderContext *context, bool solids_fade) {
    layers->count =
        sorter_untangle(layers->sorter, &context->view, layers->items, layers->count, solids_fade);
}

void layers_schedule(Layers *layers, const RenderContext *context) {
    memset(layers->listed, 0, context->scene->object_count * sizeof *layers->listed);
    memset(layers->starts, 0, (layers->count + 2) * sizeof *layers->starts);
    layers->level_count = 0;
    int latest[TILES][TILES] = {{0}};
    for (int i = 0; i < layers->count; i++) {
        int level = layers->levels[i] = find_level(latest, context, &layers->items[i]);
        layers->level_count = MAX(layers->level_count, level + 1);
        layers->starts[level + 2]++;
        layers->listed[layers->items[i].object] = true;
        layers->scratch[i] = layers->items[i];
    }
    for (int level = 0; level < layers->level_count; level++)
        layers->starts[level + 2] += layers->starts[level + 1];
    for (int i = 0; i < layers->count; i++)
        layers->items[layers->starts[layers->levels[i] + 1]++] = layers->scratch[i];
}

void layers_draw_rest(const Layers *layers, RenderContext *context) {
    const View *view = &context->view;
    const SolidHooks *solids = &layers->solids;
    draw_batch_begin(&context->batch, VARIANT_SHADED, PASS_OPAQUE);
    // Backdrops reach close to the viewer but lie behind everything, so they go last.
    for (int backdrops = 0; backdrops < 2; backdrops++)
        for (int i = 0; i < view->visible_count; i++) {
            int id = view->visible[i].id;
            const Footprint *footprint = &view->footprints[id];
            if (context->scene->objects[id].backdrop != backdrops || footprint->needless ||
                (footprint->occluded && !footprint->exposed))
                continue;
            bool added =
                solids->state && solids->add_opaque(solids->state, context, id, layers->listed[id]);
            if (!added && !layers->listed[id] && !flat_faces_add(context, id))
                triangle_culler_add(context->triangle_culler, &context->batch, id);
        }
    flat_faces_flush(context);
}

static void add_item(const Layers *layers, RenderContext *context, const SortItem *item,
                     bool with_outer) {
    if (item->slice || context->view.footprints[item->object].needless)
        return;
    if (item->role == ROLE_GLASS) // which leaves no depth of its own
        draw_batch_add(&context->batch, item->object);
    else
        layers->solids.add_blended(layers->solids.state, context, item->object, with_outer);
}

static Pass pass_for(Role role) {
    const Blend by_destination = {GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA};
    return role == ROLE_SOLID
               ? (Pass){by_destination, .depth_test = GL_LEQUAL, .writes_depth = true}
               : PASS_GLASS;
}

static void sliced_add(DrawBatch *batch, const Slices *slices, const SortItem *item) {
    BvhNode part = slices_part(slices, item);
    draw_batch_add_triangles(batch, item->object, part.first, part.count);
}

static void draw_slice(const Layers *layers, RenderContext *context, const SortItem *item) {
    const SolidHooks *solids = &layers->solids;
    PixelRect area = solids->state ? solids->blended_area(solids->state, item) : item->area;
    if (rect_empty(area) || context->view.footprints[item->object].needless)
        return;
    sliced_begin(&context->batch, layers->slices, item, layers->items + layers->count, area);
    draw_batch_begin(&context->batch, VARIANT_SHADED, pass_for(item->role));
    sliced_add(&context->batch, layers->slices, item);
    sliced_end(&context->batch);
}

void layers_draw_level(const Layers *layers, RenderContext *context, int level) {
    const SortItem *first = &layers->items[layers->starts[level]];
    const SortItem *end = &layers->items[layers->starts[level + 1]];
    for (const SortItem *item = first; item < end; item++)
        if (item->slice)
            draw_slice(layers, context, item);
    draw_batch_begin(&context->batch, VARIANT_BARE, PASS_DEPTH);
    for (const SortItem *item = first; item < end; item++)
        if (needs_depth(context, item))
            add_item(layers, context, item, false);
    for (Role role = ROLE_SOLID; role <= ROLE_GLASS; role++) {
        draw_batch_begin(&context->batch, VARIANT_SHADED, pass_for(role));
        for (const SortItem *item = first; item < end; item++)
            if (item->role == role)
                add_item(layers, context, item, true);
    }
    draw_batch_flush(&context->batch);
}

// The stencil marks the slice's pixels, and drawing each takes its mark away again. The slices
// before it need no pass: they have left their depth.
void sliced_begin(DrawBatch *batch, const Slices *slices, const SortItem *item, const SortItem *end,
                  PixelRect area) {
    draw_batch_begin(batch, VARIANT_BARE, PASS_DEPTH);
    glEnable(GL_SCISSOR_TEST);
    scissor_to(area);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, 1, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    sliced_add(batch, slices, item);
    draw_batch_begin(batch, VARIANT_BARE, (Pass){.depth_test = GL_LESS});
    glStencilFunc(GL_EQUAL, 1, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_ZERO);
    for (const SortItem *other = item + 1; other < end; other++)
        if (other->object == item->object && rects_overlap(other->area, area))
            sliced_add(batch, slices, other);
    draw_batch_flush(batch);
}

void sliced_end(DrawBatch *batch) {
    draw_batch_flush(batch);
    glDisable(GL_STENCIL_TEST);
    glDisable(GL_SCISSOR_TEST);
}
