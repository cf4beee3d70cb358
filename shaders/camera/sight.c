#include "shaders/camera/sight.h"

Sight sight_from(Viewpoint viewpoint, mat4s projection) {
    return (Sight){viewpoint.position, viewpoint_matrix(viewpoint), projection};
}

void sight_set_uniforms(const Sight *sight, GLuint program) {
    uniform_vec3(program, "sight_position", sight->position);
    uniform_mat4(program, "sight_to_eye", sight->to_eye);
    uniform_mat4(program, "sight_to_clip", glms_mat4_mul(sight->projection, sight->to_eye));
    uniform_vec2(program, "sight_slopes",
                 (vec2s){{1 / sight->projection.m00, 1 / sight->projection.m11}});
    uniform_vec2(program, "sight_centre", XY(-sight->projection.m20, -sight->projection.m21));
}
