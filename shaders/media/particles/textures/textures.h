// Precomputed luminance textures: the light on each particle, by longitude across and latitude
// down from the +Y pole, as the recipe encodes it. In memory they are laid out as in a file.
#pragma once

#include "scenarios/scene/geometry.h"

#include <glib.h>

enum {
    MOST_RESOLUTION = 64,
    MOST_TEXELS = MOST_RESOLUTION * MOST_RESOLUTION,
    MOST_BASES = 128,
    BLACK_SLOT = -1,
    BASIS_ZERO = 128, // a basis is stored as this plus BASIS_UNIT times values from -1 to 1
    BASIS_UNIT = 127,
};

typedef enum {
    COMPRESSION_NONE,
    COMPRESSION_VQ,
    COMPRESSION_PCA,
} Compression;

typedef struct {
    int32_t count; // of particles
    int32_t resolution, compression;
    int32_t lit;   // textures that are not black
    int32_t tiles; // those textures, or the codewords, or the mean and then the bases
    int32_t bases;
    float full_scale;
    float distortion; // the root mean square error of the lit textures, in levels
} TextureHeader;

// A basis counts low + step * weight times.
typedef struct {
    float low, step;
} BasisRange;

typedef struct {
    TextureHeader *header;
    uint8_t *tiles;
    int32_t *slots; // for each particle: its tile, or its row of weights, or BLACK_SLOT
    BasisRange *ranges;
    uint8_t *weights; // `bases` for each lit texture
    GBytes *payload;  // holds all of these
} Textures;

size_t textures_size(const TextureHeader *header);
// `memory` is NULL, or comes from g_malloc and already has the tiles after room for the header.
Textures *textures_new(TextureHeader header, void *memory);
// NULL unless the payload is consistent. Takes a reference.
Textures *textures_parse(GBytes *payload);
void textures_free(Textures *textures);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Textures, textures_free)

static inline size_t textures_texels(const Textures *textures) {
    return (size_t)textures->header->resolution * textures->header->resolution;
}

// A particle's levels, from 0 to 255.
void textures_rebuild(const Textures *textures, int particle, float *levels);
// Sets the distortion, against the textures that these were made from.
void textures_measure(Textures *textures, const Textures *original);

// The unit normal at a place in a texture, counted in texels from its corner.
vec3s texture_normal(int resolution, double column, double row);
