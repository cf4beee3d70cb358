// What can be called a volume's surface.
#pragma once

#include "scenarios/volume/block.h"

// The distance along a unit direction at which half of the light is absorbed, or INFINITY. The
// normal is against the samples' gradient there. It is zero if the ray's colour comes from many
// depths, as in haze or behind a translucent skin, since no one depth is then the true one.
float volume_surface(const Volume *volume, vec3s origin, vec3s direction, vec3s *normal);
