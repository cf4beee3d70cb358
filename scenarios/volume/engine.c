#include "scenarios/volume/block.h"

#include <math.h>

enum {
    AIR = 0,
    ALLOY = 140,
    STEEL = 255,
    CYLINDERS = 4
};

// Lengths are in samples of the 256 x 256 x 110 block, from its middle.
static const float FULL_SIDE = 256, FULL_WIDTH = 110;
static const float PITCH = 50, BORE = 19, CRANK_HEIGHT = -62, THROW = 19, ROD_LENGTH = 74,
                   DECK = 56;
static const float BLUR = 2.5f; // samples over which one material gives way to another

// A box with round edges, or a cylinder from `a` to `b`.
typedef struct {
    bool rod;
    vec3s a, b; // of a box: the middle, and half of the size
    float radius;
} Solid;

static float distance_outside(const Solid *solid, vec3s axis, float length, vec3s point) {
    vec3s offset = glms_vec3_sub(point, solid->a);
    if (solid->rod) {
        float along = glms_vec3_dot(offset, axis);
        float aside = sqrtf(glm_max(glms_vec3_norm2(offset) - along * along, 0));
        return glm_max(aside - solid->radius, glm_max(-along, along - length));
    }
    vec3s beyond = glms_vec3_adds(glms_vec3_sub(glms_vec3_abs(offset), solid->b), solid->radius);
    return glms_vec3_norm(glms_vec3_maxv(beyond, ORIGIN)) + glm_min(glms_vec3_max(beyond), 0) -
           solid->radius;
}

// Replaces whatever was there, so air carves.
static void fill_solid(Volume *volume, Solid solid, float density) {
    float scale = FULL_SIDE / volume->size[0], length = glms_vec3_distance(solid.a, solid.b);
    vec3s axis = direction_of(glms_vec3_sub(solid.b, solid.a));
    int from[3], to[3];
    for (int k = 0; k < 3; k++) {
        float a = solid.a.raw[k], b = solid.b.raw[k];
        float reach = solid.radius * sqrtf(glm_max(1 - axis.raw[k] * axis.raw[k], 0));
        float low = solid.rod ? MIN(a, b) - reach : a - b,
              high = solid.rod ? MAX(a, b) + reach : a + b;
        from[k] = MAX((int)(low / scale + volume->size[k] / 2.0f - BLUR), 0);
        to[k] = MIN((int)(high / scale + volume->size[k] / 2.0f + BLUR), volume->size[k]);
    }
    vec3s first = XYZ((1 - volume->size[0]) / 2.0f, (1 - volume->size[1]) / 2.0f,
                      (1 - volume->size[2]) / 2.0f);
    for (int z = from[2]; z < to[2]; z++)
        for (int y = from[1]; y < to[1]; y++) {
            float *row = volume->samples + ((size_t)z * volume->size[1] + y) * volume->size[0];
            for (int x = from[0]; x < to[0]; x++) {
                vec3s point = glms_vec3_scale(glms_vec3_add(first, XYZ(x, y, z)), scale);
                float cover = glm_clamp_zo(0.5f - distance_outside(&solid, axis, length, point) /
                                                      (BLUR * scale));
                row[x] += (density - row[x]) * cover * cover * (3 - 2 * cover);
            }
        }
}

static void box(Volume *volume, float density, vec3s middle, vec3s half, float radius) {
    fill_solid(volume, (Solid){false, middle, half, radius}, density);
}

static void rod(Volume *volume, float density, vec3s from, vec3s to, float radius) {
    fill_solid(volume, (Solid){true, from, to, radius}, density);
}

// A cylinder along the engine.
static void axle(Volume *volume, float density, vec3s middle, float half_length, float radius) {
    vec3s half = XYZ(half_length, 0, 0);
    rod(volume, density, glms_vec3_sub(middle, half), glms_vec3_add(middle, half), radius);
}

static float cylinder_place(float index) {
    return (index - (CYLINDERS - 1) / 2.0f) * PITCH;
}

