#include "shaders/occlusion/focus_context/object_list.h"

#include "shaders/occlusion/layers.h"
#include "shaders/software/triangle_culling.h"

void object_list_empty(ObjectList *list) {
    list->count = 0;
    list->area = (PixelRect){0};
    list->glazed = list->uses_alpha = false;
}

void object_list_add(ObjectList *list, const RenderContext *context, int object) {
    list->objects[list->count++] = object;
    list->area = rect_union(list->area, context->view.footprints[object].area);
    list->uses_alpha = list->uses_alpha || context->scene->objects[object].mesh->uses_alpha;
    list->glazed = list->glazed || context->scene->objects[object].opacity < 1;
}

static void begin(const ObjectList *list, DrawBatch *batch, ShaderVariant variant, Blend colour,
                  Blend alpha) {
    draw_batch_begin(batch, variant,
                     (Pass){colour, alpha, list->farthest ? GL_GEQUAL : GL_LEQUAL, true});
    batch->faces = list->faces;
    // Only a G-buffer's colours are blended.
    glDisablei(GL_BLEND, 1);
    glDisablei(GL_BLEND, 2);
}

// The culler foretells the pixels of the planned view, and drops the faces that it does not show.
static void add_side(const ObjectList *list, DrawBatch *batch, int id, bool back) {
    const RenderContext *context = batch->owner.context;
    bool shows_backs = list->faces == FACES_BACK || list->faces == FACES_BOTH;
    if (!list->misplaced && (!shows_backs || context->geometry->pieces[id].mesh->two_sided))
        triangle_culler_add_side(context->triangle_culler, batch, id, back);
    else if (!back)
        draw_batch_add(batch, id);
}

static void add(const ObjectList *list, DrawBatch *batch, int id) {
    add_side(list, batch, id, false);
    add_side(list, batch, id, true);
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
            add(list, batch, id);
            begin(list, batch, variant, colour, alpha);
        }
        add(list, batch, id);
    }
}

void object_list_draw(const ObjectList *list, DrawBatch *batch, ShaderVariant variant) {
    const SceneObject *objects = batch->owner.context->scene->objects;
    bool glazed = list->glazed && variant != VARIANT_BARE;
    begin(list, batch, variant, BLEND_REPLACE, BLEND_REPLACE);
    // The likely winners go first, so that the rest fail the test before they are shaded.
    for (int turn = 0; turn < 4; turn++) {
        bool backdrops = (turn >= 2) != list->farthest, back = turn % 2 != list->farthest;
        for (int i = 0; i < list->count; i++) {
            int id = list->objects[list->farthest ? list->count - 1 - i : i];
            if (objects[id].backdrop == backdrops && !(glazed && objects[id].opacity < 1))
                add_side(list, batch, id, back);
        }
    }
    if (glazed)
        draw_glass(list, batch, variant);
    draw_batch_flush(batch);
}
