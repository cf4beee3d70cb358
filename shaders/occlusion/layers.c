#include "shaders/occlusion/layers.h"

#include "shaders/occlusion/sliced.h"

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

typedef enum {
    PARTS_INNER,
    PARTS_ALL,
} ObjectParts;

Layers *layers_new(const SceneRenderer *stage, const Settings *settings) {
    const Scene *scene = stage->scene;
    Slices *slices = stage->camera->rigid ? NULL : slices_new(stage);
    int count = scene->object_count, items = most_items(count);
    Layers *layers = g_new(Layers, 1);
    *layers = (Layers){
        .slices = slices,
        .sorter = sorter_new(scene, (SortingMethod)settings_choice(settings, "sorting"), slices),
        .items = g_new(SortItem, items),
        .starts = g_new(int, items + 2),
        .listed = g_new(bool, count + 1),
        .windows = g_new(PixelRect, count),
        .confined = g_new(bool, count + 1),
        .splits = g_new0(Split, count),
        .levels = g_new(int, items),
        .scratch = g_new(SortItem, items),
    };
    return layers;
}

void layers_free(Layers *layers) {
    sorter_free(layers->sorter);
    g_clear_pointer(&layers->slices, slices_free);
    g_free(layers->items);
    g_free(layers->starts);
    g_free(layers->listed);
    g_free(layers->windows);
    g_free(layers->confined);
    g_free(layers->splits);
    g_free(layers->levels);
    g_free(layers->scratch);
    g_free(layers);
}

bool layers_need_depth(const SceneRenderer *stage, int object) {
    const Mesh *mesh = stage->geometry.pieces[object].mesh;
    return !mesh->convex || mesh->two_sided || !stage->camera->rigid;
}

// Its pixels cost far more than its triangles.
static bool is_large(const SceneRenderer *stage, int id) {
    int pixels = rect_pixels(stage->view.footprints[id].area);
    return pixels > rect_pixels(stage->view.area) / 32 &&
           pixels / 128 > stage->geometry.pieces[id].mesh->triangle_count;
}

static bool is_confined(const SceneRenderer *stage, const SortItem *item) {
    return item->role == ROLE_SOLID && is_large(stage, item->object);
}

void layers_split(Layers *layers, SceneRenderer *stage, SortItem *item, const Octagon *masks,
                  int mask_count) {
    Split *split = &layers->splits[item->object];
    if (!is_confined(stage, item) && split_object(split, stage, item->object, masks, mask_count))
        item->area = split->area;
}

const Split *layers_split_of(const Layers *layers, const SceneRenderer *stage, int object) {
    return layers->splits[object].frame == stage->frame_number ? &layers->splits[object] : NULL;
}

static bool needs_depth(const Layers *layers, const SceneRenderer *stage, const SortItem *item) {
    const Split *split = layers_split_of(layers, stage, item->object);
    return item->role != ROLE_REVEALED && layers_need_depth(stage, item->object) &&
           (!split || split->inner.count);
}

// Each tile remembers the latest batch that touches it. A batch keeps the order of its objects, so
// an item can join that batch or any later one.
static int find_level(int latest[TILES][TILES], const Layers *layers, const SceneRenderer *stage,
                      const SortItem *item) {
    LayerStep last = item->role == ROLE_SOLID   ? STEP_SOLID
                     : item->role == ROLE_GLASS ? STEP_GLASS
                                                : STEP_MASK;
    LayerStep first = needs_depth(layers, stage, item) ? STEP_DEPTH
                      : last == STEP_MASK              ? STEP_REVEALED
                                                       : last;
    int width = stage->view.frame.width, height = stage->view.frame.height;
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

void layers_untangle(Layers *layers, const SceneRenderer *stage, bool solids_fade) {
    layers->count =
        sorter_untangle(layers->sorter, &stage->view, layers->items, layers->count, solids_fade);
}

void layers_schedule(Layers *layers, const SceneRenderer *stage) {
    memset(layers->listed, 0, stage->scene->object_count * sizeof *layers->listed);
    memset(layers->confined, 0, stage->scene->object_count * sizeof *layers->confined);
    memset(layers->starts, 0, (layers->count + 2) * sizeof *layers->starts);
    layers->level_count = 0;
    int latest[TILES][TILES] = {{0}};
    for (int i = 0; i < layers->count; i++) {
        int level = layers->levels[i] = find_level(latest, layers, stage, &layers->items[i]);
        layers->level_count = MAX(layers->level_count, level + 1);
        layers->starts[level + 2]++;
        layers->listed[layers->items[i].object] = true;
        layers->confined[layers->items[i].object] = is_confined(stage, &layers->items[i]);
        layers->scratch[i] = layers->items[i];
    }
    for (int level = 0; level < layers->level_count; level++)
        layers->starts[level + 2] += layers->starts[level + 1];
    for (int i = 0; i < layers->count; i++)
        layers->items[layers->starts[layers->levels[i] + 1]++] = layers->scratch[i];
}

// Adds an object's triangles that are blended: those on its hull, or the others.
static void add_part(const Layers *layers, SceneRenderer *stage, int id, bool outer) {
    const MeshFacts *facts = stage->view.footprints[id].facts;
    const Split *split = layers_split_of(layers, stage, id);
    int triangles = stage->geometry.pieces[id].mesh->triangle_count;
    if (split) {
        draw_batch_add_span(&stage->batch, id, outer ? split->outer : split->inner);
    } else if (facts) {
        for (int first = 0; first < triangles; first += RUN_TRIANGLES)
            if (facts->outer[first / RUN_TRIANGLES] == outer)
                draw_batch_add_triangles(&stage->batch, id, first,
                                         MIN(RUN_TRIANGLES, triangles - first));
    } else if (!outer) {
        draw_batch_add(&stage->batch, id);
    }
}

// The outer part goes first, so that its depth hides the inner part without a pass of its own.
static void add_parts(const Layers *layers, SceneRenderer *stage, int id, ObjectParts parts) {
    if (parts == PARTS_ALL)
        add_part(layers, stage, id, true);
    add_part(layers, stage, id, false);
}

static void add_in_windows(const Layers *layers, SceneRenderer *stage, int id, ObjectParts parts) {
    draw_batch_flush(&stage->batch);
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < layers->window_count; i++) {
        if (!rects_overlap(layers->windows[i], stage->view.footprints[id].area))
            continue;
        scissor_to(layers->windows[i]);
        add_parts(layers, stage, id, parts);
        draw_batch_flush(&stage->batch);
    }
    glDisable(GL_SCISSOR_TEST);
}

