// What can be called a volume's surface.
#pragma once

#include "scenarios/volume/block.h"

// What all rays through a volume share.
typedef struct {
    const Volume *volume;
    mat4s to_block;
    float longest, step; // its longest side, and the way between two looks, in world units
    float clear;         // the value up to which nothing shows, as in most of a scan
} VolumeProbe;

VolumeProbe volume_probe(const Volume *volume);

// The distance along a unit direction at which half of the light is absorbed, or INFINITY. The
// normal is against the samples' gradient there. It is zero if the ray's colour comes from many
// depths, as in haze or behind a translucent skin, since no one depth is then the true one.
float volume_surface(const VolumeProbe *probe, vec3s origin, vec3s direction, vec3s *normal);
