// What can be seen of spheres from one place, worked out without drawing them.
#pragma once

#include "scenarios/particles/particles.h"

// Where the scene's orbit has the viewer at these angles in degrees, as scene_frame takes them. It
// has the same bits on every machine, which a Viewpoint's position has not.
vec3s orbit_eye(const Scene *scene, double around, double above);

// Whether the two sets hide exactly the same background from the eye, in their outlines and in
// every gap: that is, whether the spheres which they share hide all that the others do. For a few
// hundred spheres.
bool silhouettes_agree(const Particles *first, const Particles *second, vec3s eye);

// Of the sight lines that meet either set, the share that first meets a sphere which only one has.
double visible_difference(const Particles *first, const Particles *second, vec3s eye);
