#include "shaders/occlusion/sliced.h"

void sliced_add(Brush *brush, const Slices *slices, const SortItem *item) {
    Half part = slices_part(slices, item);
    brush_add_triangles(brush, item->object, part.first, part.count);
}

// The stencil marks the slice's pixels, and drawing each takes its mark away again. The slices
// before it need no pass: they have left their depth.
void sliced_begin(Brush *brush, const Slices *slices, const SortItem *item, const SortItem *end,
                  Area area) {
    brush_begin(brush, COAT_BARE, PASS_DEPTH);
    glEnable(GL_SCISSOR_TEST);
    scissor_to(area);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, 1, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    sliced_add(brush, slices, item);
    brush_begin(brush, COAT_BARE, (Pass){.depth_test = GL_LESS});
    glStencilFunc(GL_EQUAL, 1, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, GL_ZERO);
    for (const SortItem *other = item + 1; other < end; other++)
        if (other->object == item->object && areas_overlap(other->area, area))
            sliced_add(brush, slices, other);
    brush_flush(brush);
}

void sliced_end(Brush *brush) {
    brush_flush(brush);
    glDisable(GL_STENCIL_TEST);
    glDisable(GL_SCISSOR_TEST);
}
