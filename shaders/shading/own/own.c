// A lab's own shade(), under the same lights as the built-in models.
#include "shaders/own/uniforms.h"
#include "shaders/shading/lights.h"
#include "shaders/shading/shading.h"

typedef struct {
    Lights lights;
    OwnUniforms uniforms;
} OwnShading;

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    OwnShading *self = arena_array(context->arena, OwnShading, 1);
    self->lights = lights_read(settings);
    bool loaded =
        own_uniforms_load(&self->uniforms, context->arena, context->own_shader, settings, error);
    return loaded ? self : NULL;
}

static void update(void *state, RenderContext *context, const Settings *settings) {
    (void)context;
    OwnShading *self = state;
    self->lights = lights_read(settings);
    own_uniforms_update(&self->uniforms, settings);
}

static void set_uniforms(const void *state, const RenderContext *context, GLuint program) {
    const OwnShading *self = state;
    lights_set_uniforms(&self->lights, context, program);
    uniform_float(program, "own_exposure", self->lights.exposure);
    context_set_frame_uniforms(context, program);
    own_uniforms_set(&self->uniforms, program);
}

const Shading own_shading = {
    .technique = {.name = "own", .create = create, .update = update, .still = true},
    .transport = TRANSPORT_LOCAL,
    .glsl = "shading/lights.glsl " OWN_SHADING_GLSL " shading/own/meshes.glsl",
    .set_uniforms = set_uniforms,
};
