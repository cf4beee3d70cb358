// Parks the city's cars, and drives the others round the blocks.
#pragma once

#include "scenarios/definition.h"

// A target of which there is only one is always parked, so that it has a place on the map. No car
// ever touches another.
bool traffic_add(Scene *scene, int blocks, const Settings *settings, GError **error);
