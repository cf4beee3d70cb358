// What stands between the streets: houses, pavements, lamps and trees.
#pragma once

#include "scenarios/scene/scene.h"

// Fills every block, and closes the city in with a row of houses on each side.
void buildings_add(Scene *scene, int blocks, Random *random);
