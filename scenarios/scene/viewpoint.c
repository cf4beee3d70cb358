#include "scenarios/scene/viewpoint.h"

vec3s viewpoint_forward(Viewpoint viewpoint) {
    float level = cosf(viewpoint.pitch);
    return (vec3s){
        {-sinf(viewpoint.yaw) * level, sinf(viewpoint.pitch), -cosf(viewpoint.yaw) * level}};
}

mat4s viewpoint_matrix(Viewpoint viewpoint) {
    mat4s view = glms_rotate_x(glms_mat4_identity(), -viewpoint.pitch);
    view = glms_rotate_y(view, -viewpoint.yaw);
    return glms_translate(view, glms_vec3_negate(viewpoint.position));
}

Optics optics_zoomed(Optics optics, float zoom) {
    if (zoom != 0)
        optics.field_of_view = 2 * atanf(tanf(optics.field_of_view / 2) / exp2f(zoom));
    return optics;
}

mat4s optics_matrix(Optics optics, float aspect) {
    float vertical = optics.field_of_view;
    if (aspect < 1)
        vertical = 2 * atanf(tanf(vertical / 2) / aspect);
    return glms_perspective(vertical, aspect, optics.near, optics.far);
}

Viewpoint viewpoint_orbiting(vec3s centre, float distance, float yaw, float pitch) {
    Viewpoint viewpoint = {.yaw = yaw, .pitch = pitch};
    viewpoint.position =
        glms_vec3_sub(centre, glms_vec3_scale(viewpoint_forward(viewpoint), distance));
    return viewpoint;
}
