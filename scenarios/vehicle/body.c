// The shell is lofted: cross-sections stand at stations from tail to nose, and each runs from the
// sill up the door and the side window, round the roof's edge and over to the middle.
#include "scenarios/vehicle/body.h"

#include "scenarios/modelling/primitives.h"

enum {
    STATIONS = 220,
    // The rows at which the stretches of a half section end.
    WAIST = 12,
    EAVES = 17,
    ROOF_EDGE = 23,
    RIDGE = 33,
    // Stripes run along these rows and the waist, as landmarks that a technique can preserve.
    DOOR_STRIPE = 6,
    ROOF_STRIPE = 28,
};

enum {
    STRIPE = 0xf7f7f2,
    TRIM = 0x23262b,
    GLASS = 0x3c5a70,
    HEADLIGHT = 0xfffbe0,
    TAIL_LIGHT = 0x4a4f57, // smoked, because a task asks about "the red part"
};

static const float HALF_LENGTH = 2.2f, HALF_WIDTH = 0.9f, SILL = 0.2f, ARCH_RADIUS = 0.4f;

// Side views, as (z, height) from tail to nose.
static const vec2s waist_line[] = {
    {{-2.4f, 0.88f}}, {{-1.6f, 0.95f}}, {{0.9f, 0.9f}}, {{1.8f, 0.8f}}, {{2.4f, 0.66f}}};
static const vec2s cabin_line[] = {{{-2.4f, 0.01f}},  {{-1.72f, 0.01f}}, {{-1, 0.39f}},
                                   {{-0.35f, 0.44f}}, {{0.25f, 0.41f}},  {{1, 0.01f}},
                                   {{2.4f, 0.01f}}};

// They keep the arches from showing the inside.
static const Primitive wheel_wells[] = {
    {BLOCK, TRIM, CORNERS, {0.635f, 0.49f, AXLE_DISTANCE}, {0.01f, 0.54f, 0.84f}},
    {BLOCK,
     TRIM,
     CORNERS,
     {0.74f, 0.49f, AXLE_DISTANCE - 0.42f},
     {0.21f, 0.54f, 0.01f},
     COPIES(2, 0, 0, 0.84f)},
    {BLOCK, TRIM, CORNERS, {0.74f, 0.76f, AXLE_DISTANCE}, {0.21f, 0.01f, 0.84f}},
    {0}};

// The line's mean height about z, which rounds its corners.
static float height_at(const vec2s *line, float z) {
    enum {
        REACH = 12
    };
    float sum = 0;
    for (int i = -REACH; i <= REACH; i++) {
        float at = z + 0.01f * i;
        const vec2s *end = line + 1;
        while (end->x < at)
            end++;
        sum += glm_lerp(end[-1].y, end->y, (at - end[-1].x) / (end->x - end[-1].x));
    }
    return sum / (2 * REACH + 1);
}

static float lower_edge(float z) {
    float from_axle = fabsf(z) - AXLE_DISTANCE;
    float rise = ARCH_RADIUS * ARCH_RADIUS - from_axle * from_axle;
    return rise > 0 ? AXLE_HEIGHT + sqrtf(rise) : SILL + fmaxf(0, from_axle) * 0.1f;
}

static float door_width(float y) {
    return HALF_WIDTH - 0.4f * (y - 0.58f) * (y - 0.58f);
}

static vec2s section_point(float z, int row) {
    float waist = height_at(waist_line, z), cabin = height_at(cabin_line, z);
    if (row <= WAIST) {
        // Rows keep their height and bunch up over a wheel arch, so that trim runs level.
        float y = fmaxf(glm_lerp(SILL, waist, (float)row / WAIST), lower_edge(z));
        return XY(door_width(y), y);
    }
    vec2s base = XY(door_width(waist), waist);
    vec2s eaves = XY(base.x - 0.4f * cabin, waist + cabin);
    if (row <= EAVES)
        return glms_vec2_lerp(base, eaves, (float)(row - WAIST) / (EAVES - WAIST));
    vec2s bend = XY(eaves.x - 0.025f, eaves.y + 0.06f),
          edge = XY(eaves.x - 0.11f, eaves.y + 0.072f);
    if (row <= ROOF_EDGE) {
        float t = (float)(row - EAVES) / (ROOF_EDGE - EAVES);
        return glms_vec2_lerp(glms_vec2_lerp(eaves, bend, t), glms_vec2_lerp(bend, edge, t), t);
    }
    float across = (float)(RIDGE - row) / (RIDGE - ROOF_EDGE);
    return XY(edge.x * across, edge.y + 0.04f * (1 - across * across));
}

