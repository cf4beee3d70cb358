#include "shaders/software/shadow_cover.h"

enum {
    LEAST_TEXELS = 16 // in a triangle that is worth the search
};
// By which the driver's interpolation may differ from ours, in texels and in depth.
static const float TEXEL_DOUBT = 1 / 32.0f, DEPTH_DOUBT = 1e-6f;

// The columns of the row at `y` whose centres lie within `reach` of the triangle along both axes,
// and a few more at its corners. It winds anticlockwise.
static vec2s row_span(const vec3s corners[3], float y, float reach, vec2s span) {
    for (int k = 0; k < 3; k++) {
        vec3s from = corners[k], edge = glms_vec3_sub(corners[(k + 1) % 3], from);
        float room = edge.x * (y - from.y) + reach * (fabsf(edge.x) + fabsf(edge.y));
        if (edge.y > 0)
            span.y = fminf(span.y, from.x + room / edge.y);
        else if (edge.y < 0)
            span.x = fmaxf(span.x, from.x + room / edge.y);
    }
    return span;
}

// The filter compares a texel with the depth of any point within its reach. Those depths lie in a
// range about the plane's depth at the texel, and the texel must be clear of that range.
ShadowCover shadow_cover_of(const ShadowTexels *texels, const vec3s corners[3], vec3s normal) {
    vec3s places[3];
    Box box = box_empty();
    for (int k = 0; k < 3; k++) {
        places[k] =
            place_point(texels->placement, glms_vec3_muladds(normal, texels->lift, corners[k]));
        box = box_include(box, places[k]);
    }
    vec3s plane =
        glms_vec3_cross(glms_vec3_sub(places[1], places[0]), glms_vec3_sub(places[2], places[0]));
    if (!(fabsf(plane.z) > 2 * LEAST_TEXELS))
        return COVER_PARTIAL;
    if (plane.z < 0) {
        vec3s second = places[1];
        places[1] = places[2];
        places[2] = second;
    }
    float reach = texels->reach + TEXEL_DOUBT, last = (float)texels->side - 0.5f;
    vec2s slope = XY(-plane.x / plane.z, -plane.y / plane.z);
    float range = reach * (fabsf(slope.x) + fabsf(slope.y)) + DEPTH_DOUBT;
    vec2s columns = XY(fmaxf(box.low.x - reach, 0.5f), fminf(box.high.x + reach, last));
    int lit = 1, dark = 1;
    for (int y = (int)fmaxf(box.low.y - reach + 0.5f, 0);
         y + 0.5f <= fminf(box.high.y + reach, last); y++) {
        vec2s span = row_span(places, y + 0.5f, reach, columns);
        if (span.x > span.y)
            continue;
        const float *row = texels->depths + (size_t)y * texels->side;
        float start = places[0].z + slope.y * (y + 0.5f - places[0].y);
        for (int x = (int)(span.x + 0.5f), end = (int)(span.y + 0.5f); x < end; x++) {
            float gap = row[x] - start - slope.x * (x + 0.5f - places[0].x);
            lit &= gap > range;
            dark &= gap < -range;
        }
        if (!lit && !dark)
            return COVER_PARTIAL;
    }
    return lit ? COVER_NONE : COVER_FULL;
}
