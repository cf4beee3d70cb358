#include "shaders/sieve.h"

enum {
    PIXELS_A_TRIANGLE = 8 // with more, too few triangles are dropped to repay the work
};
// Pixels by which the driver's idea of a vertex may differ from ours.
static const float DOUBT = 1 / 64.0f;

// A vertex's cell says between which two columns (the low half) and rows of pixel centres it lies.
// The top bit of a half is set if it may lie on one.
static const uint32_t IN_DOUBT = 0x80008000;

typedef struct {
    uint64_t frame;
    Span span;
} Stored;

struct Sieve {
    const Geometry *geometry;
    const View *view;
    const Camera *camera;
    const void *camera_state;
    Stored *objects;
    vec4s *places;
    uint32_t *cells;
    int *triangles;
    uint32_t *indices;
    uint64_t frame;
    int used; // of the spare triangles, in that frame
};

Sieve *sieve_new(const Geometry *geometry, const View *view, const Camera *camera,
                 const void *camera_state) {
    size_t vertices = 0, triangles = 0;
    for (int id = 0; id < geometry->piece_count; id++) {
        const Mesh *mesh = geometry->pieces[id].mesh;
        if (mesh->triangle_count <= geometry->spare_count) {
            vertices = MAX(vertices, (size_t)mesh->vertex_count);
            triangles = MAX(triangles, (size_t)mesh->triangle_count);
        }
    }
    Sieve *sieve = g_new(Sieve, 1);
    *sieve = (Sieve){.geometry = geometry,
                     .view = view,
                     .camera = camera,
                     .camera_state = camera_state,
                     .objects = g_new0(Stored, geometry->piece_count),
                     .places = g_new(vec4s, vertices),
                     .cells = g_new(uint32_t, vertices),
                     .triangles = g_new(int, triangles),
                     .indices = g_new(uint32_t, 3 * triangles)};
    return sieve;
}

void sieve_free(Sieve *sieve) {
    g_free(sieve->objects);
    g_free(sieve->places);
    g_free(sieve->cells);
    g_free(sieve->triangles);
    g_free(sieve->indices);
    g_free(sieve);
}

void sieve_begin(Sieve *sieve) {
    sieve->frame++;
    sieve->used = 0;
}

static bool can_sift(const Sieve *sieve, int id) {
    const Piece *piece = &sieve->geometry->pieces[id];
    const View *view = sieve->view;
    const Footprint *footprint = &view->footprints[id];
    // Far from the origin, rounding alone would move a vertex by more than the doubt.
    float range = glms_vec3_norm(piece->bounds.centre) + footprint->far;
    float rounding = footprint->facts ? 4e-7f : 1e-6f;
    return (footprint->facts || sieve->camera->straighten_mesh) &&
           rounding * range * view->focal.x < DOUBT * footprint->near &&
           piece->mesh->triangle_count <= sieve->geometry->spare_count - sieve->used;
}

static inline uint32_t half_of_cell(float pixel, float last) {
    float place = MIN(MAX(pixel, 0.0f), last) + 0.5f;
    int32_t before = (int32_t)(place - DOUBT), after = (int32_t)(place + DOUBT);
    return (uint32_t)(before | (after - before) << 15);
}

static void find_cells(const Frame *frame, const vec4s *restrict places, int count,
                       uint32_t *restrict cells) {
    float width = frame->width, height = frame->height;
    for (int i = 0; i < count; i++)
        cells[i] = half_of_cell(places[i].x, width) | half_of_cell(places[i].y, height) << 16;
}

// These two have no branches, which would be guessed wrongly half the time.
static int keep_spanning(const Mesh *mesh, const uint32_t *cells, int *triangles) {
    const uint32_t *corners = mesh->indices;
    int kept = 0;
    for (int i = 0, count = mesh->triangle_count; i < count; i++, corners += 3) {
        uint32_t first = cells[corners[0]];
        uint32_t differences =
            (first ^ cells[corners[1]]) | (first ^ cells[corners[2]]) | (first & IN_DOUBT);
        triangles[kept] = i;
        kept += (differences << 16 != 0) & (differences >> 16 != 0);
    }
    return kept;
}

static int keep_facing(const Mesh *mesh, const vec4s *places, int *triangles, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const uint32_t *corners = &mesh->indices[3 * (size_t)triangles[i]];
        vec4s b = glms_vec4_sub(places[corners[1]], places[corners[0]]),
              c = glms_vec4_sub(places[corners[2]], places[corners[0]]);
        float doubt = 2 * DOUBT * (fabsf(b.x) + fabsf(b.y) + fabsf(c.x) + fabsf(c.y) + 4 * DOUBT);
        triangles[kept] = triangles[i];
        kept += b.x * c.y - b.y * c.x > -doubt;
    }
    return kept;
}

static bool find_places(Sieve *sieve, int id) {
    const Piece *piece = &sieve->geometry->pieces[id];
    if (sieve->view->footprints[id].facts)
        return view_project(sieve->view, id, piece->mesh, sieve->places);
    if (!view_can_project(sieve->view, id))
        return false;
    sieve->camera->straighten_mesh(sieve->camera_state, piece->mesh, piece->transform,
                                   &piece->bounds, sieve->places);
    view_project_points(sieve->view, sieve->places, piece->mesh->vertex_count);
    return true;
}

bool sieve_sift(Sieve *sieve, int object, Sifted *sifted) {
    const Mesh *mesh = sieve->geometry->pieces[object].mesh;
    if (!can_sift(sieve, object) || !find_places(sieve, object))
        return false;
    find_cells(&sieve->view->frame, sieve->places, mesh->vertex_count, sieve->cells);
    int count = keep_spanning(mesh, sieve->cells, sieve->triangles);
    if (!mesh->two_sided)
        count = keep_facing(mesh, sieve->places, sieve->triangles, count);
    *sifted = (Sifted){sieve->triangles, count, sieve->places};
    return true;
}

Span sieve_store(Sieve *sieve, int object, const int *triangles, int count) {
    const Piece *piece = &sieve->geometry->pieces[object];
    const uint32_t *own = piece->mesh->indices, offset = piece->first_vertex;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            sieve->indices[3 * (size_t)i + k] = own[3 * (size_t)triangles[i] + k] + offset;
    geometry_store_spare(sieve->geometry, sieve->used, count, sieve->indices);
    sieve->used += count;
    return (Span){sieve->geometry->triangle_count + sieve->used - count, count};
}

void sieve_add(Sieve *sieve, Brush *brush, int object) {
    Stored *stored = &sieve->objects[object];
    if (stored->frame != sieve->frame) {
        int pixels = area_pixels(sieve->view->footprints[object].area);
        Sifted sifted;
        if (sieve->geometry->pieces[object].mesh->triangle_count <= pixels / PIXELS_A_TRIANGLE ||
            !sieve_sift(sieve, object, &sifted)) {
            brush_add(brush, object);
            return;
        }
        *stored =
            (Stored){sieve->frame, sieve_store(sieve, object, sifted.triangles, sifted.count)};
    }
    brush_add_span(brush, object, stored->span);
}
