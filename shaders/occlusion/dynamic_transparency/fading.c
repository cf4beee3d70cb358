#include "shaders/occlusion/dynamic_transparency/fading.h"

#include "shaders/sorting/relation.h"

#include <string.h>

struct Fading {
    RenderContext *context;
    const TransparencyOptions *options;
    Shapes *shapes;
    bool *objects, *triangles; // whether each fades
    int *occluders;            // of the target in hand
};

// A target as triangles are tested against it.
typedef struct {
    vec3s hull[HULL_SIDES];
    Silhouette box;
    float far;
} Outline;

Fading *fading_new(RenderContext *context, const TransparencyOptions *options, Shapes *shapes) {
    Fading *fading = arena_array(context->arena, Fading, 1);
    *fading = (Fading){context,
                       options,
                       shapes,
                       arena_array(context->arena, bool, context->scene->object_count),
                       arena_array(context->arena, bool, context->geometry->triangle_count),
                       arena_array(context->arena, int, context->scene->object_count)};
    return fading;
}

static bool covers(const Outline *target, vec3s a, vec3s b, vec3s c) {
    if (-glm_max(a.z, glm_max(b.z, c.z)) > target->far)
        return false;
    for (int side = 0; side < HULL_SIDES; side++) {
        vec3s plane = target->hull[side];
        if (glms_vec3_dot(plane, a) >= 0 && glms_vec3_dot(plane, b) >= 0 &&
            glms_vec3_dot(plane, c) >= 0)
            return false;
    }
    bool faces_eye =
        glms_vec3_dot(glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a)), a) < 0;
    Silhouette triangle = {3, {a, faces_eye ? b : c, faces_eye ? c : b}};
    silhouette_find_edges(&triangle);
    return silhouettes_overlap(&triangle, &target->box);
}

// Whether any triangle of the object covers the target. With `marks`, it marks every one that does.
static bool find_cover(Fading *fading, int object, const Outline *target, bool *marks) {
    const Mesh *mesh = fading->context->geometry->pieces[object].mesh;
    const vec3s *vertices = shapes_vertices(fading->shapes, object);
    bool found = false;
    for (int i = 0; i < mesh->triangle_count && (marks || !found); i++) {
        const uint32_t *corners = &mesh->indices[3 * i];
        if (!covers(target, vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]))
            continue;
        found = true;
        if (marks)
            marks[i] = true;
    }
    return found;
}

static bool may_fade(const RenderContext *context, int id) {
    return !is_impenetrable(&context->scene->objects[id], &context->view.footprints[id].bounds);
}

static void fade_before(Fading *fading, const Layers *layers, int place) {
    const RenderContext *context = fading->context;
    const SortItem *target = &layers->items[place];
    const Footprint *footprint = &context->view.footprints[target->object];
    Outline outline = {.far = footprint->far};
    shapes_hull(fading->shapes, target->object, outline.hull);
    silhouette_find(&outline.box, &footprint->bounds);
    int count = 0;
    for (const SortItem *item = target + 1; item < layers->items + layers->count; item++)
        if (rects_overlap(item->area, target->area) && may_fade(context, item->object) &&
            find_cover(fading, item->object, &outline, NULL))
            fading->occluders[count++] = item->object;
    if (fading->options->layers && count > fading->options->layers)
        return;
    for (int i = 0; i < count; i++) {
        int id = fading->occluders[i];
        const MeshRange *piece = &context->geometry->pieces[id];
        if (fading->options->granularity == GRANULARITY_SURFACE) {
            if (!fading->objects[id])
                memset(fading->triangles + piece->first_triangle, 0, piece->mesh->triangle_count);
            find_cover(fading, id, &outline, fading->triangles + piece->first_triangle);
        }
        fading->objects[id] = true;
    }
}

static void fade_regions(Fading *fading, const Layers *layers) {
    const SceneObject *objects = fading->context->scene->objects;
    int *regions = fading->occluders, count = 0;
    for (int i = 0; i < layers->count; i++) {
        int id = layers->items[i].object;
        if (fading->objects[id] && objects[id].region > 0)
            regions[count++] = objects[id].region;
    }
    for (int i = 0; i < layers->count; i++) {
        int id = layers->items[i].object;
        for (int j = 0; j < count && !fading->objects[id]; j++)
            fading->objects[id] = objects[id].region == regions[j] && !objects[id].target &&
                                  may_fade(fading->context, id);
    }
}

void fading_plan(Fading *fading, Layers *layers) {
    const Scene *scene = fading->context->scene;
    memset(fading->objects, 0, scene->object_count);
    for (int i = 0; i < layers->count; i++)
        if (layers->items[i].role == ROLE_REVEALED)
            fade_before(fading, layers, i);
    if (fading->options->granularity == GRANULARITY_REGION)
        fade_regions(fading, layers);
    int kept = 0;
    for (int i = 0; i < layers->count; i++) {
        int id = layers->items[i].object;
        if (fading->objects[id] || scene->objects[id].opacity < 1)
            layers->items[kept++] = layers->items[i];
    }
    layers->count = kept;
}

// Adds the runs of some of an object's triangles that fade, or of those that do not.
static void add_triangles(const Fading *fading, int id, BvhNode part, bool faded) {
    const MeshRange *piece = &fading->context->geometry->pieces[id];
    const bool *marks = fading->triangles + piece->first_triangle;
    DrawBatch *batch = &fading->context->batch;
    draw_batch_set_alpha(batch, faded ? fading->options->opacity : 1, 0);
    if (fading->options->granularity != GRANULARITY_SURFACE || !fading->objects[id]) {
        if (fading->objects[id] == faded)
            draw_batch_add_triangles(batch, id, part.first, part.count);
        return;
    }
    for (int first = part.first, end = first; first < part.first + part.count; first = end) {
        while (end < part.first + part.count && marks[end] == marks[first])
            end++;
        if (marks[first] == faded)
            draw_batch_add_triangles(batch, id, first, end - first);
    }
}

void fading_draw(const Fading *fading, const Layers *layers) {
    DrawBatch *batch = &fading->context->batch;
    for (const SortItem *item = layers->items; item < layers->items + layers->count; item++) {
        BvhNode part = {0, fading->context->geometry->pieces[item->object].mesh->triangle_count};
        if (item->slice) {
            part = slices_part(layers->slices, item);
            sliced_begin(batch, layers->slices, item, layers->items + layers->count, item->area);
        } else if (item->role != ROLE_GLASS || layers_need_depth(fading->context, item->object)) {
            draw_batch_begin(batch, VARIANT_BARE, PASS_DEPTH);
            draw_batch_add(batch, item->object);
        }
        draw_batch_begin(batch, VARIANT_SHADED, PASS_GLASS);
        add_triangles(fading, item->object, part, true);
        add_triangles(fading, item->object, part, false);
        if (item->slice)
            sliced_end(batch);
    }
    draw_batch_flush(batch);
}
