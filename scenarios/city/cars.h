// The city's vehicles. Each stands on the ground about the origin and faces +Z.
#pragma once

#include "scenarios/scene/mesh.h"

enum {
    PLAIN_CARS = 2,   // white, to be painted; these come first
    SPECIAL_CARS = 6, // each in a livery of its own
    CAR_MODELS = PLAIN_CARS + SPECIAL_CARS
};

const char *car_kind(int model);
Mesh *car_mesh(int model);
