// Casts the paper's rays into a compositor's scene.
#pragma once

#include "shaders/renderer.h"
#include "tests/shaders/camera/paper.h"

// The ray of a pixel, counted from the top left.
void casting_trace(Compositor *compositor, const Frame *frame, int x, int y, PaperRay *ray);
// How far along the ray, in its points, it first meets an object; or INFINITY.
float casting_meeting(const Compositor *compositor, const PaperRay *ray, int id);
