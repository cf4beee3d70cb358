// Casts the paper's rays into a stage's scene.
#pragma once

#include "shaders/renderer.h"
#include "tests/shaders/camera/paper.h"

// The ray of a pixel, counted from the top left.
void casting_trace(Compositor *stage, const Frame *frame, int x, int y, PaperRay *ray);
// How far along the ray, in its points, it first meets an object; or INFINITY.
float casting_meeting(const Compositor *stage, const PaperRay *ray, int id);
