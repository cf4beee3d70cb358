// The coordinates of the file that a scene was read from, before it was centred and scaled. A lab
// gives its marks and answer keys in these. A scene that names none uses its own.
#pragma once

#include "scenarios/scene/scene.h"

void scene_set_file_space(Scene *scene, mat4s file_to_world);
vec3s scene_from_file(const Scene *scene, vec3s point);
vec3s scene_to_file(const Scene *scene, vec3s point);