static void cast_block(Volume *volume) {
    box(volume, ALLOY, XYZ(0, 10, 0), XYZ(106, DECK - 10, 30), 8);
    box(volume, ALLOY, XYZ(0, -62, 0), XYZ(106, 44, 44), 16);
    box(volume, ALLOY, XYZ(0, -78, 0), XYZ(110, 3.5f, 51), 3);
    box(volume, ALLOY, XYZ(0, DECK + 17, 0), XYZ(108, 18, 35), 5);
    box(volume, ALLOY, XYZ(0, DECK + 44, 0), XYZ(102, 16, 29), 12);
    for (int i = 0; i <= CYLINDERS; i++)
        box(volume, ALLOY, XYZ(cylinder_place(i - 0.5f), 8, 0), XYZ(3, 46, 37), 2.5f);
    for (int i = 0; i < CYLINDERS; i++) {
        float x = cylinder_place(i);
        rod(volume, ALLOY, XYZ(x, DECK + 17, -49), XYZ(x, DECK + 17, 49), 12);
        rod(volume, AIR, XYZ(x, DECK + 17, -52), XYZ(x, DECK + 17, 52), 7.5f);
        box(volume, AIR, XYZ(x, -62, 0), XYZ(PITCH / 2 - 4, 38, 38), 12);
        rod(volume, AIR, XYZ(x, -30, 0), XYZ(x, DECK + 2, 0), BORE + 2);
    }
}

static void fit_cylinder(Volume *volume, float x, double crank) {
    vec2s turn = circle_point(crank);
    vec3s pin = XYZ(x, CRANK_HEIGHT + THROW * turn.x, THROW * turn.y);
    float piston = pin.y + sqrtf(ROD_LENGTH * ROD_LENGTH - pin.z * pin.z);
    rod(volume, STEEL, XYZ(x, piston - 9, 0), XYZ(x, piston + 19, 0), BORE - 1);
    for (int groove = 0; groove < 2; groove++) {
        float y = piston + 6 + 6 * groove;
        rod(volume, AIR, XYZ(x, y, 0), XYZ(x, y + 2.5f, 0), BORE + 1);
        rod(volume, STEEL, XYZ(x, y - 3, 0), XYZ(x, y + 5, 0), BORE - 4);
    }
    rod(volume, STEEL, pin, XYZ(x, piston, 0), 5);
    axle(volume, STEEL, pin, 5, 12);
    axle(volume, STEEL, pin, 14, 7);
    for (int side = -1; side <= 1; side += 2) {
        float web = x + 13.5f * side, valve = 9.0f * side;
        axle(volume, STEEL, XYZ(web, pin.y, pin.z), 3.5f, 12);
        axle(volume, STEEL, XYZ(web, CRANK_HEIGHT - 7 * turn.x, -7 * turn.y), 3.5f, 23);
        rod(volume, STEEL, XYZ(x, DECK + 2, valve), XYZ(x, DECK + 6, valve), 7.5f);
        rod(volume, STEEL, XYZ(x, DECK + 4, valve), XYZ(x, DECK + 42, 1.5f * valve), 2.5f);
        axle(volume, STEEL, XYZ(x, DECK + 44 + 2 * turn.x * side, 1.5f * valve), 4, 8);
    }
}

static void fit_shafts(Volume *volume) {
    for (int i = 0; i <= CYLINDERS; i++) {
        float x = cylinder_place(i - 0.5f);
        axle(volume, STEEL, XYZ(x, CRANK_HEIGHT, 0), i % CYLINDERS ? 11 : 15, 9);
        for (int side = -1; side <= 1; side += 2)
            rod(volume, STEEL, XYZ(x, -84, 47 * side), XYZ(x, -71, 47 * side), 3.2f);
    }
    axle(volume, STEEL, XYZ(118, CRANK_HEIGHT, 0), 4, 46);
    axle(volume, STEEL, XYZ(-117, CRANK_HEIGHT, 0), 5, 20);
    for (int hole = 0; hole < 6; hole++) {
        vec2s place = glms_vec2_scale(circle_point(hole / 6.0), 28);
        axle(volume, AIR, XYZ(118, CRANK_HEIGHT + place.x, place.y), 7, 8);
    }
    for (int side = -1; side <= 1; side += 2) {
        axle(volume, STEEL, XYZ(-8, DECK + 44, 13.5f * side), 104, 4);
        axle(volume, STEEL, XYZ(-115, DECK + 44, 13.5f * side), 4, 12.5f);
    }
}

Volume *engine_generate(int side, double crank) {
    Volume *volume = volume_new((int[]){side, side, (int)ceilf(side * FULL_WIDTH / FULL_SIDE)});
    for (int axis = 0; axis < 3; axis++)
        volume->axes[axis].raw[axis] = FULL_SIDE / side;
    cast_block(volume);
    for (int i = 0; i < CYLINDERS; i++)
        fit_cylinder(volume, cylinder_place(i), crank + (i % 3 ? 0.5 : 0));
    fit_shafts(volume);
    volume_measure(volume);
    return volume;
}
