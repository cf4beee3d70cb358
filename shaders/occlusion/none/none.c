// The plain picture: opaque objects from front to back, then translucent ones from back to front.
#include "shaders/occlusion/layers.h"

static void *create(SceneRenderer *stage, const Settings *settings, GError **error) {
    (void)error;
    return layers_new(stage, settings);
}

static void destroy(void *state) {
    layers_free(state);
}

static bool plan(void *state, SceneRenderer *stage) {
    Layers *layers = state;
    const View *view = &stage->view;
    layers->count = 0;
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        if (stage->scene->objects[id].opacity < 1 && !view->footprints[id].occluded)
            layers->items[layers->count++] = (SortItem){id, ROLE_GLASS, view->footprints[id].area};
    }
    sorter_sort(layers->sorter, view, layers->items, layers->count);
    layers_untangle(layers, stage, false);
    layers_schedule(layers, stage);
    return layers->count > 0;
}

static void draw(void *state, SceneRenderer *stage) {
    Layers *layers = state;
    layers_draw_rest(layers, stage);
    for (int level = 0; level < layers->level_count; level++)
        layers_draw_level(layers, stage, level);
}

const Occlusion none_occlusion = {
    .technique = {.name = "none", .create = create, .destroy = destroy, .still = true},
    .plan = plan,
    .draw = draw,
};
