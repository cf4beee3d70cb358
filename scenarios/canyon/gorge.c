#include "scenarios/canyon/gorge.h"

#include "scenarios/canyon/ground.h"
#include "scenarios/modelling/builder.h"

#include <math.h>

enum {
    SPARE_BENDS = 3, // beyond the route's end, so that the gorge is never seen to stop
    WATER = 0x3f8796,
    SHALLOWS = 0x6aa79f,
    SAND = 0xd9c49a,
    SCRUB = 0x7d8f4e,
};

static const float HALF_WIDTH = 170, DEPTH = 70, TURN_REACH = 32, BEHIND = 30;
static const float ROWS_A_COLUMN = 0.0048f; // for each metre of the gorge's length

// Bank, scree, cliff, ledge and so on up to the rim: the distance from the river, and the height.
static const vec2s PROFILE[] = {{{0, -2.5f}}, {{7, -0.8f}}, {{10, 0.7f}}, {{14, 1.8f}},
                                {{22, 8}},    {{25, 22}},   {{33, 26}},   {{36, 41}},
                                {{47, 46}},   {{51, 62}},   {{60, 66}},   {{120, 70}}};

static const uint32_t STRATA[] = {0x8f6a55, 0x9c6b4e, 0x7f5544, 0xb0623f, 0xc47a4c, 0xa3553a,
                                  0xd9a877, 0xc98452, 0xb5623d, 0xcf8a55, 0xa85a3c, 0xe3c193,
                                  0xd29a66, 0xbd7348, 0xe6cba0, 0xd7ab78, 0xe9d5ae, 0xcfae80};

static float lattice(uint64_t seed, int64_t x, int64_t y) {
    Random random = {seed + (uint64_t)x * 0x632be59bd9b4e019u + (uint64_t)y * 0xd1342543de82ef95u};
    return (float)(2 * random_unit(&random) - 1);
}

// Value noise from about -1 to 1: features of size 1, and each further octave half as large.
static float noise(uint64_t seed, float x, float y, int octaves) {
    float sum = 0, weight = 0.6f;
    for (int octave = 0; octave < octaves; octave++, seed++) {
        int64_t left = (int64_t)floorf(x), low = (int64_t)floorf(y);
        float across = glm_smooth(x - (float)left), up = glm_smooth(y - (float)low);
        sum += weight *
               glm_lerp(
                   glm_lerp(lattice(seed, left, low), lattice(seed, left + 1, low), across),
                   glm_lerp(lattice(seed, left, low + 1), lattice(seed, left + 1, low + 1), across),
                   up);
        // Turned as well, so that the lattices do not line up.
        float turned = 1.6f * x - 1.2f * y;
        y = 1.2f * x + 1.6f * y;
        x = turned;
        weight *= 0.52f;
    }
    return sum;
}

static float height_at(uint64_t seed, float x, float z, float from_river) {
    float wildness = glm_smoothstep(4, 45, from_river);
    float distance = from_river + (2 + 15 * wildness) * noise(seed, x / 34, z / 34, 5);
    const vec2s *below = PROFILE;
    while (below + 2 < PROFILE + G_N_ELEMENTS(PROFILE) && below[1].x < distance)
        below++;
    float share = glm_clamp_zo((distance - below->x) / (below[1].x - below->x));
    return glm_lerp(below->y, below[1].y, share) +
           2.5f * wildness * noise(seed + 16, x / 20, z / 20, 3);
}

static vec3s tint_rock(const void *data, vec3s point, vec3s normal) {
    uint64_t seed = *(const uint64_t *)data;
    float patches = noise(seed + 32, point.x / 7, point.z / 7, 3);
    vec3s colour = colour_ramp(STRATA, G_N_ELEMENTS(STRATA), (point.y + patches) / DEPTH);
    float level = glm_smoothstep(0.7f, 0.95f, normal.y);
    colour = glms_vec3_lerp(colour, colour_from_hex(SAND),
                            point.y < 2 ? 1 - glm_smoothstep(1, 2, point.y) : 0.35f * level);
    float green = glm_smoothstep(0.6f, 1.4f, point.y) *
                  glm_smoothstep(0, 0.35f, patches + (point.y < 5 ? 0.3f : -0.1f));
    colour = glms_vec3_lerp(colour, colour_from_hex(SCRUB), 0.85f * level * green);
    float beds = noise(seed + 36, point.y / 1.1f + patches, (point.x + point.z) / 60, 2);
    float grit = noise(seed + 40, point.x / 1.3f + point.y, point.z / 1.3f, 2);
    return glms_vec3_scale(colour, 1 + 0.08f * patches + 0.2f * (1 - level) * beds + 0.13f * grit);
}

