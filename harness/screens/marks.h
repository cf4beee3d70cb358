// Lettered badges that point into the scene. All look alike and have leaders of one length wherever
// there is room, since a difference could be taken for a hint about depth.
#pragma once

#include "harness/screens/state.h"

typedef struct {
    vec2s tip, centre; // pixels
    float radius;
} Badge;

void marks_place(const Form *form, Badge *badges);
Rectangle badge_bounds(Badge badge, double unit);
void marks_draw(const Form *form, const Canvas *canvas);
