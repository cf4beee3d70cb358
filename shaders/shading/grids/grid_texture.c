#include "shaders/shading/grids/grid_texture.h"

enum {
    GRID_UNIT = FIRST_SHADING_UNIT + 1,
    PLACE_ATTRIBUTE = FIRST_FREE_ATTRIBUTE,
    NORMAL_ATTRIBUTE,
};

struct GridTexture {
    GLuint texture;
    float full_scale;
};

// A grid's part of the texture, with its six faces one behind the other.
typedef struct {
    int corner[3], size[3];
} Brick;

typedef struct {
    vec3s place;
    float face_step;
    vec3s normal;
} GridVertex;

static int deepest_first(const void *a, const void *b) {
    const Brick *first = *(Brick *const *)a, *second = *(Brick *const *)b;
    for (int k = 2; k >= 0; k--)
        if (first->size[k] != second->size[k])
            return second->size[k] - first->size[k];
    return first < second ? -1 : 1;
}

// Bricks fill rows, and rows fill layers. Sets the size of the whole.
static Brick *pack(const Grids *grids, int whole[3]) {
    Brick *bricks = g_new(Brick, grids->count);
    g_autofree Brick **order = g_new(Brick *, grids->count);
    whole[0] = whole[1] = (int)cbrt(grids->texel_count) + 1;
    for (int id = 0; id < grids->count; id++) {
        const int *nodes = grids->grids[id].nodes;
        bricks[id] = (Brick){.size = {nodes[0], nodes[1], GRID_FACES * nodes[2]}};
        order[id] = &bricks[id];
        whole[0] = MAX(whole[0], nodes[0]);
        whole[1] = MAX(whole[1], nodes[1]);
    }
    qsort(order, grids->count, sizeof *order, deepest_first);
    int x = 0, y = 0, z = 0, row_end = 0;
    whole[2] = 0;
    for (int i = 0; i < grids->count; i++) {
        const int *size = order[i]->size;
        if (x + size[0] > whole[0]) {
            x = 0;
            y = row_end;
        }
        if (y + size[1] > whole[1]) {
            x = y = row_end = 0;
            z = whole[2];
        }
        *order[i] = (Brick){{x, y, z}, {size[0], size[1], size[2]}};
        x += size[0];
        row_end = MAX(row_end, y + size[1]);
        whole[2] = MAX(whole[2], z + size[2]);
    }
    return bricks;
}

static bool upload_texels(const MeshLight *light, const Brick *bricks, const int whole[3],
                          GError **error) {
    // Cleared, so that the filter's rounding never reads what the memory last held.
    g_autofree GridTexel *empty = g_new0(GridTexel, (size_t)whole[0] * whole[1] * whole[2]);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, whole[0], whole[1], whole[2], 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, empty);
    if (glGetError() != GL_NO_ERROR)
        return fail_system(error,
                           "the graphics card cannot hold %dx%dx%d texels of baked light. Lower "
                           "bake.cells.",
                           whole[0], whole[1], whole[2]);
    for (int id = 0; id < light->grids->count; id++) {
        const int *corner = bricks[id].corner, *size = bricks[id].size;
        glTexSubImage3D(GL_TEXTURE_3D, 0, corner[0], corner[1], corner[2], size[0], size[1],
                        size[2], GL_RGBA, GL_UNSIGNED_BYTE,
                        light->texels + light->grids->grids[id].first);
    }
    return true;
}

static void upload_vertices(const RenderContext *context, const Grids *grids, const Brick *bricks,
                            const int whole[3]) {
    const Geometry *geometry = context->geometry;
    g_autofree GridVertex *vertices = g_new(GridVertex, geometry->vertex_count);
    for (int id = 0; id < grids->count; id++) {
        const MeshRange *piece = &geometry->pieces[id];
        const Grid *grid = &grids->grids[id];
        mat4s transform = context->scene->objects[id].transform;
        for (int i = 0; i < piece->mesh->vertex_count; i++) {
            const Vertex *from = &piece->mesh->vertices[i];
            GridVertex *to = &vertices[piece->first_vertex + i];
            *to = (GridVertex){grid_place(grid, place_point(transform, from->position)),
                               (float)grid->nodes[2] / whole[2],
                               grid_direction(grid, place_normal(transform, from->normal))};
            for (int k = 0; k < 3; k++)
                to->place.raw[k] = (to->place.raw[k] + bricks[id].corner[k] + 0.5f) / whole[k];
        }
    }
    glBindVertexArray(geometry->vertex_array);
    buffer_new(context->arena, GL_ARRAY_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, geometry->vertex_count * sizeof *vertices, vertices,
                 GL_STATIC_DRAW);
    glVertexAttribPointer(PLACE_ATTRIBUTE, 4, GL_FLOAT, false, sizeof *vertices, NULL);
    glVertexAttribPointer(NORMAL_ATTRIBUTE, 3, GL_FLOAT, false, sizeof *vertices,
                          (void *)offsetof(GridVertex, normal));
    glEnableVertexAttribArray(PLACE_ATTRIBUTE);
    glEnableVertexAttribArray(NORMAL_ATTRIBUTE);
}

GridTexture *grid_texture_new(RenderContext *context, const MeshLight *light, GError **error) {
    GridTexture *texture = arena_array(context->arena, GridTexture, 1);
    *texture =
        (GridTexture){texture_new(context->arena, GL_TEXTURE_3D, GL_LINEAR), light->full_scale};
    int whole[3];
    g_autofree Brick *bricks = pack(light->grids, whole);
    upload_vertices(context, light->grids, bricks, whole);
    return upload_texels(light, bricks, whole, error) ? texture : NULL;
}

void grid_texture_set_uniforms(const GridTexture *texture, float exposure, GLuint program) {
    texture_bind_as(GL_TEXTURE_3D, GRID_UNIT, texture->texture);
    uniform_int(program, "grids", GRID_UNIT);
    uniform_float(program, "grid_scale", exposure * texture->full_scale);
}
