// A camera takes the world to straightened eye space, in which its rays are straight lines from
// the origin and the viewer looks along -Z. Culling, sorting, masks and picking work there.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/gl/geometry.h"
#include "shaders/technique.h"

typedef struct Camera {
    // Its `create` may point context->camera at a copy whose shaders are fitted to the settings.
    Technique technique;
    // For a vertex shader. It defines these, of which the last three are for the point that
    // camera_clip was last given:
    //   vec4 camera_clip(vec3 point)        the optics' projection of the straightened point
    //   vec3 camera_straight(vec3 point)    the point in straightened eye space
    //   vec3 camera_to_viewer(vec3 point)   back along the point's ray, as long as the ray is
    //   vec3 camera_tint(vec3 point, vec3 colour)  marks a linear colour if the point is displaced
    const char *glsl;
    // For a fragment shader that casts rays; see camera/span.glsl. It takes the same uniforms.
    const char *ray_glsl;
    bool rigid; // it only moves and turns the world, so what is flat or convex stays so
    // A reference to a finer mesh to draw in place of the object's, arranged by bvh.h. May be
    // NULL.
    Subdivider *subdivide;
    // See compositor_steer. The scene is at the frame's time, and the geometry is to be updated if
    // it is needed. May be NULL.
    void (*steer)(void *state, Geometry *geometry, Frame *frame);
    // Starts a frame, before any of the hooks below. Must not draw.
    void (*aim)(void *state, const Frame *frame, mat4s projection);
    void (*set_uniforms)(const void *state, GLuint program);
    // Straightens a point in place; false if no ray reaches it.
    bool (*straighten)(const void *state, vec3s *point);
    // Gives bounds that hold every straightened point of `world`; false if no ray reaches any.
    bool (*straighten_bounds)(const void *state, const Bounds *world, Bounds *eye);
    // Straightens all vertices of a mesh that the transform puts within `world`. It lets triangle
    // culling work under a camera that is not rigid. May be NULL.
    void (*straighten_mesh)(const void *state, const Mesh *mesh, mat4s transform,
                            const Bounds *world, vec4s *eye);
    // The rest let a software driver be spared needless cuts, and may all be left out.
    // Straightens points in place, which the transform puts within `world`. Those that get the same
    // region, other than BENT_REGION, lie in a convex one that has an affine map.
    void (*locate)(const void *state, mat4s transform, const Bounds *world, vec4s *points,
                   int *regions, int count);
    // How `subdivide` cut an object, or NULL.
    const CutTree *(*cut_tree)(const void *state, int object);
    float longest_edge; // that it leaves, in the world, not counting any height that stays straight
} Camera;

extern const Camera *const camera_list[];
