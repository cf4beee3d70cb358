// A camera takes the world to the straightened eye space of culling/eye_space.h, where culling,
// sorting, masks and picking work.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/gl/geometry.h"
#include "shaders/technique.h"

typedef struct Camera {
    // Its `create` may point context->camera at a copy whose shaders are fitted to the settings.
    Technique technique;
    // For a vertex shader. It defines these, of which the last two are for the point that
    // camera_clip was last given:
    //   vec4 camera_clip(vec3 point)        the optics' projection of the straightened point
    //   vec3 camera_to_viewer(vec3 point)   back along the point's ray, as long as the ray is
    //   vec3 camera_tint(vec3 point, vec3 colour)  marks a linear colour if the point is displaced
    const char *glsl;
    // For a fragment shader that casts rays; see camera/span.glsl. It takes the same uniforms.
    const char *ray_glsl;
    // A reference to a finer mesh to draw in place of the object's, arranged by bvh.h. May be
    // NULL.
    Subdivider *subdivide;
    // See compositor_steer. The scene is at the frame's time, and the geometry is to be updated if
    // it is needed. May be NULL.
    void (*steer)(void *state, Geometry *geometry, Frame *frame);
    // Starts a frame, before any of the hooks below. Must not draw.
    void (*aim)(void *state, const Frame *frame, mat4s projection);
    void (*set_uniforms)(const void *state, GLuint program);
    EyeSpace eye;
} Camera;

extern const Camera *const camera_list[];
