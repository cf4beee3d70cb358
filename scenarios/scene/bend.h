// How a scenario would have a bending camera's rays turn, where the settings leave it open.
#pragma once

#include "scenarios/scene/scene.h"

typedef struct {
    float angle;      // degrees to the right; negative to the left
    float distance;   // from the viewer to the turn, in world units
    float transition; // the length over which rays turn, in world units
    // In place of `distance`, for a turn that stays at a junction as the viewer nears it. It must
    // depend on nothing else, and jumps in it show as jumps in the picture. May be NULL.
    float (*distance_from)(const Scene *scene, Viewpoint viewpoint);
    float preview; // how much of the scene's route to straighten, in world units
} BendAdvice;

// Fields that are 0 are left to the camera.
void scene_advise_bend(Scene *scene, BendAdvice advice);
BendAdvice scene_bend_advice(const Scene *scene);
