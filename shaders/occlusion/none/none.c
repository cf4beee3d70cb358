// The plain picture: opaque objects from front to back, then translucent ones from back to front.
#include "shaders/occlusion/layers.h"
#include "shaders/occlusion/occlusion.h"

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    (void)error;
    return layers_new(context, settings);
}

static bool plan(void *state, RenderContext *context) {
    Layers *layers = state;
    const View *view = &context->view;
    layers->count = 0;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        if (context->scene->objects[id].opacity < 1 && !view->footprints[id].occluded)
            layers->items[layers->count++] = (SortItem){id, ROLE_GLASS, view->footprints[id].area};
    }
    sorter_sort(layers->sorter, view, layers->items, layers->count);
    layers_untangle(layers, context, false);
    layers_schedule(layers, context);
    return layers->count > 0;
}

static void draw(void *state, RenderContext *context) {
    Layers *layers = state;
    layers_draw_rest(layers, context);
    for (int level = 0; level < layers->level_count; level++)
        layers_draw_level(layers, context, level);
}

const Occlusion none_occlusion = {
    .technique = {.name = "none", .create = create, .still = true},
    .plan = plan,
    .draw = draw,
};
