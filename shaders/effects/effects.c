#include "shaders/effects/effects.h"

#include "shaders/own/uniforms.h"
#include "shaders/software/even_background.h"

enum {
    COLOUR_UNIT = FIRST_OCCLUSION_UNIT, // which is done with its units by then
    DEPTH_UNIT,
    SURFACE_UNIT,
};

struct Effects {
    int count;
    GLuint programs[MOST_EFFECTS];
    OwnUniforms *uniforms;
    EffectNeeds needs;
    Quads quads;
    RenderTarget between[2]; // in linear light, which may pass 1
    RenderTarget result;
};

Effects *effects_new(Arena *arena, Programs *programs, const Settings *settings, GError **error) {
    OwnShaders shaders = own_shaders(settings);
    Effects *self = arena_array(arena, Effects, 1);
    while (shaders.effects[self->count])
        self->count++;
    if (!self->count)
        return self;
    self->uniforms = arena_array(arena, OwnUniforms, self->count);
    self->quads.vertex_array = vertex_array_new(arena);
    self->between[0] = self->between[1] = (RenderTarget){.format = GL_RGBA32F, .sharp = true};
    // Anti-aliasing borrows its stencil.
    self->result = (RenderTarget){.format = GL_RGBA8, .has_depth = true, .sharp = true};
    render_target_keep(arena, &self->between[0]);
    render_target_keep(arena, &self->between[1]);
    render_target_keep(arena, &self->result);
    for (int i = 0; i < self->count; i++) {
        g_autofree char *defines =
            g_strconcat(i == 0 ? "FIRST " : "", i == self->count - 1 ? "LAST" : "", NULL);
        ProgramSource source = {defines, "gl/quad.vert",
                                "gl/srgb.glsl own/frame.glsl effects/effect.frag"};
        GLuint program = self->programs[i] =
            programs_get(programs, own_source(source, shaders.effects[i]), error);
        if (!program ||
            !own_uniforms_load(&self->uniforms[i], arena, shaders.effects[i], settings, error))
            return NULL;
        self->needs.any = true;
        self->needs.spreads |= !shaders.effects[i]->pointwise;
        self->needs.depth |= glGetUniformLocation(program, "depth_map") >= 0;
        self->needs.surfaces |= glGetUniformLocation(program, "surface_map") >= 0;
    }
    return self;
}

void effects_update(Effects *self, const Settings *settings) {
    for (int i = 0; i < self->count; i++)
        own_uniforms_update(&self->uniforms[i], settings);
}

EffectNeeds effects_needs(const Effects *self) {
    return self->needs;
}

const RenderTarget *effects_apply(Effects *self, const RenderTarget *picture,
                                  const SurfaceMaps *maps) {
    // No texture reads as (0, 0, 0, 1).
    SurfaceMaps given = maps ? *maps : (SurfaceMaps){.depth_mapping = {{0, 1, 0, 0}}};
    int width = picture->width, height = picture->height;
    // The background's colour is taken from the bottom left corner.
    bool spares = given.drawn && !self->needs.spreads && rect_empty(given.drawn->bands[0]);
    glDisable(GL_CULL_FACE);
    for (int i = 0; i < self->count; i++) {
        RenderTarget *next = i == self->count - 1 ? &self->result : &self->between[i % 2];
        GLuint program = self->programs[i];
        render_target_resize(next, width, height);
        render_target_bind(next);
        quads_begin(&self->quads, next, program, (Pass){BLEND_REPLACE, BLEND_REPLACE});
        texture_bind(COLOUR_UNIT, picture->colour);
        texture_bind(DEPTH_UNIT, given.depth);
        texture_bind(SURFACE_UNIT, given.surfaces);
        uniform_int(program, "colour_map", COLOUR_UNIT);
        uniform_int(program, "depth_map", DEPTH_UNIT);
        uniform_int(program, "surface_map", SURFACE_UNIT);
        uniform_vec2(program, "frame_size", (vec2s){{width, height}});
        uniform_vec2(program, "map_texel", (vec2s){{1.0f / width, 1.0f / height}});
        uniform_vec4(program, "depth_mapping", given.depth_mapping);
        own_uniforms_set(&self->uniforms[i], program);
        if (spares)
            even_background_fill(&self->quads);
        drawn_area_draw(spares ? given.drawn : NULL, &self->quads, next);
        picture = next;
    }
    return picture;
}
