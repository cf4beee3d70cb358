// A 2D picture that is to be laid over the window.
#pragma once

#include "shaders/gl/overlay.h"

enum {
    PAINTING_MOST_PARTS = 12
};

typedef struct Painting {
    const uint8_t *pixels;                // window-sized ARGB32, 4 * width bytes a row
    Rectangle parts[PAINTING_MOST_PARTS]; // where there is paint; they do not overlap
    int part_count;
    bool changed;                 // since the last call
    const struct Painting *right; // what the right eye sees instead; or NULL
} Painting;
