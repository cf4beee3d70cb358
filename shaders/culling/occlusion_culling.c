#include "shaders/culling/occlusion_culling.h"

#include <string.h>

enum {
    STRIPS = 12 // of an occluder that the camera bends
};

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
static void add_occluder(OcclusionCuller *culler, const View *view, vec3s centre, vec3s across,
                         vec3s up) {
    vec3s normal = glms_vec3_cross(across, up);
    if (glms_vec3_dot(normal, centre) >= 0)
        return;
    Bounds bounds = {
        centre,
        {glms_vec3_normalize(across), glms_vec3_normalize(up), glms_vec3_normalize(normal)},
        {{glms_vec3_norm(across), glms_vec3_norm(up), 0}},
        glms_vec3_norm(across) + glms_vec3_norm(up)};
    add_face(culler, view, view_area(view, &bounds), centre, across, up);
}

// `across` and `up` run from -1 to 1.
static vec3s occluder_point(const OcclusionCuller *culler, const MeshRange *piece,
                            const Occluder *occluder, float across, float up) {
    vec3s point = glms_vec3_muladds(occluder->across, across, occluder->centre);
    point = glms_mat4_mulv3(piece->transform, glms_vec3_muladds(occluder->up, up, point), 1);
    return eye_point(culler->camera, point);
}

// Where a bent occluder is cut into strips, in straightened eye space.
typedef struct {
    vec4s foot, top;
} WallStation;

static void add_between(OcclusionCuller *culler, const View *view, vec3s foot, vec3s far_foot,
                        vec3s up) {
    add_occluder(culler, view, glms_vec3_muladds(up, 0.5f, glms_vec3_center(foot, far_foot)),
                 glms_vec3_scale(glms_vec3_sub(far_foot, foot), 0.5f), glms_vec3_scale(up, 0.5f));
}

static vec3s station_up(const WallStation *station) {
    return glms_vec3(glms_vec4_sub(station->top, station->foot));
}

// However the mesh cuts a curved stretch, it runs unbroken from one end to the other. If it is
// upright, level and passes the eye's height, it hides all that a flat screen just behind it would,
// between the same sight lines.
static void add_curved_part(OcclusionCuller *culler, const View *view, const WallStation *first,
                            const WallStation *last) {
    vec3s up = station_up(first), upwards = glms_vec3_normalize(up);
    vec3s ahead = glms_vec3_normalize(glms_vec3_muladds(upwards, upwards.z, XYZ(0, 0, -1)));
    float height = glms_vec3_dot(glms_vec3(first->foot), upwards);
    float least = INFINITY, farthest = 0, stride = 0;
    for (const WallStation *at = first; at <= last; at++) {
        vec3s foot = glms_vec3(at->foot);
        float rounding = 1e-5f * (glms_vec3_norm(foot) + glms_vec3_norm(up));
        if (glms_vec3_distance(station_up(at), up) > rounding ||
            fabsf(glms_vec3_dot(foot, upwards) - height) > rounding)
            return;
        least = fminf(least, glms_vec3_dot(foot, ahead));
        farthest = fmaxf(farthest, glms_vec3_dot(foot, ahead));
        stride = fmaxf(stride, at > first ? glms_vec4_distance(at->foot, at[-1].foot) : 0);
    }
    // The near plane, which reaches farthest at its corners, must not cut it.
    float corner =
        glms_vec2_norm(glms_vec2_div(XY(view->frame.width, view->frame.height), view->focal));
    if (height > 0 || height + glms_vec3_norm(up) < 0 ||
        !(least - stride > (1 + corner) * view->optics.near))
        return;
    vec3s ends[2];
    for (int k = 0; k < 2; k++) {
        vec3s level = glms_vec3_muladds(upwards, -height, glms_vec3((k ? last : first)->foot));
        ends[k] = glms_vec3_muladds(level, (farthest + stride) / glms_vec3_dot(level, ahead),
                                    glms_vec3_scale(upwards, height));
    }
    add_between(culler, view, ends[0], ends[1], up);
}

// A stretch that lies within one of the camera's regions is flat, but for its ends, whose triangles
// may reach out of the region.
static void add_bent_occluder(OcclusionCuller *culler, const View *view, const MeshRange *piece,
                              const Occluder *occluder) {
    WallStation stations[STRIPS + 1];
    int regions[STRIPS + 1][2];
    for (int i = 0; i <= STRIPS; i++) {
        vec3s middle = glms_vec3_muladds(occluder->across, 2.0f * i / STRIPS - 1, occluder->centre);
        stations[i] = (WallStation){glms_vec4(glms_vec3_sub(middle, occluder->up), 1),
                                    glms_vec4(glms_vec3_add(middle, occluder->up), 1)};
    }
    const EyeSpace *camera = culler->camera;
    camera->locate(camera->state, piece->transform, &piece->bounds, (vec4s *)stations,
                   (int *)regions, 2 * (STRIPS + 1));
    vec3s across = glms_mat4_mulv3(piece->transform, occluder->across, 0);
    vec3s up = glms_mat4_mulv3(piece->transform, occluder->up, 0);
    // Along a wall that is not upright, an edge's length tells little.
    float reach = up.x == 0 && up.z == 0 ? camera->longest_edge / hypotf(across.x, across.z) : 2;
    int margin = (int)ceilf(fminf(reach, 2) * STRIPS / 2), done = 0;
    for (int start = 0, end = 0; start <= STRIPS; start = end + 1) {
        int region = regions[start][0];
        for (end = start; end < STRIPS && regions[end][1] == region &&
                          regions[end + 1][0] == region && regions[end + 1][1] == region;)
            end++;
        int first = start ? start + margin : 0, last = end < STRIPS ? end - margin : STRIPS;
        if (region == BENT_REGION || first >= last)
            continue;
        if (done < first)
            add_curved_part(culler, view, &stations[done], &stations[first]);
        add_between(culler, view, glms_vec3(stations[first].foot), glms_vec3(stations[last].foot),
                    station_up(&stations[first]));
        done = last;
    }
    if (done < STRIPS)
        add_curved_part(culler, view, &stations[done], &stations[STRIPS]);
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
            if (culler->camera->locate)
                add_bent_occluder(culler, view, piece, occluder);
            continue;
        }
        vec3s centre = occluder_point(culler, piece, occluder, 0, 0);
        add_occluder(culler, view, centre,
                     glms_vec3_sub(occluder_point(culler, piece, occluder, 1, 0), centre),
                     glms_vec3_sub(occluder_point(culler, piece, occluder, 0, 1), centre));
    }
}

// Leaves what all of some columns have in common, and their neighbours too, since rounding may move
// a wall's end across a pixel's centre. A wall must not hide its own triangles.
static void gather_walls(OcclusionColumn *columns, int width) {
    for (int left = 0; left < width; left += WALL_COLUMNS) {
        OcclusionColumn common = {-INFINITY, INFINITY, 0};
        for (int x = MAX(left - 1, 0); x < MIN(left + WALL_COLUMNS + 1, width); x++)
            common = (OcclusionColumn){MAX(common.bottom, columns[x].bottom),
                                       MIN(common.top, columns[x].top),
                                       MAX(common.depth, columns[x].depth)};
        columns[left / WALL_COLUMNS] =
            (OcclusionColumn){common.bottom + 0.5f, common.top - 0.5f, 1.01f * common.depth};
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
    view->walls = culler->camera->locate && culler->geometry->spare_count ? culler->columns : NULL;
    if (view->walls)
        gather_walls(culler->columns, view->frame.width);
}
