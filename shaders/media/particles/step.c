#include "shaders/media/particles/step.h"

#include "shaders/own/uniforms.h"
#include "shaders/shading/linear_light.h"
#include "shaders/shading/shading.h"

#include <string.h>

enum {
    TEXEL_SIZE = 16,
    RECORD_BASES = 8, // whose weights a record holds; any further ones follow it
    BLOCK = 1 << 14,  // records that are sent at once
};

// What particles.frag knows of a particle.
typedef struct {
    float sphere[4];
    uint32_t colour; // ten bits each of the linear colour's square root
    int32_t slot;
    uint8_t weights[RECORD_BASES];
} Record;

static void fill_record(uint8_t *place, const Particles *particles, const Textures *textures,
                        const uint32_t *roots, int particle) {
    const uint8_t *colour = particles->colours[particle];
    Record record = {.colour = roots[colour[0]] | roots[colour[1]] << 10 | roots[colour[2]] << 20,
                     .slot = textures ? textures->slots[particle] : 0};
    memcpy(record.sphere, particles->spheres[particle].raw, sizeof record.sphere);
    memcpy(place, &record, sizeof record);
    size_t bases = textures ? textures->header->bases : 0;
    if (bases && record.slot != BLACK_SLOT)
        memcpy(place + offsetof(Record, weights), textures->weights + record.slot * bases, bases);
}

static void upload_records(ParticleStep *step, Arena *arena, const Particles *particles,
                           const Textures *textures) {
    uint32_t roots[256];
    for (int level = 0; level < 256; level++)
        roots[level] = (uint32_t)(1023 * sqrtf(linear_light(level / 255.0f)) + 0.5f);
    size_t size = (size_t)step->stride * TEXEL_SIZE;
    g_autofree uint8_t *block = g_malloc0(BLOCK * size);
    step->records = buffer_texture_new(arena, &(GLuint){0}, GL_RGBA32UI, particles->count * size,
                                       GL_STATIC_DRAW);
    for (int first = 0; first < particles->count; first += BLOCK) {
        int count = MIN(BLOCK, particles->count - first);
        for (int i = 0; i < count; i++)
            fill_record(block + i * size, particles, textures, roots, first + i);
        glBufferSubData(GL_TEXTURE_BUFFER, first * size, count * size, block);
    }
}

static void upload_textures(ParticleStep *step, Arena *arena, const Textures *textures) {
    const TextureHeader *header = textures->header;
    step->full_scale = header->full_scale;
    step->tiles = tile_atlas_new(arena, textures->tiles, header->tiles - header->bases,
                                 header->resolution, 1);
    if (header->bases)
        step->bases = tile_atlas_new(arena, textures->tiles + textures_texels(textures),
                                     header->bases, header->resolution, 4);
    step->groups = (header->bases + 3) / 4;
    for (int k = 0; k < header->bases; k++) {
        step->lows[k] = textures->ranges[k].low / BASIS_UNIT;
        step->steps[k] = textures->ranges[k].step / BASIS_UNIT;
    }
}

static GLuint compile(const RenderContext *context, const char *bending_glsl, const char *defines,
                      const OwnShader *own, GError **error) {
    g_autofree char *rays = bending_glsl
                                ? g_strconcat(bending_glsl, " media/particles/bent.glsl", NULL)
                                : g_strdup("media/particles/straight.glsl");
    g_autofree char *fragment =
        g_strdup_printf("shading/lights.glsl %sgl/srgb.glsl media/particles/luminance.glsl "
                        "media/particles/hit.glsl %s media/particles/particles.frag",
                        own ? OWN_SHADING_GLSL " " : "", rays);
    return programs_get(context->programs,
                        own_source((ProgramSource){defines, "gl/quad.vert", fragment}, own), error);
}

bool particle_step_load(ParticleStep *step, const RenderContext *context, const char *bending_glsl,
                        const Particles *particles, const Textures *textures, GError **error) {
    int bases = textures ? textures->header->bases : 0;
    const char *defines = bases > RECORD_BASES  ? "BAKED PCA MANY_BASES"
                          : bases               ? "BAKED PCA"
                          : textures            ? "BAKED"
                          : context->own_shader ? "OWN_SHADING"
                                                : "";
    step->programs[0] = compile(context, bending_glsl, defines, context->own_shader, error);
    if (step->programs[0] && context->maps_surfaces)
        step->programs[1] = compile(context, bending_glsl, "SURFACE_PASS", NULL, error);
    if (!step->programs[context->maps_surfaces])
        return false;
    step->stride =
        ((int)offsetof(Record, weights) + MAX(bases, RECORD_BASES) + TEXEL_SIZE - 1) / TEXEL_SIZE;
    GLint most = 0;
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &most);
    if (particles->count > most / step->stride)
        return fail_system(error, "this graphics card draws at most %d particles. Use fewer.",
                           most / step->stride);
    step->tree =
        arena_keep(context->arena, sphere_tree_new(particles), (GDestroyNotify)sphere_tree_free);
    upload_records(step, context->arena, particles, textures);
    if (textures)
        upload_textures(step, context->arena, textures);
    return glGetError() == GL_NO_ERROR ||
           fail_system(error, "the graphics card has no room for these particles. Play fewer "
                              "frames, or set bake.compression.");
}

void particle_step_set_uniforms(const ParticleStep *step, GLuint program, float exposure,
                                int unit) {
    texture_bind_as(GL_TEXTURE_BUFFER, unit, step->records);
    uniform_int(program, "records", unit);
    uniform_int(program, "record_stride", step->stride);
    if (!step->tiles.texture)
        return;
    uniform_float(program, "resolution", step->tiles.resolution);
    uniform_float(program, "full_scale", exposure * step->full_scale);
    tile_atlas_bind(&step->tiles, program, "tiles", unit + 1);
    if (!step->groups)
        return;
    tile_atlas_bind(&step->bases, program, "bases", unit + 2);
    uniform_int(program, "groups", step->groups);
    int sent = MAX(step->groups, RECORD_BASES / 4);
    glUniform4fv(glGetUniformLocation(program, "weight_lows"), sent, step->lows);
    glUniform4fv(glGetUniformLocation(program, "weight_steps"), sent, step->steps);
}
