#include "shaders/occlusion/dynamic_transparency/shapes.h"

struct Shapes {
    const RenderContext *context;
    vec3s *vertices;
    uint64_t *frames; // for each object, the frame that its vertices are from
    vec2s *pixels;    // of the object in hand
};

Shapes *shapes_new(const RenderContext *context) {
    int most = 4;
    for (int id = 0; id < context->geometry->piece_count; id++)
        most = MAX(most, context->geometry->pieces[id].mesh->vertex_count);
    Shapes *shapes = arena_array(context->arena, Shapes, 1);
    *shapes = (Shapes){context, arena_array(context->arena, vec3s, context->geometry->vertex_count),
                       arena_array(context->arena, uint64_t, context->geometry->piece_count),
                       arena_array(context->arena, vec2s, most)};
    return shapes;
}

const vec3s *shapes_vertices(Shapes *shapes, int object) {
    const RenderContext *context = shapes->context;
    const MeshRange *piece = &context->geometry->pieces[object];
    vec3s *vertices = shapes->vertices + piece->first_vertex;
    if (shapes->frames[object] == context->frame_number)
        return vertices;
    shapes->frames[object] = context->frame_number;
    for (int i = 0; i < piece->mesh->vertex_count; i++)
        vertices[i] = eye_point(
            &context->eye, glms_mat4_mulv3(piece->transform, piece->mesh->vertices[i].position, 1));
    return vertices;
}

// Fills shapes->pixels with points whose convex hull holds the object, and gives their number.
static int find_pixels(Shapes *shapes, int object) {
    const View *view = &shapes->context->view;
    const vec3s *vertices = shapes_vertices(shapes, object);
    int count = shapes->context->geometry->pieces[object].mesh->vertex_count, done = 0;
    for (; done < count && -vertices[done].z >= view->optics.near; done++)
        shapes->pixels[done] = view_pixel(view, vertices[done]);
    if (done == count)
        return count;
    // It reaches past the near plane, where a vertex has no pixel.
    PixelRect area = view->footprints[object].area;
    for (int i = 0; i < 4; i++)
        shapes->pixels[i] =
            (vec2s){{i & 1 ? area.right : area.left, i & 2 ? area.top : area.bottom}};
    return 4;
}

void shapes_enclose(Shapes *shapes, Reveal *reveal, MaskShape shape) {
    int count = find_pixels(shapes, reveal->object);
    vec2s low = shapes->pixels[0], high = low;
    for (int i = 1; i < count; i++) {
        low = glms_vec2_minv(low, shapes->pixels[i]);
        high = glms_vec2_maxv(high, shapes->pixels[i]);
    }
    reveal->centre = glms_vec2_lerp(low, high, 0.5f);
    vec2s form =
        shape == MASK_CIRCLE ? glms_vec2_one() : glms_vec2_adds(glms_vec2_sub(high, low), 1);
    float farthest = 0;
    for (int i = 0; i < count; i++)
        farthest = glm_max(farthest, glms_vec2_norm2(glms_vec2_div(
                                         glms_vec2_sub(shapes->pixels[i], reveal->centre), form)));
    reveal->radii = glms_vec2_maxv(glms_vec2_scale(form, sqrtf(farthest)), glms_vec2_one());
}

void shapes_hull(Shapes *shapes, int object, vec3s planes[HULL_SIDES]) {
    const View *view = &shapes->context->view;
    int count = find_pixels(shapes, object);
    vec2s middle = view->centre;
    for (int side = 0; side < HULL_SIDES; side++) {
        float angle = 2 * GLM_PIf * side / HULL_SIDES, reach = -INFINITY;
        vec2s outward = {{cosf(angle), sinf(angle)}};
        for (int i = 0; i < count; i++)
            reach = glm_max(reach, glms_vec2_dot(outward, shapes->pixels[i]));
        planes[side] = (vec3s){{outward.x * view->focal.x, outward.y * view->focal.y,
                                reach - glms_vec2_dot(outward, middle)}};
    }
}
