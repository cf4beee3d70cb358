#include "shaders/shading/grids/grids.h"

enum {
    TEXELS_A_CELL = 100, // most of a grid is empty, and this bounds what that may cost
    MOST_TEXELS = 32 << 20
};

void object_corners(const SceneObject *object, int triangle, vec3s corners[3]) {
    const Mesh *mesh = object->mesh;
    for (int k = 0; k < 3; k++)
        corners[k] = place_point(object->transform,
                                 mesh->vertices[mesh->indices[3 * triangle + k]].position);
}

static double surface_area(const SceneObject *object) {
    double area = 0;
    for (int i = 0; i < object->mesh->triangle_count; i++) {
        vec3s corners[3];
        object_corners(object, i, corners);
        area += glms_vec3_norm(glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                               glms_vec3_sub(corners[2], corners[0])));
    }
    return object->mesh->two_sided ? area : area / 2;
}

// Sets a grid's origin and axes, and gives the lengths of its sides, the longest first.
static vec3s orient(Grid *grid, const SceneObject *object) {
    vec3s sides = box_size(object->mesh->bounds);
    grid->origin = place_point(object->transform, object->mesh->bounds.low);
    for (int k = 0; k < 3; k++) {
        vec3s axis = glms_vec3(object->transform.col[k]);
        float side = sides.raw[k] * glms_vec3_norm(axis);
        int rank = k;
        for (; rank > 0 && sides.raw[rank - 1] < side; rank--) {
            sides.raw[rank] = sides.raw[rank - 1];
            grid->axes[rank] = grid->axes[rank - 1];
        }
        sides.raw[rank] = side;
        grid->axes[rank] = direction_of(axis);
    }
    return sides;
}

// Smaller objects have finer cells, by the square root of their size: a chair needs more detail
// than a floor, but not as many cells. Gives the number of texels.
static int64_t divide(Grids *grids, const vec3s *sides, double scale) {
    int64_t total = 0;
    for (int id = 0; id < grids->count; id++) {
        Grid *grid = &grids->grids[id];
        grid->cell = scale * sqrtf(sides[id].x);
        for (int k = 0; k < 3; k++) {
            float side = sides[id].raw[k];
            int cells = side > 1e-4f * sides[id].x
                            ? (int)glm_clamp(side / grid->cell + 0.5f, 1, MOST_GRID_NODES - 1)
                            : 0;
            grid->nodes[k] = cells + 1;
            grid->density.raw[k] = cells ? cells / side : 0;
        }
        grid->first = (int)MIN(total, G_MAXINT);
        total += GRID_FACES * (int64_t)grid_face_size(grid);
    }
    return total;
}

Grids *grids_new(const Scene *scene, int cells) {
    int count = scene->object_count;
    Grids *grids =
        g_memdup2(&(Grids){g_new0(Grid, count), g_new(bool, count), count}, sizeof(Grids));
    g_autofree vec3s *sides = g_new0(vec3s, count);
    double cells_at_unit_scale = 0;
    for (int id = 0; id < count; id++) {
        const SceneObject *object = &scene->objects[id];
        double area = object->moves ? 0 : surface_area(object);
        grids->included[id] = area > 0;
        if (!grids->included[id])
            continue;
        sides[id] = orient(&grids->grids[id], object);
        cells_at_unit_scale += area / sides[id].x;
    }
    // Cells grow until the texels fit, which they must once every grid is down to its 8 corners.
    int64_t least = (int64_t)count * GRID_FACES * 8, total = 0;
    int64_t most = least + MIN((int64_t)cells * TEXELS_A_CELL, MOST_TEXELS);
    double scale = sqrt(cells_at_unit_scale / cells);
    while ((total = divide(grids, sides, scale)) > most)
        scale *= 1.05;
    grids->texel_count = (int)total;
    return grids;
}

void grids_free(Grids *grids) {
    g_free(grids->grids);
    g_free(grids->included);
    g_free(grids);
}
