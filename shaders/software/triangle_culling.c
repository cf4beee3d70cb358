#include "shaders/software/triangle_culling.h"

#include "shaders/software/coarsening.h"
#include "shaders/software/pixel_cells.h"

#include <string.h>

enum {
    PIXELS_A_TRIANGLE = 8 // with more, too few triangles are dropped to repay the work
};

typedef struct {
    uint64_t frame;
    Span span;
    int backs; // how many at its end are known to face away
} Stored;

struct TriangleCuller {
    const Geometry *geometry;
    const View *view;
    const EyeSpace *camera;
    Coarsener *coarsener;
    Stored *objects;
    vec4s *places;
    uint32_t *cells;
    int *triangles;
    uint32_t *indices;
    uint64_t frame;
    int used; // of the spare triangles, in that frame
};

TriangleCuller *triangle_culler_new(const Geometry *geometry, const Scene *scene, const View *view,
                                    const EyeSpace *camera) {
    size_t vertices = 0, triangles = 0;
    for (int id = 0; id < geometry->piece_count; id++) {
        const Mesh *mesh = geometry->pieces[id].mesh;
        if (mesh->triangle_count <= geometry->spare_count) {
            vertices = MAX(vertices, (size_t)mesh->vertex_count);
            triangles = MAX(triangles, (size_t)mesh->triangle_count);
        }
    }
    TriangleCuller *culler = arena_array(geometry->arena, TriangleCuller, 1);
    *culler =
        (TriangleCuller){.geometry = geometry,
                         .view = view,
                         .camera = camera,
                         .coarsener = coarsener_new(geometry, scene, view, camera),
                         .objects = arena_array(geometry->arena, Stored, geometry->piece_count),
                         .places = arena_array(geometry->arena, vec4s, vertices),
                         .cells = arena_array(geometry->arena, uint32_t, vertices),
                         .triangles = arena_array(geometry->arena, int, triangles),
                         .indices = arena_array(geometry->arena, uint32_t, 3 * triangles)};
    return culler;
}

void triangle_culler_begin(TriangleCuller *culler) {
    culler->frame++;
    culler->used = 0;
}

static bool has_room(const TriangleCuller *culler, int id) {
    const Geometry *geometry = culler->geometry;
    return geometry->pieces[id].mesh->triangle_count <= geometry->spare_count - culler->used;
}

static bool can_cull(const TriangleCuller *culler, int id) {
    const MeshRange *piece = &culler->geometry->pieces[id];
    const View *view = culler->view;
    const Footprint *footprint = &view->footprints[id];
    // Far from the origin, rounding alone would move a vertex by more than the doubt.
    float range = glms_vec3_norm(piece->bounds.centre) + footprint->far;
    float rounding = footprint->info ? 4e-7f : 1e-6f;
    return (footprint->info || culler->camera->straighten_mesh) &&
           rounding * range * view->focal.x < PLACE_DOUBT * footprint->near && has_room(culler, id);
}

static void find_cells(const Frame *frame, const vec4s *restrict places, int count,
                       uint32_t *restrict cells) {
    float width = frame->width, height = frame->height;
    for (int i = 0; i < count; i++)
        cells[i] = pixel_cell(places[i].x, places[i].y, width, height);
}

// These two have no branches, which would be guessed wrongly half the time.
static int keep_spanning(const Mesh *mesh, const uint32_t *cells, int *triangles) {
    const uint32_t *corners = mesh->indices;
    int kept = 0;
    for (int i = 0, count = mesh->triangle_count; i < count; i++, corners += 3) {
        triangles[kept] = i;
        kept += cells_span(cells[corners[0]], cells[corners[1]], cells[corners[2]]);
    }
    return kept;
}

static int keep_facing(const Mesh *mesh, const vec4s *places, int *triangles, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const uint32_t *corners = &mesh->indices[3 * (size_t)triangles[i]];
        vec4s b = glms_vec4_sub(places[corners[1]], places[corners[0]]),
              c = glms_vec4_sub(places[corners[2]], places[corners[0]]);
        triangles[kept] = triangles[i];
        kept += may_turn_left(b.x, b.y, c.x, c.y);
    }
    return kept;
}

// Moves those that may face the viewer to the front, keeps the order otherwise, and counts them.
static int gather_facing(TriangleCuller *culler, const Mesh *mesh, KeptTriangles kept) {
    int *facing = (int *)culler->indices;
    memcpy(facing, kept.triangles, kept.count * sizeof *facing);
    int fronts = keep_facing(mesh, kept.places, facing, kept.count);
    for (int i = kept.count - 1, front = fronts - 1, back = i; i >= 0; i--)
        if (front >= 0 && facing[front] == kept.triangles[i])
            front--;
        else
            kept.triangles[back--] = kept.triangles[i];
    memcpy(kept.triangles, facing, fronts * sizeof *facing);
    return fronts;
}

