#include "scenarios/surface/surface.h"

#include "scenarios/particles/particles.h"
#include "scenarios/surface/volume_surface.h"

// Beyond this slope of depth across the picture, a step is taken for an edge: a slant of 80
// degrees.
static const float STEEPEST = 5.7f;

SightLines sight_lines(const Scene *scene, Viewpoint viewpoint, bool parallel) {
    vec3s forward = viewpoint_forward(viewpoint);
    vec3s right = XYZ(cosf(viewpoint.yaw), 0, -sinf(viewpoint.yaw));
    float slope = tanf(optics_zoomed(scene->optics, viewpoint.zoom).field_of_view / 2);
    return (SightLines){viewpoint.position,
                        right,
                        glms_vec3_cross(right, forward),
                        forward,
                        slope,
                        parallel ? slope * glms_vec3_distance(viewpoint.position, scene->centre)
                                 : 0};
}

static float depth_of(const SightLines *lines, vec3s point) {
    return glms_vec3_dot(glms_vec3_sub(point, lines->eye), lines->forward);
}

float sight_side_at(const SightLines *lines, vec3s point) {
    return 2 * (lines->half_width ? lines->half_width : lines->slope * depth_of(lines, point));
}

vec2s sight_place(const SightLines *lines, vec3s point) {
    vec3s offset = glms_vec3_sub(point, lines->eye);
    float side = depth_of(lines, point) > 0 ? sight_side_at(lines, point) : NAN;
    return XY(0.5f + glms_vec3_dot(offset, lines->right) / side,
              0.5f - glms_vec3_dot(offset, lines->up) / side);
}

mat3s sight_axes(const SightLines *lines, vec3s point) {
    vec3s back = lines->half_width ? glms_vec3_negate(lines->forward)
                                   : direction_of(glms_vec3_sub(lines->eye, point));
    vec3s right = direction_of(glms_vec3_cross(lines->up, back));
    return (mat3s){.col = {right, glms_vec3_cross(back, right), back}};
}

typedef struct {
    vec3s origin, direction;
} SightRay;

// Rays through the middles of a grid's cells. Each primitive is tried against those that its
// outline may cover.
typedef struct {
    const SightLines *lines;
    vec2s corner;
    float pitch;
    int side;
    SurfacePoint *points;
    SightRay *rays;
} RayGrid;

typedef struct {
    int left, top, right, bottom; // all inclusive
} CellRange;

static CellRange cells_between(const RayGrid *grid, vec2s low, vec2s high) {
    const float slack = 1e-5f;
    float side = (float)grid->side;
    low = glms_vec2_divs(glms_vec2_sub(glms_vec2_subs(low, slack), grid->corner), grid->pitch);
    high = glms_vec2_divs(glms_vec2_sub(glms_vec2_adds(high, slack), grid->corner), grid->pitch);
    return (CellRange){(int)ceilf(glm_clamp(low.x - 0.5f, 0, side)),
                       (int)ceilf(glm_clamp(low.y - 0.5f, 0, side)),
                       (int)floorf(glm_clamp(high.x - 0.5f, -1, side - 1)),
                       (int)floorf(glm_clamp(high.y - 0.5f, -1, side - 1))};
}

static CellRange triangle_cells(const RayGrid *grid, vec2s a, vec2s b, vec2s c) {
    int behind = !!isnan(a.x) + !!isnan(b.x) + !!isnan(c.x);
    if (behind)
        return (CellRange){0, 0, grid->side - 1, behind == 3 ? -1 : grid->side - 1};
    return cells_between(grid, glms_vec2_minv(a, glms_vec2_minv(b, c)),
                         glms_vec2_maxv(a, glms_vec2_maxv(b, c)));
}

static void intersect_triangle(RayGrid *grid, int cell, const SceneObject *object, int id,
                               const vec3s *world, const uint32_t *corners) {
    SightRay ray = grid->rays[cell];
    vec3s a = world[corners[0]], b = world[corners[1]], c = world[corners[2]];
    vec2s weights;
    float distance = triangle_hit(a, b, c, ray.origin, ray.direction, &weights);
    if (distance >= grid->points[cell].distance)
        return;
    vec3s face = direction_of(glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a)));
    bool from_behind = glms_vec3_dot(face, ray.direction) > 0;
    if (from_behind && !object->mesh->two_sided) // which is not drawn
        return;
    vec3s normal = ORIGIN;
    float shares[] = {1 - weights.x - weights.y, weights.x, weights.y};
    for (int i = 0; i < 3; i++)
        normal = glms_vec3_muladds(
            place_normal(object->transform, object->mesh->vertices[corners[i]].normal), shares[i],
            normal);
    normal = glms_vec3_norm2(normal) > 0 ? direction_of(normal) : face;
    // By the face, since near an outline a smooth normal may itself point a little away.
    if ((glms_vec3_dot(normal, face) < 0) != from_behind)
        normal = glms_vec3_negate(normal);
    grid->points[cell] = (SurfacePoint){distance, .normal = normal, id, -1};
}

