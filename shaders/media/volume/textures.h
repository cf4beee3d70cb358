// A volume as the three textures that volume.frag reads.
#pragma once

#include "shaders/media/volume/light.h"

enum {
    LEVELS = 256,  // of a sample on the graphics card
    CELL_SIDE = 2, // samples
};

typedef struct {
    GLuint samples;   // the gradient's direction in the world, and the level
    GLuint clearance; // for each cell, how many cells away the nearest with anything visible is
    GLuint steps;     // for a step from one level to another, the linear colour and the extinction
    ExtinctionGrid extinction; // if it is asked for
} VolumeTextures;

// The extinction is for each unit of the world.
bool volume_textures_load(VolumeTextures *textures, Arena *arena, const Volume *volume,
                          bool with_extinction, GError **error);
