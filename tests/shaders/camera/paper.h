// The paper's rays, built from its planes and viewpoints by its own constructions. They share no
// formula with the closed form that they check.
#pragma once

#include "shaders/camera/bending/turns.h"

typedef enum {
    MODEL_BEZIER,
    MODEL_MODIFIED,
} Model;

enum {
    ARC_STEPS = 12,
    MOST_RAY_POINTS = MOST_TURNS * (ARC_STEPS + 1) + 2
};

typedef struct {
    vec3s points[MOST_RAY_POINTS]; // the eye, each arc at equal steps of t, and the end
    int count;
    bool orderly; // it meets every plane, in their order; the paper defines no other rays
} PaperRay;

// `length` is how far the ray runs on after its last turn.
void paper_trace(const Warp *warp, Model model, vec3s eye, vec3s direction, float length,
                 PaperRay *ray);

// Turns in any direction, of any shape, that keep the rays near the middle in order.
Turns random_turns(Random *random, int count);
void warp_from_turns(Warp *warp, const Turns *turns, Viewpoint viewpoint, Optics optics,
                     bool curved);
