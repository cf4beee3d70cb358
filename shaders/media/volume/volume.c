// Ray casts a scene's volume along the camera's rays, straight or bent.
#include "shaders/camera/camera.h"
#include "shaders/media/extent.h"
#include "shaders/media/medium.h"
#include "shaders/media/volume/textures.h"
#include "shaders/shading/lights.h"
#include "shaders/shading/shading.h"

typedef struct {
    VolumeTextures textures;
    GLuint programs[2];          // for a picture, and for a surface pass
    GLuint key_light, sky_light; // 0 unless the shading needs them
    vec3s key_direction;         // for which the first was made
    mat4s to_block;
    vec3s cells_a_side;
    float step; // in cells
} VolumeRenderer;

static const Setting caster_settings[] = {
    {"volume.step", SETTING_NUMBER, "samples", 0.25, 4, "1", .live = true,
     .help = "How far a ray goes between looks at the volume. Longer is faster and rougher."},
    {0}};

static bool refuse(const Settings *settings, const char *axis, const char *allowed,
                   const char *reason, GError **error) {
    return fail_input(error, settings_location(settings, axis),
                      "%s %s cannot show a volume: %s. Set %s to %s.", axis,
                      settings_text(settings, axis), reason, axis, allowed);
}

static bool check(const Settings *settings, GError **error) {
    if (!settings_capable(settings, "scenario", MAKES_VOLUME))
        return true;
    if (!settings_capable(settings, "shading", LIGHTS_VOLUMES))
        return refuse(settings, "shading", "phong, phong-shadows or ambient-occlusion",
                      "it lights surfaces, and a volume has only samples", error);
    return !settings_capable(settings, "occlusion", REVEALS_TARGETS) ||
           refuse(settings, "occlusion", "none",
                  "it composes objects, and a volume has none; volume.transfer makes matter "
                  "translucent",
                  error);
}

static void update(void *state, G_GNUC_UNUSED RenderContext *context, const Settings *settings) {
    VolumeRenderer *caster = state;
    caster->step = (float)settings_number(settings, "volume.step") / CELL_SIDE;
    vec3s direction = lights_read(settings).key_direction;
    if (caster->key_light && !glms_vec3_eqv(direction, caster->key_direction))
        volume_light_key(caster->key_light, &caster->textures.extinction, caster->to_block,
                         direction);
    caster->key_direction = direction;
}

static void *create(RenderContext *context, const Settings *settings, GError **error) {
    const Volume *volume = scene_volume(context->scene);
    VolumeRenderer *caster = arena_array(context->arena, VolumeRenderer, 1);
    caster->to_block = glms_mat4_inv(volume_placement(volume));
    for (int axis = 0; axis < 3; axis++)
        caster->cells_a_side.raw[axis] = (float)volume->size[axis] / CELL_SIDE;
    Transport transport = context->shading->transport;
    const char *shading = transport == TRANSPORT_LOCAL
                              ? context->shading->glsl
                              : "shading/lights.glsl media/volume/light.glsl";
    const char *defines = transport == TRANSPORT_OCCLUSION ? "SHADOWED OCCLUDED"
                          : transport == TRANSPORT_SHADOWS ? "SHADOWED"
                                                           : "";
    g_autofree char *fragment =
        g_strdup_printf("%s %s %s gl/srgb.glsl media/volume/volume.frag", context->camera->ray_glsl,
                        context->camera->glsl, shading);
    for (int surfaces = 0; surfaces <= context->maps_surfaces; surfaces++) {
        g_autofree char *all = g_strconcat(defines, surfaces ? " SURFACE_PASS" : "", NULL);
        caster->programs[surfaces] =
            programs_get(context->programs, (ProgramSource){all, "gl/quad.vert", fragment}, error);
        if (!caster->programs[surfaces])
            return NULL;
    }
    if (!volume_textures_load(&caster->textures, context->arena, volume,
                              transport > TRANSPORT_LOCAL, error))
        return NULL;
    if (transport > TRANSPORT_LOCAL)
        caster->key_light = texture_new(context->arena, GL_TEXTURE_3D, GL_LINEAR);
    if (transport > TRANSPORT_SHADOWS) {
        caster->sky_light = texture_new(context->arena, GL_TEXTURE_3D, GL_LINEAR);
        volume_light_sky(caster->sky_light, &caster->textures.extinction, caster->to_block);
    }
    update(caster, context, settings);
    return caster;
}

static void bind(GLuint program, const char *name, int unit, GLenum target, GLuint texture) {
    texture_bind_as(target, FIRST_OCCLUSION_UNIT + unit, texture);
    uniform_int(program, name, FIRST_OCCLUSION_UNIT + unit);
}

static void draw(void *state, RenderContext *context) {
    VolumeRenderer *caster = state;
    const View *view = &context->view;
    PixelRect area = medium_extent(context, context->scene->bounds).area;
    if (context->id_pass || rect_empty(area))
        return;
    GLuint program = caster->programs[context->surface_pass];
    quads_begin(context->quads, &context->render_target, program,
                context->surface_pass ? PASS_OPAQUE : (Pass){.colour = BLEND_OVER});
    context_set_uniforms(context, program, true);
    bind(program, "samples", 0, GL_TEXTURE_3D, caster->textures.samples);
    bind(program, "clearance", 1, GL_TEXTURE_3D, caster->textures.clearance);
    bind(program, "steps", 2, GL_TEXTURE_2D, caster->textures.steps);
    bind(program, "key_light", 3, GL_TEXTURE_3D, caster->key_light);
    bind(program, "sky_light", 4, GL_TEXTURE_3D, caster->sky_light);
    uniform_mat4(program, "to_block", caster->to_block);
    uniform_vec3(program, "cells_a_side", caster->cells_a_side);
    uniform_float(program, "step_length", caster->step);
    uniform_vec2(program, "pixel_size", XY(2.0f / view->frame.width, 2.0f / view->frame.height));
    uniform_vec2(program, "depths", XY(view->optics.near, view->optics.far));
    quads_add(context->quads, area, (vec4s){0}, (vec4s){0});
    quads_flush(context->quads);
}

const Medium volume_medium = {
    .technique = {.name = "volume",
                  .settings = caster_settings,
                  .still = true,
                  .check = check,
                  .create = create,
                  .update = update},
    .draw = draw,
};
