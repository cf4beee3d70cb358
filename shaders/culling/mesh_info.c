#include "shaders/culling/mesh_info.h"

#include "shaders/culling/contour.h"

enum {
    MOST_HULL_VERTICES = 600,
    MOST_PROBED_VERTICES = 200,
    MOST_WALL_TRIANGLES = 2000 // more is no wall, and joining tiles takes quadratic time
};

// A bit for each cell that holds a vertex, in the rows that run along each axis.
typedef uint32_t ProbeRows[3][PROBE_GRID][PROBE_GRID];

static uint32_t *row_through(ProbeRows rows, const int cell[3], int axis) {
    return &rows[axis][cell[(axis + 1) % 3]][cell[(axis + 2) % 3]];
}

static void find_cell(const Mesh *mesh, int vertex, int cell[3]) {
    for (int k = 0; k < 3; k++) {
        float low = mesh->bounds.low.raw[k], size = mesh->bounds.high.raw[k] - low;
        float place = size > 0 ? (mesh->vertices[vertex].position.raw[k] - low) / size : 0;
        cell[k] = (int)glm_clamp(place * PROBE_GRID, 0, PROBE_GRID - 1);
    }
}

// A cell that lies between two others adds nothing to the hull.
static void probe_cells(const Mesh *mesh, GArray *probes) {
    ProbeRows rows = {0}, met = {0};
    int cell[3];
    for (int i = 0; i < mesh->vertex_count; i++) {
        find_cell(mesh, i, cell);
        for (int k = 0; k < 3; k++)
            *row_through(rows, cell, k) |= 1u << cell[k];
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        find_cell(mesh, i, cell);
        bool wanted = !(*row_through(met, cell, 0) >> cell[0] & 1);
        *row_through(met, cell, 0) |= 1u << cell[0];
        vec3s probe;
        for (int k = 0; k < 3; k++) {
            uint32_t row = *row_through(rows, cell, k), own = 1u << cell[k];
            wanted = wanted && (row >> cell[k] == 1 || !(row & (own - 1)));
            probe.raw[k] = (2.0f * cell[k] + 1) / PROBE_GRID - 1;
        }
        if (wanted)
            g_array_append_val(probes, probe);
    }
}

// Whether the whole mesh lies behind the triangle. For a large mesh, only its box is asked.
static bool is_outer(const Mesh *mesh, int triangle, float radius) {
    vec3s corners[3];
    for (int k = 0; k < 3; k++)
        corners[k] = mesh->vertices[mesh->indices[3 * triangle + k]].position;
    vec3s normal = glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                   glms_vec3_sub(corners[2], corners[0]));
    float limit = glms_vec3_dot(normal, corners[0]) + 1e-6f * radius * glms_vec3_norm(normal);
    float reach = glms_vec3_dot(normal, box_centre(mesh->bounds)) +
                  glms_vec3_dot(glms_vec3_abs(normal), box_size(mesh->bounds)) / 2;
    if (reach <= limit || mesh->vertex_count > MOST_HULL_VERTICES)
        return reach <= limit;
    for (int i = 0; i < mesh->vertex_count; i++)
        if (glms_vec3_dot(normal, mesh->vertices[i].position) > limit)
            return false;
    return true;
}

static void probe_vertices(const Mesh *mesh, GArray *probes) {
    vec3s middle = box_centre(mesh->bounds), size = box_size(mesh->bounds), scale;
    for (int k = 0; k < 3; k++)
        scale.raw[k] = size.raw[k] > 0 ? 2 / size.raw[k] : 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        vec3s probe = glms_vec3_mul(glms_vec3_sub(mesh->vertices[i].position, middle), scale);
        g_array_append_val(probes, probe);
    }
}

static bool *find_outer_runs(const Mesh *mesh, float radius) {
    bool *runs = g_new(bool, mesh->triangle_count / RUN_TRIANGLES + 1);
    for (int first = 0; first < mesh->triangle_count; first += RUN_TRIANGLES) {
        bool outer = !mesh->two_sided;
        for (int i = first; i < MIN(first + RUN_TRIANGLES, mesh->triangle_count); i++)
            outer = outer && (mesh->convex || is_outer(mesh, i, radius));
        runs[first / RUN_TRIANGLES] = outer;
    }
    return runs;
}

typedef struct {
    Box box;
    int axis; // 0 or 2: the one on which it is flat
    bool faces_up_axis;
} OccluderTile;