// By its box, which spares a single ray nearly all of a scene.
static bool may_intersect(const RayGrid *grid, const SceneObject *object) {
    vec2s low = XY(INFINITY, INFINITY), high = XY(-INFINITY, -INFINITY);
    for (int i = 0; i < 8; i++) {
        vec3s corner = box_corner(object->mesh->bounds, i);
        vec2s place = sight_place(grid->lines, place_point(object->transform, corner));
        if (isnan(place.x))
            return true;
        low = glms_vec2_minv(low, place);
        high = glms_vec2_maxv(high, place);
    }
    CellRange range = cells_between(grid, low, high);
    return range.left <= range.right && range.top <= range.bottom;
}

// Whether the picture shows a triangle clockwise by more than rounding could.
static bool faces_away(vec2s a, vec2s b, vec2s c) {
    vec2s first = glms_vec2_sub(b, a), second = glms_vec2_sub(c, a);
    return glms_vec2_cross(first, second) >
           1e-6f * (fabsf(first.x) + fabsf(first.y) + fabsf(second.x) + fabsf(second.y));
}

static void intersect_object(RayGrid *grid, const SceneObject *object, int id) {
    const Mesh *mesh = object->mesh;
    g_autofree vec3s *world = g_new0(vec3s, mesh->vertex_count);
    g_autofree vec2s *places = g_new0(vec2s, mesh->vertex_count);
    for (int i = 0; i < mesh->vertex_count; i++) {
        world[i] = place_point(object->transform, mesh->vertices[i].position);
        places[i] = sight_place(grid->lines, world[i]);
    }
    for (int i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * (size_t)i;
        if (!mesh->two_sided &&
            faces_away(places[corners[0]], places[corners[1]], places[corners[2]]))
            continue;
        CellRange range =
            triangle_cells(grid, places[corners[0]], places[corners[1]], places[corners[2]]);
        for (int y = range.top; y <= range.bottom; y++)
            for (int x = range.left; x <= range.right; x++)
                intersect_triangle(grid, y * grid->side + x, object, id, world, corners);
    }
}

static void intersect_sphere(RayGrid *grid, vec4s sphere, int id) {
    vec3s centre = glms_vec3(sphere);
    if (depth_of(grid->lines, centre) <= sphere.w)
        return;
    vec2s place = sight_place(grid->lines, centre);
    // Off the axis its outline is an ellipse, which is wider.
    vec3s front = glms_vec3_muladds(grid->lines->forward, -sphere.w, centre);
    float reach = sphere.w / sight_side_at(grid->lines, front) * (1 + grid->lines->slope);
    CellRange range =
        cells_between(grid, glms_vec2_subs(place, reach), glms_vec2_adds(place, reach));
    for (int y = range.top; y <= range.bottom; y++)
        for (int x = range.left; x <= range.right; x++) {
            int cell = y * grid->side + x;
            SightRay ray = grid->rays[cell];
            vec3s offset = glms_vec3_sub(ray.origin, centre);
            float along = -glms_vec3_dot(offset, ray.direction);
            vec3s closest = glms_vec3_muladds(ray.direction, along, offset);
            float inside = sphere.w * sphere.w - glms_vec3_norm2(closest);
            if (inside < 0 || along - sqrtf(inside) >= grid->points[cell].distance)
                continue;
            vec3s normal = glms_vec3_muladds(ray.direction, -sqrtf(inside), closest);
            grid->points[cell] =
                (SurfacePoint){along - sqrtf(inside), .normal = direction_of(normal), -1, id};
        }
}

static SightRay ray_through(const SightLines *lines, vec2s place) {
    vec3s aside = glms_vec3_muladds(lines->up, 1 - 2 * place.y,
                                    glms_vec3_scale(lines->right, 2 * place.x - 1));
    if (lines->half_width)
        return (SightRay){glms_vec3_muladds(aside, lines->half_width, lines->eye), lines->forward};
    return (SightRay){lines->eye,
                      direction_of(glms_vec3_muladds(aside, lines->slope, lines->forward))};
}

