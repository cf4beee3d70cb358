#include "scenarios/canyon/ground.h"

#include "scenarios/modelling/builder.h"

enum {
    TILE = 32 // cells a side
};

Ground ground_new(int columns, int rows) {
    return (Ground){columns, rows, g_new(vec3s, (size_t)columns * rows)};
}

void ground_clear(Ground *ground) {
    g_clear_pointer(&ground->points, g_free);
}

static vec3s point_at(const Ground *ground, int column, int row) {
    return ground->points[(size_t)CLAMP(row, 0, ground->rows - 1) * ground->columns +
                          CLAMP(column, 0, ground->columns - 1)];
}

// Normals come from the whole grid, so that no seam shows between tiles.
static Mesh *tile_mesh(const Ground *ground, int left, int top, GroundColour *tint,
                       const void *data) {
    int right = MIN(left + TILE, ground->columns - 1), bottom = MIN(top + TILE, ground->rows - 1);
    Builder builder = builder_start(4);
    for (int row = bottom; row >= top; row--)
        for (int column = left; column <= right; column++) {
            vec3s point = point_at(ground, column, row);
            vec3s normal = direction_of(glms_vec3_cross(
                glms_vec3_sub(point_at(ground, column, row + 1), point_at(ground, column, row - 1)),
                glms_vec3_sub(point_at(ground, column + 1, row),
                              point_at(ground, column - 1, row))));
            vec3s colour = tint(data, point, normal);
            Vertex vertex = {point, normal, .colour = {[3] = 255}};
            for (int k = 0; k < 3; k++)
                vertex.colour[k] = (uint8_t)(255 * glm_clamp_zo(colour.raw[k]) + 0.5f);
            g_array_append_val(builder.vertices, vertex);
        }
    builder_grid(&builder, bottom - top + 1, right - left + 1);
    return builder_finish(&builder);
}

void ground_add_tiles(Scene *scene, const Ground *ground, const char *name, GroundColour *tint,
                      const void *data) {
    for (int top = 0; top < ground->rows - 1; top += TILE)
        for (int left = 0; left < ground->columns - 1; left += TILE) {
            g_autoptr(Mesh) mesh = tile_mesh(ground, left, top, tint, data);
            scene_add(scene, mesh, NULL, "%s-%d-%d", name, left / TILE, top / TILE);
        }
}

vec3s colour_ramp(const uint32_t *colours, int count, float share) {
    float place = glm_clamp_zo(share) * (count - 1);
    int below = MIN((int)place, count - 2);
    return glms_vec3_lerp(colour_from_hex(colours[below]), colour_from_hex(colours[below + 1]),
                          place - below);
}
