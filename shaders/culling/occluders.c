#include "shaders/culling/occluders.h"

enum {
    MOST_TRIANGLES = 2000 // more is no wall, and joining tiles takes quadratic time
};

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

void occluders_find(const Mesh *mesh, GArray *occluders) {
    if (mesh->triangle_count > MOST_TRIANGLES)
        return;
    OccluderTile tiles[MOST_TRIANGLES / 2 + 1];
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
