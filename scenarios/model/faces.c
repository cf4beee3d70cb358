#include "scenarios/model/faces.h"

#include "base/platform/memory.h"

#include <string.h>

enum {
    MOST_RESERVED_VERTICES = 4 << 20,
    MOST_NEIGHBOURS = 64 // that a corner's normal is averaged over
};

static const float SMOOTH_COSINE = 0.81915204f;

static void add_triangle(ModelMesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    g_array_append_vals(mesh->indices, (uint32_t[]){a, b, c}, 3);
}

// Twice the area; positive if they run anticlockwise.
static double turn_of(vec2s a, vec2s b, vec2s c) {
    return ((double)b.x - a.x) * ((double)c.y - a.y) - ((double)b.y - a.y) * ((double)c.x - a.x);
}

// Seen along the axis that it faces most, from the side on which it runs anticlockwise.
static void flatten(const ModelMesh *mesh, const uint32_t *corners, int count, vec2s *points) {
    const ModelVertex *vertices = (const ModelVertex *)mesh->vertices->data,
                      *first = &vertices[*corners];
    vec3s normal = ORIGIN;
    for (int i = 1; i + 1 < count; i++)
        normal = glms_vec3_add(
            normal, glms_vec3_cross(model_vertex_offset(first, &vertices[corners[i]]),
                                    model_vertex_offset(first, &vertices[corners[i + 1]])));
    vec3s size = glms_vec3_abs(normal);
    int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    for (int i = 0; i < count; i++) {
        vec3s offset = model_vertex_offset(first, &vertices[corners[i]]);
        points[i] = XY(offset.raw[(axis + 1) % 3],
                       offset.raw[(axis + 2) % 3] * (normal.raw[axis] < 0 ? -1 : 1));
    }
}

static bool is_ear(const vec2s *points, const int *next, int before) {
    int after = next[next[before]];
    vec2s a = points[before], b = points[next[before]], c = points[after];
    bool ear = turn_of(a, b, c) > 0;
    for (int i = next[after]; ear && i != before; i = next[i]) {
        vec2s p = points[i];
        // The two sides of a cut that leads to a hole share their places.
        ear = turn_of(a, b, p) < 0 || turn_of(b, c, p) < 0 || turn_of(c, a, p) < 0 ||
              glms_vec2_eqv(p, a) || glms_vec2_eqv(p, b) || glms_vec2_eqv(p, c);
    }
    return ear;
}

static void clip_ears(ModelMesh *mesh, const uint32_t *corners, const vec2s *points, int count) {
    g_autofree int *next = g_new(int, count);
    for (int i = 0; i < count; i++)
        next[i] = (i + 1) % count;
    // A polygon that crosses itself may run out of ears, and then any corner will do.
    for (int before = 0, misses = 0, left = count; left > 2; before = next[before])
        if (misses > left || is_ear(points, next, before)) {
            add_triangle(mesh, corners[before], corners[next[before]], corners[next[next[before]]]);
            next[before] = next[next[before]];
            misses = misses > left-- ? misses : 0;
        } else {
            misses++;
        }
}

bool faces_add_polygon(ModelMesh *mesh, const uint32_t *corners, int count) {
    if (count == 3)
        g_array_append_vals(mesh->indices, corners, 3);
    if (count <= 3)
        return true;
    g_autofree vec2s *points = g_new(vec2s, count);
    flatten(mesh, corners, count, points);
    int hub = 0, reflex = 0;
    for (int i = 0; i < count; i++)
        if (turn_of(points[(i + count - 1) % count], points[i], points[(i + 1) % count]) < 0 &&
            !reflex++)
            hub = i;
    // A polygon's one reflex corner sees all the others.
    if (reflex > 1 && count > MOST_CONCAVE_CORNERS)
        return false;
    if (reflex > 1 && count > 4)
        clip_ears(mesh, corners, points, count);
    else
        for (int i = 1; i + 1 < count; i++)
            add_triangle(mesh, corners[hub], corners[(hub + i) % count],
                         corners[(hub + i + 1) % count]);
    return true;
}

