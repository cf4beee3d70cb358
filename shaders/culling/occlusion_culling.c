#include "shaders/culling/occlusion_culling.h"

#include <string.h>

enum {
    STRIPS = 12 // of an occluder that the camera bends
};

typedef struct {
    float bottom, top, depth;
} OcclusionColumn;

struct OcclusionCuller {
    const Geometry *geometry;
    const EyeSpace *camera;
    OcclusionColumn *columns;
    int capacity;
};

OcclusionCuller *occlusion_culler_new(const Geometry *geometry, const EyeSpace *camera) {
    OcclusionCuller *culler = g_new(OcclusionCuller, 1);
    *culler = (OcclusionCuller){geometry, camera};
    return culler;
}

void occlusion_culler_free(OcclusionCuller *culler) {
    g_free(culler->columns);
    g_free(culler);
}

static bool is_hidden(const OcclusionCuller *culler, const Footprint *footprint) {
    float bottom = footprint->area.bottom, top = footprint->area.top;
    for (int x = footprint->area.left; x < footprint->area.right; x++) {
        OcclusionColumn column = culler->columns[x];
        if (column.depth >= footprint->near || column.bottom > bottom || column.top < top)
            return false;
    }
    return true;
}

// The ray through a pixel is (u, v, -1). It meets the face with centre c, normal n and half sides
// a and b at depth (c.n) / (ray.n), and lies within the face if it is on the inner side of the four
// planes through the eye and the face's edges. In a column u is fixed, so each plane bounds v.
static void add_face(OcclusionCuller *culler, const View *view, PixelRect area, vec3s centre,
                     vec3s a, vec3s b) {
    vec3s normal = glms_vec3_cross(a, b), planes[4];
    float distance = glms_vec3_dot(centre, normal);
    for (int k = 0; k < 4; k++) {
        vec3s edge = glms_vec3_add(centre, glms_vec3_scale(k & 2 ? a : b, k & 1 ? 1 : -1));
        planes[k] = glms_vec3_normalize(glms_vec3_cross(edge, k & 2 ? b : a));
        if (glms_vec3_dot(planes[k], centre) < 0)
            planes[k] = glms_vec3_negate(planes[k]);
    }
    float middle = view->centre.y,
          limit = (middle + 2 * fabsf(view->frame.shift.y)) / view->focal.y;
    for (int x = area.left; x < area.right; x++) {
        float u = (x + 0.5f - view->centre.x) / view->focal.x, low = -limit, high = limit;
        for (int k = 0; k < 4; k++) {
            float rest = planes[k].z - planes[k].x * u;
            if (planes[k].y > 1e-6f)
                low = glm_max(low, rest / planes[k].y);
            else if (planes[k].y < -1e-6f)
                high = glm_min(high, rest / planes[k].y);
            else if (rest > 0)
                high = -limit;
        }
        OcclusionColumn *column = &culler->columns[x];
        if ((high - low) * view->focal.y <= column->top - column->bottom)
            continue;
        float rest = normal.x * u - normal.z;
        float lower = distance / (rest + normal.y * low),
              upper = distance / (rest + normal.y * high);
        // What the near plane cuts away hides nothing.
        if (glm_min(lower, upper) > view->optics.near)
            *column =
                (OcclusionColumn){middle + low * view->focal.y - 0.25f,
                                  middle + high * view->focal.y + 0.25f, glm_max(lower, upper)};
    }
}

// `across` and `up` are half sides, in straightened eye space.
static void add_occluder(OcclusionCuller *culler, const View *view, PixelRect within, vec3s centre,
                         vec3s across, vec3s up) {
    vec3s normal = glms_vec3_cross(across, up);
    if (glms_vec3_dot(normal, centre) >= 0)
        return;
    Bounds bounds = {
        centre,
        {glms_vec3_normalize(across), glms_vec3_normalize(up), glms_vec3_normalize(normal)},
        {{glms_vec3_norm(across), glms_vec3_norm(up), 0}},
        glms_vec3_norm(across) + glms_vec3_norm(up)};
    add_face(culler, view, rect_common(view_area(view, &bounds), within), centre, across, up);
}

