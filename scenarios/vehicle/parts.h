// What the car has besides its shell.
#pragma once

#include "scenarios/modelling/primitives.h"

typedef enum {
    REGION_SHELL = 1,
    REGION_ENGINE_BAY,
    REGION_CABIN,
    REGION_BOOT,
    REGION_UNDERSIDE,
} VehicleRegion;

typedef struct {
    const char *name, *kind;
    const Primitive *primitives;
    VehicleRegion region;
    float position[3];
    float turns; // about the vertical
} VehiclePart;

extern const VehiclePart vehicle_parts[]; // ends with {0}
extern const VehiclePart vehicle_crate;