static uint32_t position_of(const ModelMesh *mesh, size_t corner) {
    return model_mesh_first_at(mesh, g_array_index(mesh->indices, uint32_t, corner));
}

static vec3s area_vector(const ModelMesh *mesh, size_t triangle) {
    const ModelVertex *first = model_mesh_corner(mesh, 3 * triangle);
    return glms_vec3_cross(model_vertex_offset(first, model_mesh_corner(mesh, 3 * triangle + 1)),
                           model_vertex_offset(first, model_mesh_corner(mesh, 3 * triangle + 2)));
}

void faces_make_normals(ModelMesh *mesh) {
    g_autoptr(ModelMesh) old = model_mesh_take(mesh);
    size_t corners = old->indices->len;
    g_autofree vec3s *normals =
        memory_prefer_huge_pages(g_new(vec3s, corners / 3), corners / 3 * sizeof(vec3s));
    for (size_t i = 0; i < corners / 3; i++)
        normals[i] = direction_of(area_vector(old, i));
    // A counting sort gives each position's triangles, from its start up to the next one's.
    g_autofree uint32_t *starts = g_new0(uint32_t, old->vertices->len + 2);
    g_autofree uint32_t *triangles =
        memory_prefer_huge_pages(g_new0(uint32_t, corners), corners * sizeof(uint32_t));
    for (size_t i = 0; i < corners; i++)
        starts[position_of(old, i) + 2]++;
    for (size_t i = 0; i < old->vertices->len; i++)
        starts[i + 2] += starts[i + 1];
    for (size_t i = 0; i < corners; i++)
        triangles[starts[position_of(old, i) + 1]++] = i / 3;
    memory_reserve(mesh->vertices, MIN(corners, MOST_RESERVED_VERTICES));
    memory_reserve(mesh->links, MIN(corners, MOST_RESERVED_VERTICES));
    memory_reserve(mesh->indices, corners);
    g_array_set_size(mesh->indices, corners);
    g_autofree uint32_t *latest = g_new(uint32_t, old->vertices->len + 1);
    memset(latest, 0xff, old->vertices->len * sizeof *latest); // NO_VERTEX
    for (size_t i = 0; i < corners; i++) {
        const uint32_t *range = starts + position_of(old, i);
        uint32_t stride = 1 + (range[1] - range[0]) / MOST_NEIGHBOURS;
        vec3s sum = ORIGIN;
        for (uint32_t at = range[0]; at < range[1]; at += stride)
            if (glms_vec3_dot(normals[triangles[at]], normals[i / 3]) >= SMOOTH_COSINE)
                sum = glms_vec3_add(sum, normals[triangles[at]]);
        ModelVertex vertex = *model_mesh_corner(old, i);
        vertex.normal = glms_vec3_eq(sum, 0) ? normals[i / 3] : direction_of(sum);
        g_array_index(mesh->indices, uint32_t, i) =
            model_mesh_add_beside(mesh, &vertex, &latest[position_of(old, i)]);
    }
    mesh->has_normals = true;
}

bool faces_enclose(const ModelMesh *mesh) {
    // Each edge's hash cancels that of the same edge run the other way.
    uint64_t balance = 0;
    double volume = 0;
    for (size_t i = 0; i < mesh->indices->len; i++) {
        uint32_t from = position_of(mesh, i), to = position_of(mesh, i - i % 3 + (i + 1) % 3);
        balance += random_mix(from, to) - random_mix(to, from);
        if (i % 3 == 0)
            volume += glms_vec3_dot(
                area_vector(mesh, i / 3),
                model_vertex_offset(model_mesh_corner(mesh, 0), model_mesh_corner(mesh, i)));
    }
    return balance == 0 && volume > 0;
}