// Stations crowd at the ends, where a superellipse closes the plan.
static vec3s surface_point(int station, int row) {
    float along = -circle_point(0.5 * station / STATIONS).x, z = along * HALF_LENGTH;
    float fourth = along * along * along * along;
    float taper = sqrtf(sqrtf(1 - fourth * fourth * fourth));
    vec2s point = section_point(z, row);
    float waist = height_at(waist_line, z);
    if (row > WAIST)
        point.y = waist + (point.y - waist) * taper;
    return XYZ(point.x * taper, point.y, z);
}

static vec3s surface_normal(int station, int row) {
    vec3s here = surface_point(station, row);
    if (station % STATIONS == 0)
        return XYZ(0, row > WAIST, here.z);
    vec3s along = glms_vec3_sub(surface_point(station + 1, row), surface_point(station - 1, row));
    vec3s up = glms_vec3_sub(surface_point(station, MIN(row + 1, RIDGE)),
                             surface_point(station, MAX(row - 1, 0)));
    if (row < WAIST) { // rows bunch at the arches, so take the door's own slope
        up = XYZ(door_width(here.y + 0.01f) - door_width(here.y - 0.01f), 0.02f, 0);
        along = glms_vec3_sub(surface_point(station + 1, WAIST), surface_point(station - 1, WAIST));
    }
    vec3s normal = glms_vec3_cross(up, along);
    return row == RIDGE ? XYZ(0, normal.y, normal.z) : normal;
}

static bool within(float value, float low, float high) {
    return value > low && value < high;
}

// Of the patch that starts at this point and row.
static uint32_t patch_colour(vec3s point, int row) {
    float z = point.z;
    uint32_t paint =
        row == DOOR_STRIPE || row == WAIST - 1 || row == ROOF_STRIPE || row == ROOF_STRIPE + 1
            ? STRIPE
            : BODY_PAINT;
    if (row >= ROOF_EDGE)
        return within(z, 0.27f, 0.95f) || within(z, -1.62f, -1.04f) ? GLASS : paint;
    if (row >= WAIST && row < EAVES && within(z, -1.36f, 0.9f))
        return within(z, -0.37f, -0.28f) ? TRIM : GLASS;
    bool lamp = row >= 9 && row < 11 && fabsf(z) > 2 && point.x > 0.42f;
    if (lamp)
        return z > 0 ? HEADLIGHT : TAIL_LIGHT;
    bool grille = z > 2 && ((row >= 8 && row < 11 && point.x < 0.38f) ||
                            (row >= 4 && row < 6 && point.x < 0.6f));
    return grille || row < (fabsf(z) > 1.8f ? 3 : 1) ? TRIM : paint;
}

typedef struct {
    vec3s position, normal;
} ShellPoint;

// A strip along the car between two rows, as runs of one colour that share their vertices.
static void add_strip(Builder *paintwork, Builder *windows, const ShellPoint *lower, int row) {
    for (int start = 0, end = 1; start < STATIONS; start = end++) {
        uint32_t colour = patch_colour(lower[start].position, row);
        while (end < STATIONS && patch_colour(lower[end].position, row) == colour)
            end++;
        Builder *builder = colour == GLASS ? windows : paintwork;
        builder->colour = colour;
        for (const ShellPoint *line = lower; line <= lower + STATIONS + 1; line += STATIONS + 1)
            for (int station = end; station >= start; station--)
                builder_vertex(builder, line[station].position, line[station].normal);
        builder_grid(builder, 2, end - start + 1);
    }
}

Body body_build(void) {
    g_autofree ShellPoint *points = g_new(ShellPoint, (RIDGE + 1) * (STATIONS + 1));
    for (int row = 0; row <= RIDGE; row++)
        for (int station = 0; station <= STATIONS; station++)
            points[row * (STATIONS + 1) + station] =
                (ShellPoint){surface_point(station, row), surface_normal(station, row)};
    Builder paintwork = builder_start(0), windows = builder_start(0);
    primitives_add(&paintwork, wheel_wells);
    for (int side = -1; side <= 1; side += 2) {
        paintwork.placement.m00 = windows.placement.m00 = side;
        for (int row = 0; row < RIDGE; row++)
            add_strip(&paintwork, &windows, points + row * (STATIONS + 1), row);
    }
    Body body = {.paintwork = builder_finish(&paintwork), .windows = builder_finish(&windows)};
    body.paintwork->two_sided = body.windows->two_sided = true;
    return body;
}
