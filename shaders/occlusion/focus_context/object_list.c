#include "shaders/occlusion/focus_context/object_list.h"

#include "shaders/occlusion/layers.h"

void object_list_empty(ObjectList *list) {
    *list = (ObjectList){list->objects, .farthest = list->farthest, .faces = list->faces};
}

void object_list_add(ObjectList *list, const RenderContext *context, int object) {
    list->objects[list->count++] = object;
    list->area = rect_union(list->area, context->view.footprints[object].area);
    list->glazed = list->glazed || context->scene->objects[object].opacity < 1;
}

static void begin(const ObjectList *list, DrawBatch *batch, ShaderVariant variant, Blend colour,
                  Blend alpha) {
    draw_batch_begin(batch, variant,
                     (Pass){colour, alpha, list->farthest ? GL_GEQUAL : GL_LEQUAL, true});
    batch->faces = list->faces;
}

static void draw_glass(const ObjectList *list, DrawBatch *batch, ShaderVariant variant) {
    GLenum behind = list->farthest ? GL_ZERO : GL_ONE_MINUS_SRC_ALPHA;
    Blend colour = {GL_SRC_ALPHA, behind}, alpha = {GL_ONE, behind};
    begin(list, batch, variant, colour, alpha);
    for (int i = list->count - 1; i >= 0; i--) {
        int id = list->objects[i];
        if (batch->owner.context->scene->objects[id].opacity >= 1)
            continue;
        if (layers_need_depth(batch->owner.context, id) || list->faces == FACES_BOTH) {
            begin(list, batch, VARIANT_BARE, (Blend){0}, (Blend){0});
            draw_batch_add(batch, id);
            begin(list, batch, variant, colour, alpha);
        }
        draw_batch_add(batch, id);
    }
}

void object_list_draw(const ObjectList *list, DrawBatch *batch, ShaderVariant variant) {
    const SceneObject *objects = batch->owner.context->scene->objects;
    bool glazed = list->glazed && variant != VARIANT_BARE;
    begin(list, batch, variant, BLEND_REPLACE, BLEND_REPLACE);
    // The likely winners go first, so that the rest fail the test before they are shaded.
    for (int turn = 0; turn < 2; turn++)
        for (int i = 0; i < list->count; i++) {
            int id = list->objects[list->farthest ? list->count - 1 - i : i];
            if ((objects[id].backdrop != list->farthest) == turn &&
                !(glazed && objects[id].opacity < 1))
                draw_batch_add(batch, id);
        }
    if (glazed)
        draw_glass(list, batch, variant);
    draw_batch_flush(batch);
}