// Two triangles tile a rectangle if each has three of its corners, and they lack opposite ones.
static bool find_tile(const Mesh *mesh, const uint32_t indices[6], OccluderTile *tile) {
    vec3s points[6];
    tile->box = box_empty();
    for (int i = 0; i < 6; i++) {
        points[i] = mesh->vertices[indices[i]].position;
        tile->box = box_include(tile->box, points[i]);
    }
    vec3s low = tile->box.low, high = tile->box.high;
    tile->axis = low.x == high.x ? 0 : 2;
    int along = 2 - tile->axis;
    unsigned lacking[2] = {15, 15};
    bool facing[2];
    for (int i = 0; i < 6; i++) {
        float x = points[i].raw[along], y = points[i].y;
        if ((x != low.raw[along] && x != high.raw[along]) || (y != low.y && y != high.y))
            return false;
        lacking[i / 3] &= ~(1u << ((x == high.raw[along]) + 2 * (y == high.y)));
    }
    for (int i = 0; i < 6; i += 3)
        facing[i / 3] = glms_vec3_cross(glms_vec3_sub(points[i + 1], points[i]),
                                        glms_vec3_sub(points[i + 2], points[i]))
                            .raw[tile->axis] > 0;
    tile->faces_up_axis = facing[0];
    return low.raw[tile->axis] == high.raw[tile->axis] && facing[0] == facing[1] &&
           lacking[0] * lacking[1] == 8;
}

static bool abut(const OccluderTile *a, const OccluderTile *b, int direction) {
    if (a->axis != b->axis || a->faces_up_axis != b->faces_up_axis)
        return false;
    for (int k = 0; k < 3; k++) {
        float low = a->box.low.raw[k], high = a->box.high.raw[k];
        if (k == direction ? high != b->box.low.raw[k] && low != b->box.high.raw[k]
                           : low != b->box.low.raw[k] || high != b->box.high.raw[k])
            return false;
    }
    return true;
}

// Joins tiles that share a whole side, and gives how many are left.
static int join(OccluderTile *tiles, int count, bool upwards) {
    for (int i = 0; i < count; i++)
        for (int j = i + 1; j < count; j++)
            if (abut(&tiles[i], &tiles[j], upwards ? 1 : 2 - tiles[i].axis)) {
                tiles[i].box = box_union(tiles[i].box, tiles[j].box);
                tiles[j] = tiles[--count];
                j = i;
            }
    return count;
}

// Finds rectangles that run along the mesh's axes and are made of tiles, each two triangles in a
// row; any other surface just gives none.
static void occluders_find(const Mesh *mesh, GArray *occluders) {
    if (mesh->triangle_count > MOST_WALL_TRIANGLES)
        return;
    OccluderTile tiles[MOST_WALL_TRIANGLES / 2 + 1];
    int count = 0;
    for (int i = 0; i + 1 < mesh->triangle_count; i++)
        if (find_tile(mesh, &mesh->indices[3 * i], &tiles[count])) {
            count++;
            i++;
        }
    count = join(tiles, join(tiles, count, true), false);
    for (const OccluderTile *tile = tiles; tile < tiles + count; tile++) {
        vec3s half = glms_vec3_scale(box_size(tile->box), 0.5f);
        float side = tile->faces_up_axis ? 1 : -1;
        Occluder occluder = {
            box_centre(tile->box), {{side * half.x, 0, -side * half.z}}, {{0, half.y, 0}}};
        if (4 * half.y > box_size(mesh->bounds).y)
            g_array_append_val(occluders, occluder);
    }
}

MeshInfo *mesh_info_new(const Mesh *mesh) {
    MeshInfo *info = g_new(MeshInfo, 1);
    *info = (MeshInfo){.occluders = g_array_new(FALSE, FALSE, sizeof(Occluder)),
                       .probes = g_array_new(FALSE, FALSE, sizeof(vec3s))};
    vec3s middle = box_centre(mesh->bounds);
    float farthest = 0;
    for (int i = 0; i < mesh->vertex_count; i++)
        farthest = glm_max(farthest, glms_vec3_distance2(mesh->vertices[i].position, middle));
    info->radius = sqrtf(farthest);
    occluders_find(mesh, info->occluders);
    if (mesh->vertex_count <= MOST_PROBED_VERTICES) {
        probe_vertices(mesh, info->probes);
    } else {
        probe_cells(mesh, info->probes);
        info->slack = 1.0f / PROBE_GRID;
    }
    info->outer = find_outer_runs(mesh, info->radius);
    info->twins = contour_find_twins(mesh);
    return info;
}

void mesh_info_free(MeshInfo *info) {
    g_array_unref(info->occluders);
    g_array_unref(info->probes);
    g_free(info->outer);
    g_free(info->twins);
    g_free(info);
}
