#include "shaders/software/lightmap.h"

#include "shaders/gl/shelves.h"

enum {
    LIGHTMAP_UNIT = FIRST_SHADING_UNIT + 2,
    LIGHTMAP_ATTRIBUTE = FIRST_FREE_ATTRIBUTE + 2, // after those of the grids
    WIDTH = 2 * MOST_GRID_NODES,                   // room for both sides of any face
    MOST_HEIGHT = 4096,
};

struct Lightmap {
    RenderContext *context;
    GLuint texture;
    // Until the upload.
    const MeshLight *light;
    GArray *texels;
    Shelves shelves;
    vec4s *places; // for each vertex, in texels: on the front, and on the back. 0 if it has none
};

// A rectangle of nodes across one axis of a grid.
typedef struct {
    int axis, along[2];
    float level; // on that axis
    int first[2], size[2];
} GridSlice;

Lightmap *lightmap_new(RenderContext *context, const MeshLight *light) {
    Lightmap *self = arena_array(context->arena, Lightmap, 1);
    *self = (Lightmap){
        context, .light = light, .texels = g_array_new(FALSE, TRUE, sizeof(GridTexel)),
        .shelves = {WIDTH, MOST_HEIGHT}, .places = g_new0(vec4s, context->geometry->vertex_count)};
    return self;
}

static vec3s node_place(const Lightmap *self, int id, uint32_t vertex) {
    const SceneObject *object = &self->context->scene->objects[id];
    return grid_place(&self->light->grids->grids[id],
                      place_point(object->transform, object->mesh->vertices[vertex].position));
}

// `normal` is along the grid's axes, and `box` holds the face there.
static bool find_slice(vec3s normal, Box box, GridSlice *slice) {
    vec3s size = glms_vec3_abs(normal);
    int axis = longest_axis(size);
    *slice = (GridSlice){axis, {axis == 0, axis == 2 ? 1 : 2}, box_centre(box).raw[axis]};
    for (int i = 0; i < 2; i++) {
        int k = slice->along[i];
        if (size.raw[k] > 1e-3f)
            return false;
        slice->first[i] = (int)box.low.raw[k];
        slice->size[i] = (int)ceilf(box.high.raw[k]) - slice->first[i] + 1;
    }
    return box_size(box).raw[axis] < 0.01f;
}

// Blends the layers of nodes on either side of the slice, as the trilinear filter would.
static void copy_slice(const MeshLight *light, const Grid *grid, const GridSlice *slice, int face,
                       GridTexel *corner) {
    const size_t steps[] = {1, grid->nodes[0], (size_t)grid->nodes[0] * grid->nodes[1]};
    const GridTexel *texels = light->texels + grid->first + (size_t)face * grid_face_size(grid);
    int below = (int)slice->level;
    float share = slice->level - (float)below;
    for (int y = 0; y < slice->size[1]; y++)
        for (int x = 0; x < slice->size[0]; x++) {
            const GridTexel *low = texels + below * steps[slice->axis] +
                                   (slice->first[0] + x) * steps[slice->along[0]] +
                                   (slice->first[1] + y) * steps[slice->along[1]];
            const GridTexel *high = share > 0 ? low + steps[slice->axis] : low;
            for (int k = 0; k < 4; k++)
                corner[y * WIDTH + x].bytes[k] =
                    (uint8_t)(glm_lerp(low->bytes[k], high->bytes[k], share) + 0.5f);
        }
}

static bool make_room(Lightmap *self, int width, int height, ShelfPlace *place) {
    Shelves shelves = self->shelves;
    *place = shelves_add(&shelves, width, height);
    if (place->page > 0)
        return false;
    self->shelves = shelves;
    g_array_set_size(self->texels, WIDTH * (place->y + shelves.tallest));
    return true;
}

bool lightmap_add(Lightmap *self, int object, Span triangles, vec3s normal) {
    const MeshRange *piece = &self->context->geometry->pieces[object];
    const Grid *grid = &self->light->grids->grids[object];
    const uint32_t *corners = piece->mesh->indices + 3 * (size_t)triangles.first;
    vec4s *places = self->places + piece->first_vertex;
    Box box = box_empty();
    for (int i = 0; i < 3 * triangles.count; i++) {
        if (places[corners[i]].x > 0)
            return false;
        box = box_include(box, node_place(self, object, corners[i]));
    }
    normal = grid_direction(grid, normal);
    int sides = 1 + piece->mesh->two_sided;
    GridSlice slice;
    ShelfPlace at;
    if (!self->light->grids->included[object] || !find_slice(normal, box, &slice) ||
        !make_room(self, sides * slice.size[0], slice.size[1], &at))
        return false;
    int front = 2 * slice.axis + (normal.raw[slice.axis] < 0);
    GridTexel *corner = &g_array_index(self->texels, GridTexel, at.y * WIDTH + at.x);
    for (int side = 0; side < sides; side++)
        copy_slice(self->light, grid, &slice, front ^ side, corner + (size_t)side * slice.size[0]);
    for (int i = 0; i < 3 * triangles.count; i++) {
        vec3s place = node_place(self, object, corners[i]);
        float x = place.raw[slice.along[0]] + (float)(at.x - slice.first[0]) + 0.5f;
        float y = place.raw[slice.along[1]] + (float)(at.y - slice.first[1]) + 0.5f;
        places[corners[i]] = (vec4s){{x, y, x + (float)((sides - 1) * slice.size[0]), y}};
    }
    return true;
}

void lightmap_upload(Lightmap *self) {
    const Geometry *geometry = self->context->geometry;
    self->texture = texture_new(self->context->arena, GL_TEXTURE_2D, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, WIDTH, (int)self->texels->len / WIDTH, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, self->texels->data);
    glBindVertexArray(geometry->vertex_array);
    buffer_new(self->context->arena, GL_ARRAY_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, geometry->vertex_count * sizeof *self->places, self->places,
                 GL_STATIC_DRAW);
    glVertexAttribPointer(LIGHTMAP_ATTRIBUTE, 4, GL_FLOAT, false, 0, NULL);
    glEnableVertexAttribArray(LIGHTMAP_ATTRIBUTE);
    g_clear_pointer(&self->texels, g_array_unref);
    g_clear_pointer(&self->places, g_free);
    self->light = NULL;
}

void lightmap_set_uniforms(const Lightmap *self, GLuint program) {
    texture_bind(LIGHTMAP_UNIT, self->texture);
    uniform_int(program, "lightmap", LIGHTMAP_UNIT);
}
