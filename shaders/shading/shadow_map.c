#include "shaders/shading/shadow_map.h"

#include "shaders/shading/basis.h"
#include "shaders/shading/roof.h"

enum {
    SHADOW_UNIT = FIRST_SHADING_UNIT,
    // In texels.
    OPAQUE_FILTER = 2,
    GLASS_FILTER = 4, // the side of the pattern in shadow_caster.frag
    MARGIN = 8,       // for the filter and the lift
};

const Setting shadow_settings[] = {
    {"shadows.resolution", SETTING_INTEGER, "texels", 64, 8192, "2048",
     .help = "The side of the shadow map for meshes. Particles have exact shadows."},
    {0},
};

typedef enum {
    CASTER_NONE,
    CASTER_STILL,
    CASTER_MOVING,
} ShadowCaster;

typedef struct {
    GLuint framebuffer, texture;
} ShadowDepths;

struct ShadowMap {
    ShadowDepths all;
    ShadowDepths still; // only if something moves, so that the rest is drawn just once
    GLuint program;
    int side, filter;
    mat4s placement;       // from the world to the map's unit cube
    float texel;           // in world units
    ShadowCaster *casters; // for each object
    bool moves;
    double time; // for which it is drawn; NaN before the first
};

// Moving objects may go anywhere in the scene's bounds.
static Box bounds_from_light(const Scene *scene, mat4s turn, bool moves) {
    Box box = moves ? box_placed(scene->bounds, turn) : box_empty();
    for (const SceneObject *object = scene->objects; object < scene->objects + scene->object_count;
         object++)
        box = box_union(
            box, box_placed(object->mesh->bounds, placement_within(turn, object->transform)));
    return box;
}

void shadow_map_aim(ShadowMap *map, const Scene *scene, vec3s towards_light) {
    map->time = NAN;
    Basis basis = basis_along(towards_light);
    mat4s turn = glms_mat4_transpose((mat4s){.col = {glms_vec4(basis.across, 0),
                                                     glms_vec4(basis.up, 0),
                                                     glms_vec4(basis.along, 0),
                                                     {{0, 0, 0, 1}}}});
    Box box = bounds_from_light(scene, turn, map->moves);
    vec3s size = box_size(box);
    map->texel = fmaxf(fmaxf(size.x, size.y), 1e-3f * size.z) / (map->side - 2 * MARGIN);
    float width = map->texel * map->side, depth = size.z + 4 * MARGIN * map->texel;
    mat4s scale = glms_scale(glms_translate_make(XYZ(0.5f, 0.5f, 0.5f)),
                             XYZ(1 / width, 1 / width, -1 / depth));
    map->placement = glms_mat4_mul(glms_translate(scale, glms_vec3_negate(box_centre(box))), turn);
}

static void depths_release(void *depths) {
    glDeleteFramebuffers(1, &((ShadowDepths *)depths)->framebuffer);
}

static bool depths_allocate(Arena *arena, ShadowDepths *depths, int side, GError **error) {
    arena_keep(arena, depths, depths_release);
    depths->texture = texture_new(arena, GL_TEXTURE_2D, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, side, side, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, NULL);
    texture_bind(PICTURE_UNIT, 0);
    glGenFramebuffers(1, &depths->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, depths->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depths->texture, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ||
           fail_system(error,
                       "the graphics card cannot hold a shadow map of %d texels a side. Lower "
                       "shadows.resolution.",
                       side);
}

ShadowMap *shadow_map_new(RenderContext *context, const Settings *settings, vec3s towards_light,
                          GError **error) {
    const Scene *scene = context->scene;
    ShadowMap *map = arena_array(context->arena, ShadowMap, 1);
    *map = (ShadowMap){.side = settings_integer(settings, "shadows.resolution"),
                       .filter = OPAQUE_FILTER,
                       .casters = arena_array(context->arena, ShadowCaster, scene->object_count)};
    for (int id = 0; id < scene->object_count; id++) {
        map->casters[id] = is_roof(&scene->objects[id]) ? CASTER_NONE
                           : scene->objects[id].moves   ? CASTER_MOVING
                                                        : CASTER_STILL;
        map->moves |= scene->objects[id].moves;
        if (scene->objects[id].opacity < 1)
            map->filter = GLASS_FILTER;
    }
    shadow_map_aim(map, scene, towards_light);
    map->program =
        programs_get(context->programs,
                     (ProgramSource){map->filter == GLASS_FILTER ? "GLASS" : NULL,
                                     "shading/shadow_caster.vert", "shading/shadow_caster.frag"},
                     error);
    if (!map->program || !depths_allocate(context->arena, &map->all, map->side, error) ||
        (map->moves && !depths_allocate(context->arena, &map->still, map->side, error)))
        return NULL;
    return map;
}

static void draw_casters(const ShadowMap *map, const Geometry *geometry, ShadowCaster kind) {
    for (int id = 0; id < geometry->piece_count; id++) {
        size_t first = geometry->pieces[id].first_triangle;
        int count = 0;
        for (; id < geometry->piece_count && map->casters[id] == kind; id++)
            count += geometry->pieces[id].mesh->triangle_count;
        if (count)
            glDrawElements(GL_TRIANGLES, 3 * count, GL_UNSIGNED_INT,
                           (const void *)(3 * sizeof(uint32_t) * first));
    }
}

void shadow_map_update(ShadowMap *map, const RenderContext *context) {
    bool drawn = !isnan(map->time);
    if (drawn && (!map->moves || map->time == context->view.frame.time))
        return;
    map->time = context->view.frame.time;
    int side = map->side;
    glBindFramebuffer(GL_FRAMEBUFFER, (map->moves ? map->still : map->all).framebuffer);
    glViewport(0, 0, side, side);
    pass_begin(PASS_DEPTH);
    glDisable(GL_CULL_FACE);
    glUseProgram(map->program);
    uniform_mat4(map->program, "shadow_placement", map->placement);
    glBindVertexArray(context->geometry->vertex_array);
    if (!drawn) {
        glClear(GL_DEPTH_BUFFER_BIT);
        draw_casters(map, context->geometry, CASTER_STILL);
    }
    if (!map->moves)
        return;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, map->all.framebuffer);
    glBlitFramebuffer(0, 0, side, side, 0, 0, side, side, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    draw_casters(map, context->geometry, CASTER_MOVING);
}

void shadow_map_set_uniforms(const ShadowMap *map, GLuint program) {
    texture_bind(SHADOW_UNIT, map->all.texture);
    uniform_int(program, "shadow_map", SHADOW_UNIT);
    uniform_mat4(program, "shadow_placement", map->placement);
    uniform_float(program, "shadow_filter", map->filter);
    uniform_float(program, "shadow_texel", 1.0f / map->side);
    // The filter's furthest texel is this far away, along a diagonal.
    uniform_float(program, "shadow_lift", map->texel * (map->filter + 1) * GLM_SQRT1_2f);
}
