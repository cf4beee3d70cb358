#include "scenarios/modelling/builder.h"

Builder builder_start(int segments) {
    return (Builder){.vertices = g_array_new(FALSE, FALSE, sizeof(Vertex)),
                     .indices = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                     .placement = glms_mat4_identity(),
                     .colour = 0xffffff,
                     .segments = segments};
}

Mesh *builder_finish(Builder *builder) {
    Mesh *mesh = mesh_new();
    mesh->vertex_count = (int)builder->vertices->len;
    mesh->triangle_count = (int)builder->indices->len / 3;
    mesh->vertices = (void *)g_array_free(g_steal_pointer(&builder->vertices), FALSE);
    mesh->indices = (void *)g_array_free(g_steal_pointer(&builder->indices), FALSE);
    mesh->bounds = box_empty();
    for (int i = 0; i < mesh->vertex_count; i++)
        mesh->bounds = box_include(mesh->bounds, mesh->vertices[i].position);
    return mesh;
}

uint32_t builder_vertex(Builder *builder, vec3s position, vec3s normal) {
    uint32_t colour = builder->colour;
    Vertex vertex = {.position = place_point(builder->placement, position),
                     .normal = place_normal(builder->placement, normal),
                     .colour = {colour >> 16 & 0xff, colour >> 8 & 0xff, colour & 0xff, 0xff}};
    g_array_append_val(builder->vertices, vertex);
    return builder->vertices->len - 1;
}

Vertex *builder_last_vertex(Builder *builder) {
    return &g_array_index(builder->vertices, Vertex, builder->vertices->len - 1);
}

static bool coincide(const Builder *builder, uint32_t a, uint32_t b) {
    return glms_vec3_eqv(g_array_index(builder->vertices, Vertex, a).position,
                         g_array_index(builder->vertices, Vertex, b).position);
}

void builder_triangle(Builder *builder, uint32_t a, uint32_t b, uint32_t c) {
    if (coincide(builder, a, b) || coincide(builder, b, c) || coincide(builder, c, a))
        return;
    bool mirrored = placement_mirrors(builder->placement);
    uint32_t corners[] = {a, mirrored ? c : b, mirrored ? b : c};
    g_array_append_vals(builder->indices, corners, 3);
}

void builder_grid(Builder *builder, int rows, int columns) {
    uint32_t first = builder->vertices->len - rows * columns;
    for (int row = 0; row + 1 < rows; row++)
        for (int column = 0; column + 1 < columns; column++) {
            uint32_t below = first + row * columns + column, above = below + columns;
            builder_triangle(builder, below, below + 1, above + 1);
            builder_triangle(builder, below, above + 1, above);
        }
}

vec3s colour_from_hex(uint32_t colour) {
    return XYZ((colour >> 16 & 0xff) / 255.0f, (colour >> 8 & 0xff) / 255.0f,
               (colour & 0xff) / 255.0f);
}