static vec3s tint_water(const void *data, vec3s point, G_GNUC_UNUSED vec3s normal) {
    float ripple = noise(*(const uint64_t *)data + 48, point.x / 9, point.z / 5, 2);
    return colour_ramp((uint32_t[]){WATER, SHALLOWS}, 2, 0.3f + 0.45f * ripple);
}

// Each leg leans left or right by the toss of a coin, so a mirrored river is as likely as this one.
static void draw_corners(vec3s *corners, int count, Random *random) {
    corners[0] = XYZ(0, GORGE_EYE_HEIGHT, 0);
    for (int i = 1; i < count; i++) {
        double degrees = i == 1 ? 0 : random_between(random, 24, 44);
        vec2s heading = circle_point(degrees / 360 * (random_chance(random, 0.5) ? 1 : -1));
        float length = random_between(random, 75, 105);
        corners[i] = glms_vec3_add(corners[i - 1], XYZ(length * heading.y, 0, -length * heading.x));
    }
}

// Rows are straight, and slide along X to follow the river. Columns are closest beside it, where
// the viewer is.
static void shape_rows(Ground *ground, Ground *water, const Route *river, uint64_t seed) {
    for (int row = 0; row < ground->rows; row++) {
        float distance = glm_lerp(river->length, -BEHIND, (float)row / (ground->rows - 1));
        vec3s middle = route_point(river, distance);
        // Over a long chord, so that the walls do not pinch in at every bend.
        float slant = -direction_of(glms_vec3_sub(route_point(river, distance + 2 * TURN_REACH),
                                                  route_point(river, distance - 2 * TURN_REACH)))
                           .z;
        for (int column = 0; column < ground->columns; column++) {
            float share = 2.0f * column / (ground->columns - 1) - 1, square = share * share;
            float offset = HALF_WIDTH * share * (0.42f + 0.58f * square * square * square);
            float x = middle.x + offset,
                  height = height_at(seed, x, middle.z, fabsf(offset) * slant);
            ground->points[(size_t)row * ground->columns + column] = XYZ(x, height, middle.z);
        }
    }
    for (int row = 0; row < water->rows; row++) {
        vec3s middle =
            route_point(river, glm_lerp(river->length, -BEHIND, (float)row / (water->rows - 1)));
        for (int column = 0; column < water->columns; column++)
            water->points[row * water->columns + column] =
                XYZ(middle.x + 36.0f * column / (water->columns - 1) - 18, 0, middle.z);
    }
}

Route *gorge_add(Scene *scene, int bends, int triangles, Random *random) {
    int count = bends + 2 + SPARE_BENDS;
    g_autofree vec3s *corners = g_new(vec3s, count);
    draw_corners(corners, count, random);
    g_autoptr(Route) river = route_new(corners, count, TURN_REACH);
    uint64_t seed = random_bits(random);
    int across = MAX(8, (int)sqrtf(triangles / (2 * ROWS_A_COLUMN * river->length)));
    g_auto(Ground) ground = ground_new(across + 1, (triangles + 2 * across - 1) / (2 * across) + 1);
    g_auto(Ground) water = ground_new(9, (int)(river->length / 4));
    shape_rows(&ground, &water, river, seed);
    ground_add_tiles(scene, &ground, "ground", tint_rock, &seed);
    int first = scene->object_count;
    ground_add_tiles(scene, &water, "water", tint_water, &seed);
    for (int i = first; i < scene->object_count; i++)
        scene->objects[i].impenetrable_beyond = 0;
    return route_new(corners, bends + 2, TURN_REACH);
}
