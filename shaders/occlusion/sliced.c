#include "shaders/occlusion/sliced.h"

void sliced_add(DrawBatch *batch, const Slices *slices, const SortItem *item) {
    BvhNode part = slices_part(slices, item);
    draw_batch_add_triangles(batch, item->object, part.first, part.count);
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
