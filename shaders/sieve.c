#include "shaders/sieve.h"

enum {
    PIXELS_A_TRIANGLE = 2 // with more, too few triangles are dropped to repay the work
};
// Pixels by which the driver's idea of a vertex may differ from ours.
static const float DOUBT = 1 / 64.0f;

typedef struct {
    uint64_t frame;
    int first, count; // among the geometry's spare triangles
} Sieved;

// A vertex on screen, with the columns and rows of pixel centres on either side of it.
typedef struct {
    float x, y;
    int16_t before[2], after[2];
} Spot;

struct Sieve {
    const Geometry *geometry;
    const View *view;
    Sieved *objects;
    Spot *spots;
    uint32_t *indices;
    uint64_t frame;
    int used; // of the spare triangles, in that frame
};

Sieve *sieve_new(const Geometry *geometry, const View *view) {
    int vertices = 0;
    for (int id = 0; id < geometry->piece_count; id++)
        if (geometry->pieces[id].mesh->triangle_count <= geometry->spare_count)
            vertices = MAX(vertices, geometry->pieces[id].mesh->vertex_count);
    Sieve *sieve = g_new(Sieve, 1);
    *sieve = (Sieve){geometry, view, g_new0(Sieved, geometry->piece_count), g_new(Spot, vertices),
                     g_new(uint32_t, 3 * (size_t)geometry->spare_count)};
    return sieve;
}

void sieve_free(Sieve *sieve) {
    g_free(sieve->objects);
    g_free(sieve->spots);
    g_free(sieve->indices);
    g_free(sieve);
}

static bool is_worthwhile(const Sieve *sieve, int id) {
    const Piece *piece = &sieve->geometry->pieces[id];
    const View *view = sieve->view;
    const Footprint *footprint = &view->footprints[id];
    // Far from the origin, rounding alone would move a vertex by more than the doubt.
    float range = glms_vec3_norm(piece->bounds.centre) + footprint->far;
    return footprint->facts && footprint->near > view->optics.near &&
           piece->mesh->triangle_count > area_pixels(footprint->area) / PIXELS_A_TRIANGLE &&
           4e-7f * range * view->focal.x < DOUBT * footprint->near;
}

static void find_spots(const Sieve *sieve, int id, Spot *spots) {
    const Piece *piece = &sieve->geometry->pieces[id];
    const View *view = sieve->view;
    const Bounds *eye = &view->footprints[id].bounds;
    vec3s middle = box_centre(piece->mesh->bounds);
    mat4s to_eye = glms_translate_make(eye->centre);
    for (int k = 0; k < 3; k++)
        to_eye.col[k] =
            glms_vec4(glms_vec3_scale(eye->axes[k], glms_vec4_norm(piece->transform.col[k])), 0);
    vec2s last = {{view->frame.width, view->frame.height}};
    for (int i = 0; i < piece->mesh->vertex_count; i++) {
        vec3s own = glms_vec3_sub(piece->mesh->vertices[i].position, middle);
        vec2s pixel = view_pixel(view, glms_mat4_mulv3(to_eye, own, 1));
        Spot spot = {pixel.x, pixel.y};
        for (int k = 0; k < 2; k++) {
            float place = glm_clamp(pixel.raw[k], 0, last.raw[k]) + 0.5f;
            spot.before[k] = (int16_t)(place - DOUBT);
            spot.after[k] = (int16_t)(place + DOUBT);
        }
        spots[i] = spot;
    }
}

// Without branches, which would be guessed wrongly half the time.
static bool may_show(const Spot *a, const Spot *b, const Spot *c, bool two_sided) {
    bool spans = true;
    for (int k = 0; k < 2; k++)
        spans &= MIN(MIN(a->before[k], b->before[k]), c->before[k]) <
                 MAX(MAX(a->after[k], b->after[k]), c->after[k]);
    float bx = b->x - a->x, by = b->y - a->y, cx = c->x - a->x, cy = c->y - a->y;
    float doubt = 2 * DOUBT * (fabsf(bx) + fabsf(by) + fabsf(cx) + fabsf(cy) + 4 * DOUBT);
    return spans & (two_sided | (bx * cy - by * cx > -doubt));
}

static int sift(Sieve *sieve, const Piece *piece) {
    const Mesh *mesh = piece->mesh;
    const Spot *spots = sieve->spots;
    size_t kept = 0;
    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = &mesh->indices[3 * (size_t)i];
        bool shows =
            may_show(&spots[corners[0]], &spots[corners[1]], &spots[corners[2]], mesh->two_sided);
        for (int k = 0; k < 3; k++)
            sieve->indices[3 * kept + k] = corners[k] + piece->first_vertex;
        kept += shows;
    }
    return (int)kept;
}

void sieve_add(Sieve *sieve, Brush *brush, int object) {
    const Geometry *geometry = sieve->geometry;
    const Piece *piece = &geometry->pieces[object];
    Sieved *sieved = &sieve->objects[object];
    if (sieve->frame != *brush->owner.frame_number)
        sieve->used = 0;
    sieve->frame = *brush->owner.frame_number;
    if (sieved->frame != sieve->frame) {
        if (piece->mesh->triangle_count > geometry->spare_count - sieve->used ||
            !is_worthwhile(sieve, object)) {
            brush_add(brush, object);
            return;
        }
        find_spots(sieve, object, sieve->spots);
        *sieved = (Sieved){sieve->frame, sieve->used, sift(sieve, piece)};
        geometry_store_spare(geometry, sieved->first, sieved->count, sieve->indices);
        sieve->used += sieved->count;
    }
    brush_add_triangles(brush, object,
                        geometry->triangle_count + sieved->first - piece->first_triangle,
                        sieved->count);
}
