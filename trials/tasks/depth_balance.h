// depth.balance, which keeps a mark's place in the picture from giving judge-depth's answer away.
// Without it the nearer of two points tends to be the lower, or the closer to the middle.
#pragma once

#include "scenarios/surface/surface.h"
#include "trials/tasks/task.h"

typedef enum {
    TRAIT_LEFT,
    TRAIT_LOWER,
    TRAIT_CENTRAL,
    TRAIT_LARGER,
    TRAIT_COUNT
} PictureTrait;

typedef struct {
    int count;                // of the traits that are balanced, from the first
    bool nearer[TRAIT_COUNT]; // whether it is the nearer one that has more of each
} DepthBalance;

typedef struct {
    float traits[TRAIT_COUNT]; // in shares of the picture's shorter side
} Appearance;

// Tosses a coin for each trait, and notes them as columns of the trial.
DepthBalance depth_balance_draw(Trial *trial);
// Without a size.
Appearance depth_appearance(const SightLines *lines, vec3s point);
// Whether the pair clearly differs as the coins fell.
bool depth_balance_holds(const DepthBalance *balance, const Appearance *near,
                         const Appearance *far);
// Whether a balanced pair is as far apart along the view as `difference` says that it is from the
// eye. Fog and disparity show the first, which at a small difference could be many times the
// second.
bool depth_balance_agrees(const DepthBalance *balance, float near_depth, float far_depth,
                          float difference);