// `across` and `up` run from -1 to 1.
static vec3s occluder_point(const OcclusionCuller *culler, const MeshRange *piece,
                            const Occluder *occluder, float across, float up) {
    vec3s point = glms_vec3_muladds(occluder->across, across, occluder->centre);
    point = glms_mat4_mulv3(piece->transform, glms_vec3_muladds(occluder->up, up, point), 1);
    culler->camera->straighten(culler->camera->state, &point);
    return point;
}

static int column_of(const View *view, vec3s point) {
    point.z = glm_min(point.z, -1e-3f * view->optics.near);
    return (int)glm_clamp(view_pixel(view, point).x, 0, view->frame.width);
}

// A level bend leaves an occluder a row of upright strips; under any other it is not used. The mesh
// cuts the curve at other places than these, so they are only trusted between the occluder's ends,
// and not quite to its top.
static void add_bent_occluder(OcclusionCuller *culler, const View *view, const MeshRange *piece,
                              const Occluder *occluder) {
    vec3s stations[STRIPS + 1], up = {0};
    bool flat = true;
    for (int i = 0; i <= STRIPS; i++) {
        float across = 2.0f * i / STRIPS - 1;
        stations[i] = occluder_point(culler, piece, occluder, across, 0);
        vec3s above =
            glms_vec3_sub(occluder_point(culler, piece, occluder, across, 1), stations[i]);
        vec3s below =
            glms_vec3_sub(stations[i], occluder_point(culler, piece, occluder, across, -1));
        up = i ? up : above;
        float rounding = 1e-5f * (glms_vec3_norm(stations[i]) + glms_vec3_norm(up));
        if (glms_vec3_distance(above, up) > rounding || glms_vec3_distance(below, up) > rounding)
            return;
        flat = flat && (i < 2 || glms_vec3_distance(glms_vec3_center(stations[i - 2], stations[i]),
                                                    stations[i - 1]) <= rounding);
    }
    int first = column_of(view, stations[0]), last = column_of(view, stations[STRIPS]);
    PixelRect within = {MIN(first, last), 0, MAX(first, last) + 1, view->frame.height};
    if (!flat && fabsf(up.y) < 0.9999f * glms_vec3_norm(up))
        return;
    for (int i = 0, step = flat ? STRIPS : 1; i < STRIPS; i += step)
        add_occluder(culler, view, flat ? view->area : within,
                     glms_vec3_center(stations[i], stations[i + step]),
                     glms_vec3_scale(glms_vec3_sub(stations[i + step], stations[i]), 0.5f),
                     glms_vec3_scale(up, flat ? 1 : 0.9f));
}

// A wall hides much, so it is worth its columns; a small or translucent object is not.
static void add_object(OcclusionCuller *culler, const View *view, int id) {
    const MeshRange *piece = &culler->geometry->pieces[id];
    PixelRect area = view->footprints[id].area;
    if (piece->colour.w < 1 || 10 * (area.top - area.bottom) < view->frame.height)
        return;
    for (guint i = 0; i < piece->info->occluders->len; i++) {
        const Occluder *occluder = &g_array_index(piece->info->occluders, Occluder, i);
        if (!culler->camera->rigid) {
            add_bent_occluder(culler, view, piece, occluder);
            continue;
        }
        vec3s centre = occluder_point(culler, piece, occluder, 0, 0);
        add_occluder(culler, view, view->area, centre,
                     glms_vec3_sub(occluder_point(culler, piece, occluder, 1, 0), centre),
                     glms_vec3_sub(occluder_point(culler, piece, occluder, 0, 1), centre));
    }
}

void occlusion_cull(OcclusionCuller *culler, View *view) {
    if (culler->capacity < view->frame.width) {
        culler->capacity = view->frame.width;
        culler->columns = g_renew(OcclusionColumn, culler->columns, culler->capacity);
    }
    memset(culler->columns, 0, view->frame.width * sizeof(OcclusionColumn));
    for (int i = 0; i < view->visible_count; i++) {
        int id = view->visible[i].id;
        Footprint *footprint = &view->footprints[id];
        footprint->occluded = is_hidden(culler, footprint);
        if (!footprint->occluded)
            add_object(culler, view, id);
    }
}
