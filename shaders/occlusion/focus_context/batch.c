#include "shaders/occlusion/focus_context/batch.h"

#include "shaders/occlusion/layers.h"

void batch_empty(Batch *batch) {
    batch->count = 0;
    batch->area = (Area){0};
    batch->glazed = false;
}

void batch_add(Batch *batch, const Stage *stage, int object) {
    batch->objects[batch->count++] = object;
    batch->area = area_union(batch->area, stage->view.footprints[object].area);
    batch->glazed = batch->glazed || stage->scene->objects[object].opacity < 1;
}

static void begin(const Batch *batch, Brush *brush, Coat coat, Blend colour, Blend alpha) {
    brush_begin(brush, coat, (Pass){colour, alpha, batch->farthest ? GL_GEQUAL : GL_LEQUAL, true});
    brush->faces = batch->faces;
}

static void draw_glass(const Batch *batch, Brush *brush, Coat coat) {
    GLenum behind = batch->farthest ? GL_ZERO : GL_ONE_MINUS_SRC_ALPHA;
    Blend colour = {GL_SRC_ALPHA, behind}, alpha = {GL_ONE, behind};
    begin(batch, brush, coat, colour, alpha);
    for (int i = batch->count - 1; i >= 0; i--) {
        int id = batch->objects[i];
        if (brush->owner.stage->scene->objects[id].opacity >= 1)
            continue;
        if (layers_need_depth(brush->owner.stage, id) || batch->faces == FACES_BOTH) {
            begin(batch, brush, COAT_BARE, (Blend){0}, (Blend){0});
            brush_add(brush, id);
            begin(batch, brush, coat, colour, alpha);
        }
        brush_add(brush, id);
    }
}

void batch_draw(const Batch *batch, Brush *brush, Coat coat) {
    const SceneObject *objects = brush->owner.stage->scene->objects;
    bool glazed = batch->glazed && coat != COAT_BARE;
    begin(batch, brush, coat, BLEND_REPLACE, BLEND_REPLACE);
    // The likely winners go first, so that the rest fail the test before they are shaded.
    for (int turn = 0; turn < 2; turn++)
        for (int i = 0; i < batch->count; i++) {
            int id = batch->objects[batch->farthest ? batch->count - 1 - i : i];
            if ((objects[id].backdrop != batch->farthest) == turn &&
                !(glazed && objects[id].opacity < 1))
                brush_add(brush, id);
        }
    if (glazed)
        draw_glass(batch, brush, coat);
    brush_flush(brush);
}
