#include "scenarios/canyon/terrain.h"

#include "scenarios/canyon/ground.h"
#include "scenarios/modelling/builder.h"

#include <math.h>

static float level_range(const HeightMap *map) {
    return map->high > map->low ? map->high - map->low : 1;
}

enum {
    LEGS = 10,   // of the route
    LANES = 48,  // places across the map that a corner can take
    PROBES = 16, // of the ground under a leg
    ROCK = 0x8a7b6e
};

// From the lowest ground to the highest.
static const uint32_t ALTITUDES[] = {0x4c7a4a, 0x7c9a58, 0xb3ac72, 0xb08f68,
                                     0xa39488, 0xd8d4d0, 0xfafafa};

static vec2s extent_of(const Terrain *terrain) {
    return XY((terrain->map->width - 1) * terrain->cell,
              (terrain->map->height - 1) * terrain->cell);
}

float terrain_height(const Terrain *terrain, float x, float z) {
    float across = terrain->map->width - 1, down = terrain->map->height - 1;
    return terrain->scale * height_map_level(terrain->map,
                                             glm_clamp(x / terrain->cell + across / 2, 0, across),
                                             glm_clamp(z / terrain->cell + down / 2, 0, down));
}

static vec3s tint(const void *data, vec3s point, vec3s normal) {
    const Terrain *terrain = data;
    float share = (point.y / terrain->scale - terrain->map->low) / level_range(terrain->map);
    return glms_vec3_lerp(colour_ramp(ALTITUDES, G_N_ELEMENTS(ALTITUDES), share),
                          colour_from_hex(ROCK),
                          0.7f - 0.7f * glm_smoothstep(0.7f, 0.92f, normal.y));
}

void terrain_add(Scene *scene, const Terrain *terrain, int triangles) {
    int across = terrain->map->width - 1, down = terrain->map->height - 1;
    int columns =
        triangles ? CLAMP((int)sqrt(triangles / 2.0 * across / down), 1, triangles / 2) : across;
    int rows = triangles ? (triangles + 2 * columns - 1) / (2 * columns) : down;
    g_auto(Ground) ground = ground_new(columns + 1, rows + 1);
    vec3s *point = ground.points;
    for (int row = 0; row <= rows; row++)
        for (int column = 0; column <= columns; column++) {
            float x = (float)((double)column * across / columns),
                  y = (float)((double)row * down / rows);
            *point++ = XYZ((x - across / 2.0f) * terrain->cell,
                           terrain->scale * height_map_level(terrain->map, x, y),
                           (y - down / 2.0f) * terrain->cell);
        }
    ground_add_tiles(scene, &ground, "ground", tint, terrain);
}

// It keeps a tenth of the map on every side, so that there is always land to see.
static vec3s corner_at(const Terrain *terrain, int leg, int lane) {
    vec2s extent = extent_of(terrain);
    return XYZ(extent.x * (0.8f * lane / (LANES - 1) - 0.4f), 0,
               extent.y * (0.45f - 0.8f * leg / LEGS));
}

// Long legs and high ground both cost.
static float leg_cost(const Terrain *terrain, vec3s from, vec3s to) {
    float low = terrain->map->low * terrain->scale;
    float relief = level_range(terrain->map) * terrain->scale, sum = 0;
    for (int i = 0; i < PROBES; i++) {
        vec3s place = glms_vec3_lerp(from, to, (i + 0.5f) / PROBES);
        sum += 0.02f + (terrain_height(terrain, place.x, place.z) - low) / relief;
    }
    return sum * glms_vec3_distance(from, to);
}

static void find_low_way(const Terrain *terrain, vec3s corners[LEGS + 1]) {
    float costs[LEGS + 1][LANES] = {0};
    int came_from[LEGS + 1][LANES] = {0}, lane = 0;
    for (int leg = 1; leg <= LEGS; leg++)
        for (int to = 0; to < LANES; to++) {
            costs[leg][to] = INFINITY;
            for (int from = 0; from < LANES; from++) {
                vec3s start = corner_at(terrain, leg - 1, from), end = corner_at(terrain, leg, to);
                float cost = costs[leg - 1][from] + leg_cost(terrain, start, end);
                if (fabsf(end.x - start.x) <= start.z - end.z && cost < costs[leg][to]) {
                    costs[leg][to] = cost;
                    came_from[leg][to] = from;
                }
            }
        }
    for (int other = 1; other < LANES; other++)
        lane = costs[LEGS][other] < costs[LEGS][lane] ? other : lane;
    for (int leg = LEGS; leg >= 0; lane = came_from[leg--][lane])
        corners[leg] = corner_at(terrain, leg, lane);
}

// A point of the route is a blend of the corners around it. With each of them above all the ground
// under its own stretch, so is the route.
Route *terrain_route(const Terrain *terrain, float clearance) {
    vec3s corners[LEGS + 1];
    find_low_way(terrain, corners);
    g_autoptr(Route) flat = route_new(corners, LEGS + 1, INFINITY);
    for (int i = 0; i <= LEGS; i++) {
        float from = flat->corners[MAX(i - 1, 0)].enter, to = flat->corners[MIN(i + 1, LEGS)].leave;
        int probes = PROBES + (int)(2 * (to - from) / terrain->cell);
        for (int probe = 0; probe <= probes; probe++) {
            vec3s place = route_point(flat, glm_lerp(from, to, (float)probe / probes));
            corners[i].y =
                fmaxf(corners[i].y, terrain_height(terrain, place.x, place.z) + clearance);
        }
    }
    return route_new(corners, LEGS + 1, INFINITY);
}