static bool find_places(TriangleCuller *culler, int id) {
    const MeshRange *piece = &culler->geometry->pieces[id];
    if (culler->view->footprints[id].info)
        return view_project(culler->view, id, piece->mesh, culler->places);
    if (!view_can_project(culler->view, id))
        return false;
    culler->camera->straighten_mesh(culler->camera->state, piece->mesh, piece->transform,
                                    &piece->bounds, culler->places);
    view_project_points(culler->view, culler->places, piece->mesh->vertex_count);
    return true;
}

bool triangle_culler_run(TriangleCuller *culler, int object, KeptTriangles *kept) {
    const Mesh *mesh = culler->geometry->pieces[object].mesh;
    if (!can_cull(culler, object) || !find_places(culler, object))
        return false;
    find_cells(&culler->view->frame, culler->places, mesh->vertex_count, culler->cells);
    int count = keep_spanning(mesh, culler->cells, culler->triangles);
    if (!mesh->two_sided)
        count = keep_facing(mesh, culler->places, culler->triangles, count);
    *kept = (KeptTriangles){culler->triangles, count, culler->places};
    return true;
}

static Span store_indices(TriangleCuller *culler, int count) {
    geometry_store_spare(culler->geometry, culler->used, count, culler->indices);
    culler->used += count;
    return (Span){culler->geometry->triangle_count + culler->used - count, count};
}

Span triangle_culler_store(TriangleCuller *culler, int object, const int *triangles, int count) {
    const MeshRange *piece = &culler->geometry->pieces[object];
    const uint32_t *own = piece->mesh->indices, offset = piece->first_vertex;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            culler->indices[3 * (size_t)i + k] = own[3 * (size_t)triangles[i] + k] + offset;
    return store_indices(culler, count);
}

static bool is_dense(const TriangleCuller *culler, int object) {
    return culler->geometry->pieces[object].mesh->triangle_count >
           rect_pixels(culler->view->footprints[object].area) / PIXELS_A_TRIANGLE;
}

static Span fewest_triangles(TriangleCuller *culler, int object, bool by_facing, int *backs) {
    const MeshRange *piece = &culler->geometry->pieces[object];
    int count =
        has_room(culler, object) ? coarsener_run(culler->coarsener, object, culler->indices) : -1;
    if (count >= 0)
        return store_indices(culler, count);
    KeptTriangles kept;
    if ((!by_facing && !is_dense(culler, object)) || !triangle_culler_run(culler, object, &kept))
        return (Span){piece->first_triangle, piece->mesh->triangle_count};
    if (by_facing)
        *backs = kept.count - gather_facing(culler, piece->mesh, kept);
    return triangle_culler_store(culler, object, kept.triangles, kept.count);
}

static const Stored *stored_of(TriangleCuller *culler, int object, bool by_facing) {
    Stored *stored = &culler->objects[object];
    if (stored->frame != culler->frame) {
        *stored = (Stored){culler->frame};
        stored->span = fewest_triangles(culler, object, by_facing, &stored->backs);
    }
    return stored;
}

void triangle_culler_add(TriangleCuller *culler, DrawBatch *batch, int object) {
    draw_batch_add_span(batch, object, stored_of(culler, object, false)->span);
}

void triangle_culler_add_side(TriangleCuller *culler, DrawBatch *batch, int object, bool back) {
    const Stored *stored =
        stored_of(culler, object, culler->geometry->pieces[object].mesh->two_sided);
    Span fronts = {stored->span.first, stored->span.count - stored->backs};
    draw_batch_add_span(batch, object,
                        back ? (Span){fronts.first + fronts.count, stored->backs} : fronts);
}

void triangle_culler_add_within(TriangleCuller *culler, DrawBatch *batch, int object,
                                PixelRect area) {
    const Footprint *footprint = &culler->view->footprints[object];
    const Mesh *mesh = culler->geometry->pieces[object].mesh;
    if (!footprint->info || !has_room(culler, object) ||
        (is_dense(culler, object) && 2 * rect_pixels(area) > rect_pixels(footprint->area))) {
        triangle_culler_add(culler, batch, object);
        return;
    }
    const uint32_t *corners = mesh->indices;
    const vec4s *margins = culler->places;
    view_find_margins(culler->view, object, mesh, area, culler->places);
    int kept = 0;
    for (int i = 0; i < mesh->triangle_count; i++, corners += 3) {
        culler->triangles[kept] = i;
        vec4s least = glms_vec4_minv(margins[corners[0]],
                                     glms_vec4_minv(margins[corners[1]], margins[corners[2]]));
        kept += glms_vec4_max(least) <= 0;
    }
    draw_batch_add_span(batch, object,
                        triangle_culler_store(culler, object, culler->triangles, kept));
}
