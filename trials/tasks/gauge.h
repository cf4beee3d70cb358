// The gauge figure: a disc with a pin, which the participant lays flat on a surface.
//
// Normals are in the axes of the place's line of sight: x to the right, y up and z towards the
// viewer. An attitude is a vector whose length is the slant and whose direction is the tilt, in
// degrees, so that the frontal one is no special case.
#pragma once

#include "scenarios/image/raster.h"
#include "scenarios/surface/surface.h"
#include "trials/tasks/task.h"

#define STEEPEST_GAUGE 89.0f

// The `details` of its question. A reply's values are the attitude.
typedef struct {
    const Raster *raster; // or else a 3D scene, which has the next two
    SightLines lines;
    mat3s axes;
    vec3s point; // of the world, or a picture's pixel
    vec2s place; // as shares of the picture, or of the view's square
    int number;  // of a sampled place; otherwise 0
    vec2s start;
    vec3s normal; // zero if it is not known
    float size;   // gauge.size
} Gauge;

extern const Setting gauge_settings[];

vec3s attitude_normal(vec2s attitude);
vec2s normal_attitude(vec3s normal);

bool gauge_set_up(Trial *trial, GError **error);
char *gauge_store(const Question *question, const Reply *reply);
void gauge_score(const Question *question, const Reply *reply, const char *truth, Score *score);
const char *gauge_remark(Trial *trial, const Reply *reply, const Score *score);
Reply gauge_simulate(const Trial *trial, Observer *observer);
