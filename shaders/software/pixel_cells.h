// Tells which triangles cover no pixel's centre, from the places of their corners.
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

// Pixels by which the driver's idea of a vertex may differ from ours.
#define PLACE_DOUBT (1 / 64.0f)

// A vertex's cell says between which two columns (the low half) and rows of pixel centres it lies.
// The top bit of a half is set if it may lie on one.
#define CELL_IN_DOUBT 0x80008000u

static inline uint32_t half_of_cell(float pixel, float last) {
    float place = MIN(MAX(pixel, 0.0f), last) + 0.5f;
    int32_t before = (int32_t)(place - PLACE_DOUBT), after = (int32_t)(place + PLACE_DOUBT);
    return (uint32_t)(before | (after - before) << 15);
}

static inline uint32_t pixel_cell(float x, float y, float width, float height) {
    return half_of_cell(x, width) | half_of_cell(y, height) << 16;
}

// Whether a column of centres and a row may both pass between the corners.
static inline bool cells_span(uint32_t a, uint32_t b, uint32_t c) {
    uint32_t differences = (a ^ b) | (a ^ c) | (a & CELL_IN_DOUBT);
    return (differences << 16 != 0) & (differences >> 16 != 0);
}

// Whether the second step, in pixels, may be to the left of the first.
static inline bool may_turn_left(float x0, float y0, float x1, float y1) {
    float doubt =
        2 * PLACE_DOUBT * (fabsf(x0) + fabsf(y0) + fabsf(x1) + fabsf(y1) + 4 * PLACE_DOUBT);
    return x0 * y1 - y0 * x1 > -doubt;
}
