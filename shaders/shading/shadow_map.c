#include "shaders/shading/shadow_map.h"

#include "shaders/shading/basis.h"
#include "shaders/shading/roof.h"
#include "shaders/software/driver.h"

enum {
    SHADOW_UNIT = FIRST_SHADING_UNIT,
    // In texels.
    OPAQUE_FILTER = 2,
    GLASS_FILTER = 4, // the side of the pattern in shadow_caster.frag
    MARGIN = 8,       // for the filter and the lift
    MOST_COPIES = 64, // of single objects' rectangles, before one copy of them all is cheaper
};

const Setting shadow_settings[] = {
    {"shadows.resolution", SETTING_INTEGER, "texels", 64, 8192, "2048",
     .help = "The side of the shadow map for meshes. Particles have exact shadows."},
    {0},
};

typedef struct {
    GLuint framebuffer, texture;
} ShadowDepths;

// What the map holds of a moving object.
typedef struct {
    int object;
    PixelRect texels; // empty if it is not in the map
    mat4s transform;
    float opacity;
} MovingCaster;

struct ShadowMap {
    ShadowDepths all;
    // Still objects are drawn here and copied to the other map, if anything moves or in software.
    // llvmpipe remembers a heavy pass's target, and would halt every frame that then reads it.
    ShadowDepths still;
    GLuint program;
    int side, filter;
    Basis basis;     // along the way to the light
    mat4s placement; // from the world to the map's unit cube
    float texel;     // in world units
    bool moves;
    bool drawn;
    bool *roofs;  // for each object
    bool *wanted; // likewise: those that are about to be drawn
    Box still_bounds;
    MovingCaster *moving;
    int moving_count;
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
    map->drawn = false;
    Basis basis = map->basis = basis_along(towards_light);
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
    depths->texture = texture_new(arena, GL_TEXTURE_RECTANGLE, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_DEPTH_COMPONENT32F, side, side, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, NULL);
    texture_bind_as(GL_TEXTURE_RECTANGLE, PICTURE_UNIT, 0);
    glGenFramebuffers(1, &depths->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, depths->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_RECTANGLE,
                           depths->texture, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ||
           fail_system(error,
                       "the graphics card cannot hold a shadow map of %d texels a side. Lower "
                       "shadows.resolution.",
                       side);
}

static int filter_of(const Scene *scene) {
    for (int id = 0; id < scene->object_count; id++)
        if (scene->objects[id].opacity < 1)
            return GLASS_FILTER;
    return OPAQUE_FILTER;
}

const char *shadow_map_macros(const Scene *scene) {
    return filter_of(scene) == GLASS_FILTER ? "SHADOW_FILTER=4" : "SHADOW_FILTER=2";
}

ShadowMap *shadow_map_new(RenderContext *context, const Settings *settings, vec3s towards_light,
                          GError **error) {
    const Scene *scene = context->scene;
    ShadowMap *map = arena_array(context->arena, ShadowMap, 1);
    *map = (ShadowMap){.side = settings_integer(settings, "shadows.resolution"),
                       .filter = filter_of(scene),
                       .roofs = arena_array(context->arena, bool, scene->object_count),
                       .wanted = arena_array(context->arena, bool, scene->object_count),
                       .still_bounds = box_empty(),
                       .moving = arena_array(context->arena, MovingCaster, scene->object_count)};
    for (int id = 0; id < scene->object_count; id++) {
        const SceneObject *object = &scene->objects[id];
        map->roofs[id] = is_roof(object);
        map->moves |= object->moves;
        if (object->moves)
            map->moving[map->moving_count++].object = id;
        else
            map->still_bounds =
                box_union(map->still_bounds, box_placed(object->mesh->bounds, object->transform));
    }
    shadow_map_aim(map, scene, towards_light);
    map->program =
        programs_get(context->programs,
                     (ProgramSource){map->filter == GLASS_FILTER ? "GLASS" : NULL,
                                     "shading/shadow_caster.vert", "shading/shadow_caster.frag"},
                     error);
    if (!map->program || !depths_allocate(context->arena, &map->all, map->side, error) ||
        ((map->moves || context->software) &&
         !depths_allocate(context->arena, &map->still, map->side, error)))
        return NULL;
    return map;
}

static void draw_wanted(ShadowMap *map, const Geometry *geometry, const ShadowDepths *depths) {
    glBindFramebuffer(GL_FRAMEBUFFER, depths->framebuffer);
    glViewport(0, 0, map->side, map->side);
    pass_begin(PASS_DEPTH);
    glDisable(GL_CULL_FACE);
    glUseProgram(map->program);
    uniform_mat4(map->program, "shadow_placement", map->placement);
    glBindVertexArray(geometry->vertex_array);
    if (!map->drawn)
        glClear(GL_DEPTH_BUFFER_BIT);
    for (int id = 0; id < geometry->piece_count; id++) {
        size_t first = geometry->pieces[id].first_triangle;
        int count = 0;
        for (; id < geometry->piece_count && map->wanted[id]; id++) {
            count += geometry->pieces[id].mesh->triangle_count;
            map->wanted[id] = false;
        }
        if (count)
            glDrawElements(GL_TRIANGLES, 3 * count, GL_UNSIGNED_INT,
                           (const void *)(3 * sizeof(uint32_t) * first));
    }
}

// Leaves only the still objects in a part of the map.
static void restore(const ShadowMap *map, PixelRect area) {
    if (rect_empty(area))
        return;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, map->still.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, map->all.framebuffer);
    glBlitFramebuffer(area.left, area.bottom, area.right, area.top, area.left, area.bottom,
                      area.right, area.top, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
}

static void draw_still(ShadowMap *map, const RenderContext *context) {
    for (int id = 0; id < context->scene->object_count; id++)
        map->wanted[id] = !context->scene->objects[id].moves && !map->roofs[id];
    draw_wanted(map, context->geometry, map->still.texture ? &map->still : &map->all);
    if (map->still.texture)
        restore(map, (PixelRect){0, 0, map->side, map->side});
    for (int i = 0; i < map->moving_count; i++)
        map->moving[i].texels = (PixelRect){0};
    map->drawn = true;
}

static bool is_stale(const MovingCaster *caster, const MeshRange *piece) {
    return caster->opacity != piece->colour.w ||
           !transforms_equal(&caster->transform, &piece->transform);
}

// Their rectangles may overlap, so if one has to go, all do.
static void remove_stale(ShadowMap *map, const Geometry *geometry) {
    PixelRect whole = {0};
    int count = 0;
    int64_t texels = 0;
    bool stale = false;
    for (MovingCaster *caster = map->moving; caster < map->moving + map->moving_count; caster++) {
        if (rect_empty(caster->texels))
            continue;
        stale = stale || is_stale(caster, &geometry->pieces[caster->object]);
        whole = rect_union(whole, caster->texels);
        texels += rect_pixels(caster->texels);
        count++;
    }
    if (!stale)
        return;
    bool at_once = count > MOST_COPIES || texels > rect_pixels(whole);
    if (at_once)
        restore(map, whole);
    for (MovingCaster *caster = map->moving; caster < map->moving + map->moving_count; caster++) {
        if (!at_once)
            restore(map, caster->texels);
        caster->texels = (PixelRect){0};
    }
}

static PixelRect texels_of(const ShadowMap *map, const MeshRange *piece) {
    Box box = box_placed(piece->mesh->bounds, placement_within(map->placement, piece->transform));
    vec3s low = glms_vec3_scale(glms_vec3_clamp(box.low, 0, 1), map->side),
          high = glms_vec3_scale(glms_vec3_clamp(box.high, 0, 1), map->side);
    return rect_common(rect_grown((PixelRect){low.x, low.y, high.x, high.y}, 2),
                       (PixelRect){0, 0, map->side, map->side});
}

// Holds all that an object can shade: its box, drawn out away from the light until it has left
// the box of all objects.
static Bounds shadow_volume(const ShadowMap *map, const Bounds *caster, Box receivers) {
    const Basis *basis = &map->basis;
    float margin = MARGIN * map->texel, length = INFINITY;
    for (int k = 0; k < 3; k++) {
        float slope = basis->along.raw[k];
        float room = slope > 0 ? caster->centre.raw[k] - receivers.low.raw[k]
                               : receivers.high.raw[k] - caster->centre.raw[k];
        if (slope != 0)
            length = fminf(length, (room + caster->radius + margin) / fabsf(slope));
    }
    Bounds volume = {glms_vec3_muladds(basis->along, -length / 2, caster->centre),
                     {basis->across, basis->up, basis->along}};
    for (int k = 0; k < 3; k++)
        volume.half.raw[k] = bounds_reach(caster, volume.axes[k]) + margin;
    volume.half.z += length / 2;
    volume.radius = glms_vec3_norm(volume.half);
    return volume;
}

static bool is_in_view(const RenderContext *context, Bounds world) {
    Bounds eye = eye_bounds(&context->eye, &world);
    return !rect_empty(view_area(&context->view, &eye));
}

static void draw_moving(ShadowMap *map, const RenderContext *context) {
    const MeshRange *pieces = context->geometry->pieces;
    Box receivers = map->still_bounds;
    for (int i = 0; i < map->moving_count; i++) {
        const Bounds *bounds = &pieces[map->moving[i].object].bounds;
        receivers = box_union(receivers, (Box){glms_vec3_subs(bounds->centre, bounds->radius),
                                               glms_vec3_adds(bounds->centre, bounds->radius)});
    }
    bool any = false;
    for (MovingCaster *caster = map->moving; caster < map->moving + map->moving_count; caster++) {
        int id = caster->object;
        if (map->roofs[id] || !rect_empty(caster->texels) ||
            (rect_empty(context->view.footprints[id].area) &&
             !is_in_view(context, shadow_volume(map, &pieces[id].bounds, receivers))))
            continue;
        *caster = (MovingCaster){id, texels_of(map, &pieces[id]), pieces[id].transform,
                                 pieces[id].colour.w};
        any = map->wanted[id] = true;
    }
    if (!any)
        return;
    draw_wanted(map, context->geometry, &map->all);
    driver_complete_pass(context->software);
}

void shadow_map_update(ShadowMap *map, const RenderContext *context) {
    if (!map->drawn)
        draw_still(map, context);
    remove_stale(map, context->geometry);
    draw_moving(map, context);
}

static ShadowTexels texels_described(const ShadowMap *map) {
    float reach = 0.5f * (map->filter + 1);
    return (ShadowTexels){
        .side = map->side,
        .placement = glms_mat4_mul(glms_scale_make(XYZ(map->side, map->side, 1)), map->placement),
        .lift = map->texel * reach * GLM_SQRT2f, // to the furthest texel, along a diagonal
        .reach = reach,
        .complete = !map->moves};
}

void shadow_map_set_uniforms(const ShadowMap *map, GLuint program) {
    ShadowTexels texels = texels_described(map);
    texture_bind_as(GL_TEXTURE_RECTANGLE, SHADOW_UNIT, map->all.texture);
    uniform_int(program, "shadow_map", SHADOW_UNIT);
    uniform_mat4(program, "shadow_placement", texels.placement);
    uniform_float(program, "shadow_lift", texels.lift);
}

ShadowTexels shadow_map_read_still(ShadowMap *map, const RenderContext *context) {
    if (!map->drawn)
        draw_still(map, context);
    ShadowTexels texels = texels_described(map);
    texels.depths = g_new(float, (size_t)map->side * map->side);
    glBindFramebuffer(GL_READ_FRAMEBUFFER,
                      (map->still.texture ? map->still : map->all).framebuffer);
    glReadPixels(0, 0, map->side, map->side, GL_DEPTH_COMPONENT, GL_FLOAT, texels.depths);
    return texels;
}