static void cast(RayGrid grid, const Scene *scene) {
    int count = grid.side * grid.side;
    g_autofree SightRay *rays = g_new0(SightRay, count);
    grid.rays = rays;
    VolumeProbe probe = scene_volume(scene) ? volume_probe(scene_volume(scene)) : (VolumeProbe){0};
    for (int cell = 0; cell < count; cell++) {
        int row = cell / grid.side;
        vec2s middle = XY(cell % grid.side + 0.5f, row + 0.5f);
        rays[cell] = ray_through(grid.lines, glms_vec2_muladds(middle, grid.pitch, grid.corner));
        grid.points[cell] = (SurfacePoint){INFINITY, .object = -1, .particle = -1};
        if (probe.volume)
            grid.points[cell].distance = volume_surface(
                &probe, rays[cell].origin, rays[cell].direction, &grid.points[cell].normal);
    }
    for (int id = 0; id < scene->object_count; id++)
        if (may_intersect(&grid, &scene->objects[id]))
            intersect_object(&grid, &scene->objects[id], id);
    const ParticleSeries *series = scene_particles(scene);
    for (int id = 0; series && id < series->shown[0]->count; id++)
        intersect_sphere(&grid, series->shown[0]->spheres[id], id);
    for (int cell = 0; cell < count; cell++)
        if (isfinite(grid.points[cell].distance))
            grid.points[cell].point = glms_vec3_muladds(
                rays[cell].direction, grid.points[cell].distance, rays[cell].origin);
}

SurfacePoint surface_at(const Scene *scene, const SightLines *lines, vec2s place) {
    SurfacePoint point = {0};
    cast((RayGrid){lines, glms_vec2_subs(place, 0.5f), 1, 1, &point}, scene);
    return point;
}

SurfaceMap *surface_map_new(const Scene *scene, const SightLines *lines, int side) {
    SurfaceMap *map = g_malloc0(sizeof *map + (size_t)side * side * sizeof *map->points);
    map->side = side;
    cast((RayGrid){lines, XY(0, 0), 1.0f / side, side, map->points}, scene);
    return map;
}

vec2s surface_map_place(const SurfaceMap *map, int cell) {
    int row = cell / map->side;
    return XY((cell % map->side + 0.5f) / map->side, (row + 0.5f) / map->side);
}

int surface_map_cell(const SurfaceMap *map, vec2s place) {
    if (!(place.x >= 0 && place.x < 1 && place.y >= 0 && place.y < 1))
        return -1;
    return (int)(place.y * map->side) * map->side + (int)(place.x * map->side);
}

bool surface_map_unbroken(const SurfaceMap *map, const SightLines *lines, int cell, int reach) {
    const SurfacePoint *middle = &map->points[cell];
    int column = cell % map->side, row = cell / map->side;
    if (isinf(middle->distance) || MIN(column, row) < reach ||
        MAX(column, row) >= map->side - reach)
        return false;
    float step = STEEPEST * sight_side_at(lines, middle->point) / map->side;
    for (int y = -reach; y <= reach; y++)
        for (int x = -reach; x <= reach; x++) {
            const SurfacePoint *other = middle + y * map->side + x;
            // Against its neighbour towards the middle.
            const SurfacePoint *inner = other - ((y > 0) - (y < 0)) * map->side - (x > 0) + (x < 0);
            if (other->object != middle->object || other->particle != middle->particle ||
                !(fabsf(other->distance - inner->distance) <= step))
                return false;
        }
    return true;
}

float surface_map_width(const SurfaceMap *map, const SightLines *lines, int cell) {
    const int directions = 8;
    float step = STEEPEST * sight_side_at(lines, map->points[cell].point) / map->side;
    int least = map->side / 8;
    for (int i = 0; i < directions; i++) {
        vec2s way = glms_vec2_divs(circle_point(0.5 * i / directions), map->side);
        int width = 1;
        for (int sign = -1; sign <= 1; sign += 2)
            for (int k = 1, last = cell; width < least; k++, width++) {
                int next = surface_map_cell(
                    map, glms_vec2_muladds(way, sign * k, surface_map_place(map, cell)));
                if (next < 0 ||
                    !(fabsf(map->points[next].distance - map->points[last].distance) <= step))
                    break;
                last = next;
            }
        least = width;
    }
    return (float)least / map->side;
}

bool surface_is_subject(const Scene *scene, const SurfacePoint *point) {
    return isfinite(point->distance) && glms_vec3_norm2(point->normal) > 0 &&
           (point->object < 0 || !scene->objects[point->object].backdrop);
}
