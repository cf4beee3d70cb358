// The points of the meshes' surface from which a bake sends its rays.
#pragma once

#include "base/arena.h"
#include "shaders/shading/grids/grids.h"

typedef struct {
    vec3s position;
    vec3s facing; // the triangle's own normal
    vec3s normal; // the one that it is shaded with
    int object;
} SurfaceSample;

typedef struct {
    SurfaceSample *samples; // by object
    int *starts;            // of each object's, and then their count
} SurfaceSamples;

// About `density` in each cell, spread evenly, and on both sides of a two-sided mesh.
SurfaceSamples surface_samples_scatter(Arena *arena, const Scene *scene, const Grids *grids,
                                       int cells, double density);
