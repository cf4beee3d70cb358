#include "shaders/media/extent.h"

static const float MARGIN = 1.01f; // so that rounding cuts off nothing which touches the box

Extent medium_extent(const RenderContext *context, Box box) {
    Bounds world = {box_centre(box),
                    {X_AXIS, Y_AXIS, Z_AXIS},
                    glms_vec3_scale(box_size(box), MARGIN / 2),
                    MARGIN * box_radius(box)};
    Bounds eye = eye_bounds(&context->eye, &world);
    const View *view = &context->view;
    float reach = fminf(bounds_reach(&eye, Z_AXIS), eye.radius);
    float near = fmaxf(-eye.centre.z - reach, view->optics.near);
    float far = fminf(-eye.centre.z + reach, view->optics.far);
    return near < far ? (Extent){view_area(view, &eye), near, far} : (Extent){0};
}
