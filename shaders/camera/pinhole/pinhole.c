#include "shaders/camera/camera.h"
#include "shaders/camera/sight.h"

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    (void)context, (void)settings, (void)error;
    return g_new0(Sight, 1);
}

static void aim(void *state, const Frame *frame, mat4s projection) {
    *(Sight *)state = sight_from(frame->viewpoint, projection);
}

static void set_uniforms(const void *state, GLuint program) {
    sight_set_uniforms(state, program);
}

static vec3s straighten(const void *state, vec3s point) {
    return glms_mat4_mulv3(((const Sight *)state)->to_eye, point, 1);
}

static Bounds straighten_bounds(const void *state, const Bounds *world) {
    return bounds_moved(world, ((const Sight *)state)->to_eye);
}

const Camera pinhole_camera = {
    .technique = {.name = "pinhole",
                  .still = true,
                  .create = create,
                  .destroy = g_free,
                  .capabilities = PERSPECTIVE},
    .glsl = "camera/sight.glsl camera/pinhole/pinhole.glsl",
    .ray_glsl = "camera/sight.glsl camera/span.glsl camera/pinhole/ray.glsl",
    .aim = aim,
    .set_uniforms = set_uniforms,
    .eye = {.rigid = true, .straighten = straighten, .straighten_bounds = straighten_bounds},
};
