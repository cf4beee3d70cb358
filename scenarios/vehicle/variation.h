// What makes one car differ from the next, so that nobody can learn where things are.
#pragma once

#include "scenarios/scene/scene.h"

enum {
    MOST_PIECES = 8
};

// Stows look-alike pieces in the cabin, the boot and the engine bay, whose loose parts must have
// been left out. Each is a target, and a kind of its own.
void vehicle_add_pieces(Scene *scene, int count, Random *random);
// Gives a car that has just been built another paint, width, wheelbase and roof height.
void vehicle_vary(Scene *scene, Random *random);
