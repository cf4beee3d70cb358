#include "shaders/effects/drawn_area.h"

DrawnArea drawn_area_of(const View *view) {
    DrawnArea area = {0};
    // In fours, as drivers shade blocks of pixels.
    int height = (view->frame.height + 4 * DRAWN_BANDS - 1) / (4 * DRAWN_BANDS) * 4;
    for (int i = 0; i < view->visible_count; i++) {
        PixelRect own = view->footprints[view->visible[i].id].area;
        own = rect_empty(own) ? own : rect_common(rect_grown(own, 1), view->area);
        for (int band = own.bottom / height; !rect_empty(own) && band * height < own.top; band++)
            area.bands[band] =
                rect_union(area.bands[band],
                           (PixelRect){own.left, band * height, own.right, (band + 1) * height});
    }
    return area;
}

void drawn_area_draw(const DrawnArea *area, Quads *quads, const RenderTarget *target) {
    PixelRect whole = {0, 0, target->width, target->height};
    for (int i = 0; i < (area ? DRAWN_BANDS : 1); i++)
        quads_add(quads, area ? area->bands[i] : whole, (vec4s){0}, (vec4s){0});
    quads_flush(quads);
}
