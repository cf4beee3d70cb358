#include "shaders/effects/depth_mapping.h"

// A straightened depth d becomes k (d - front) / (k (d - front) + back - d). With k = 1 that is
// linear. An orthographic camera straightens projectively, and the k that takes the point halfway
// between front and back to 1/2 undoes this. The depth buffer holds 1 - t, where
// d = m32 / (1 + m22 - 2 t), so the whole is a ratio of two terms that are linear in t.
vec4s depth_mapping_of(const View *view, const EyeSpace *eye, Box bounds, bool straight_rays) {
    double front = INFINITY, back = -INFINITY, k = 1;
    vec3s ends[2] = {0};
    for (int i = 0; i < 8; i++) {
        vec3s corner = box_corner(bounds, i);
        double depth = -eye_point(eye, corner).z;
        ends[0] = depth < front ? corner : ends[0];
        ends[1] = depth > back ? corner : ends[1];
        front = fmin(front, depth);
        back = fmax(back, depth);
    }
    double middle = -eye_point(eye, glms_vec3_center(ends[0], ends[1])).z;
    if (straight_rays && front > view->optics.near && front < middle && middle < back)
        k = (back - middle) / (middle - front);
    // From inside the bounds, the front is the viewer. A flat scene lies at the front.
    double far = 0.999 * view->optics.far;
    front = CLAMP(front, view->optics.near, 0.99 * far);
    back = CLAMP(back, 1.01 * front, far);
    double m32 = view->projection.m32, e = 1.0 + view->projection.m22;
    double above = k * (m32 - front * e), slope = 2 * k * front;
    return (vec4s){{above, above + back * e - m32, slope, slope - 2 * back}};
}