void layers_draw_rest(const Layers *layers, SceneRenderer *stage) {
    const View *view = &stage->view;
    draw_batch_begin(&stage->batch, VARIANT_SHADED, PASS_OPAQUE);
    // Backdrops reach close to the viewer but lie behind everything, so they go last.
    for (int backdrops = 0; backdrops < 2; backdrops++)
        for (int i = 0; i < view->visible_count; i++) {
            int id = view->visible[i].id;
            const Footprint *footprint = &view->footprints[id];
            const Split *split = layers_split_of(layers, stage, id);
            if (stage->scene->objects[id].backdrop != backdrops || footprint->needless ||
                (layers->listed[id] && !split) || (footprint->occluded && !footprint->exposed))
                continue;
            if (split)
                draw_batch_add_span(&stage->batch, id, split->opaque);
            else if (footprint->occluded && layers->window_count && is_large(stage, id))
                add_in_windows(layers, stage, id, PARTS_ALL);
            else
                triangle_culler_add(stage->triangle_culler, &stage->batch, id);
        }
    draw_batch_flush(&stage->batch);
}

static void add_item(const Layers *layers, SceneRenderer *stage, const SortItem *item,
                     ObjectParts parts) {
    if (item->slice || stage->view.footprints[item->object].needless)
        return;
    if (item->role == ROLE_GLASS) // which leaves no depth of its own
        draw_batch_add(&stage->batch, item->object);
    else if (layers->confined[item->object])
        add_in_windows(layers, stage, item->object, parts);
    else
        add_parts(layers, stage, item->object, parts);
}

static Pass pass_for(Role role) {
    return role == ROLE_SOLID ? PASS_BY_DESTINATION_ALPHA : PASS_GLASS;
}

static void draw_slice(const Layers *layers, SceneRenderer *stage, const SortItem *item) {
    PixelRect area = layers->confined[item->object] ? (PixelRect){0} : item->area;
    for (int i = 0; i < layers->window_count; i++)
        area = rect_union(area, rect_common(item->area, layers->windows[i]));
    if (rect_empty(area) || stage->view.footprints[item->object].needless)
        return;
    sliced_begin(&stage->batch, layers->slices, item, layers->items + layers->count, area);
    draw_batch_begin(&stage->batch, VARIANT_SHADED, pass_for(item->role));
    sliced_add(&stage->batch, layers->slices, item);
    sliced_end(&stage->batch);
}

void layers_draw_level(const Layers *layers, SceneRenderer *stage, int level) {
    const SortItem *first = &layers->items[layers->starts[level]];
    const SortItem *end = &layers->items[layers->starts[level + 1]];
    for (const SortItem *item = first; item < end; item++)
        if (item->slice)
            draw_slice(layers, stage, item);
    draw_batch_begin(&stage->batch, VARIANT_BARE, PASS_DEPTH);
    for (const SortItem *item = first; item < end; item++)
        if (needs_depth(layers, stage, item))
            add_item(layers, stage, item, PARTS_INNER);
    for (Role role = ROLE_SOLID; role <= ROLE_GLASS; role++) {
        draw_batch_begin(&stage->batch, VARIANT_SHADED, pass_for(role));
        for (const SortItem *item = first; item < end; item++)
            if (item->role == role)
                add_item(layers, stage, item, PARTS_ALL);
    }
    draw_batch_flush(&stage->batch);
}
