// How the coordinates of a table of data or a model map to the world, in which it is centred and
// scaled.
#pragma once

#include "scenarios/scene/scene.h"

typedef struct {
    double centre[3], scale[3]; // world units to one of the data's, for each of its axes
    bool z_up;
    bool turned; // by `turn` instead, as a model may have any axis upwards
    mat3s turn;
} DataSpace;

vec3s data_to_world(const DataSpace *space, const double point[3]);
void data_from_world(const DataSpace *space, vec3s world, double point[3]);

void scene_set_data_space(Scene *scene, DataSpace space);

// A lab gives its marks and answer keys in these coordinates: the data's, or else the world's.
DataSpace scene_lab_space(const Scene *scene);
vec3s scene_from_file(const Scene *scene, vec3s point);
vec3s scene_to_file(const Scene *scene, vec3s point);
