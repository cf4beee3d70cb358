// Parallel rays, at the scale that a pinhole has at the depth D of the scene's centre.
//
// Straightened eye space needs rays from the origin. So the point (x, y, -d) of the pinhole's eye
// space goes to (x, y, -D) / w, with w = 2 - d / D. That is a projective map, which keeps planes
// flat and depths in order, moves nothing at depth D, and shows the point at (x, y) / D.
#include "shaders/camera/camera.h"
#include "shaders/camera/sight.h"
#include "shaders/context.h"

// An orbited scene ends long before w falls to this.
static const float LEAST_WEIGHT = 0.05f;

typedef struct {
    const Scene *scene;
    Sight sight;
    float distance;
} Orthographic;

static bool check_scene(const Settings *settings, const Scene *scene, GError **error) {
    return scene->navigation == NAVIGATION_ORBIT ||
           fail_input(error, settings_location(settings, "camera"),
                      "an orthographic camera shows a scene from outside, and the viewer moves "
                      "through this one. Set camera to pinhole.");
}

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    (void)settings, (void)error;
    return g_memdup2(&(Orthographic){context->scene}, sizeof(Orthographic));
}

static void aim(void *state, const Frame *frame, mat4s projection) {
    Orthographic *self = state;
    self->sight = sight_from(frame->viewpoint, projection);
    self->distance = glms_vec3_distance(self->scene->centre, frame->viewpoint.position);
}

static void set_uniforms(const void *state, GLuint program) {
    const Orthographic *self = state;
    sight_set_uniforms(&self->sight, program);
    uniform_mat4(program, "orthographic_projection", self->sight.projection);
    uniform_float(program, "orthographic_distance", self->distance);
}

static vec3s from_eye_space(const Orthographic *self, vec3s point) {
    float weight = fmaxf(2 + point.z / self->distance, LEAST_WEIGHT);
    return glms_vec3_divs(XYZ(point.x, point.y, -self->distance), weight);
}

static vec3s straighten(const void *state, vec3s point) {
    const Orthographic *self = state;
    return from_eye_space(self, glms_mat4_mulv3(self->sight.to_eye, point, 1));
}

// A box stays convex, so whatever holds its corners holds all of it.
static Bounds straighten_bounds(const void *state, const Bounds *world) {
    const Orthographic *self = state;
    Bounds eye = bounds_moved(world, self->sight.to_eye);
    vec3s corners[8];
    bounds_corners(&eye, corners);
    mat3s axes = {.col = {eye.axes[0], eye.axes[1], eye.axes[2]}};
    Box box = box_empty();
    for (int i = 0; i < 8; i++)
        box = box_include(
            box, glms_mat3_mulv(glms_mat3_transpose(axes), from_eye_space(self, corners[i])));
    eye.centre = glms_mat3_mulv(axes, box_centre(box));
    eye.half = glms_vec3_scale(box_size(box), 0.5f);
    eye.radius = box_radius(box);
    return eye;
}

static void straighten_mesh(const void *state, const Mesh *mesh, mat4s transform,
                            G_GNUC_UNUSED const Bounds *world, vec4s *eye) {
    const Orthographic *self = state;
    mat4s to_eye = glms_mat4_mul(self->sight.to_eye, transform);
    for (int i = 0; i < mesh->vertex_count; i++)
        eye[i] = glms_vec4(
            from_eye_space(self, glms_mat4_mulv3(to_eye, mesh->vertices[i].position, 1)), 1);
}

const Camera orthographic_camera = {
    .technique = {.name = "orthographic",
                  .still = true,
                  .check_scene = check_scene,
                  .create = create,
                  .destroy = g_free,
                  .capabilities = PARALLEL_RAYS},
    .glsl = "camera/sight.glsl camera/orthographic/orthographic.glsl",
    .ray_glsl = "camera/sight.glsl camera/span.glsl camera/orthographic/orthographic.glsl "
                "camera/orthographic/ray.glsl",
    .aim = aim,
    .set_uniforms = set_uniforms,
    .eye = {.straighten = straighten,
            .straighten_bounds = straighten_bounds,
            .straighten_mesh = straighten_mesh},
};
