// Routes that could be mistaken for a given one, to pick it from.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route.h"

enum {
    DISTRACTORS = 3
};

// Each swaps left and right from one corner on, from a later corner on, or between the two. Any of
// the four gives the other three in the same way, so their shapes do not tell which was first. All
// have one start and legs of the same lengths, and keep to the floor plan, which may be NULL. False
// if the route has too few turns for that; otherwise the caller frees them.
bool route_distractors(const Route *route, const FloorPlan *plan, Random *random,
                       Route *distractors[DISTRACTORS]);
// As route.distractors asks. With middle, the swaps all end at one corner, such that the four have
// the same first and last turn.
bool route_distractors_as_set(const Route *route, const FloorPlan *plan, const Settings *settings,
                              Random *random, Route *distractors[DISTRACTORS]);
