// The inner loops, written once in vector lanes and compiled for each instruction set. They use
// only exactly rounded arithmetic and never add across lanes, so all give the same bits.
#pragma once

#include "shaders/camera/bending/warp.h"
#include "shaders/media/particles/tree.h"
#include "shaders/shading/baking/recipe.h"
#include "shaders/shading/basis.h"

enum {
    PACKET = 128, // rays that walk the tree together
    TILE_WIDTH = 16,
    TILE_HEIGHT = PACKET / TILE_WIDTH,
    CACHED_LEAVES = 128,
};

// A pixel is 0 for none or one more than its particle, and has this bit if that is in shadow.
#define PIXEL_IN_SHADOW 0x80000000u

#define MOST_SAG 0.1f  // pixels, by which a bent ray may be followed wrongly
#define ROUNDING 2e-5f // of the largest coordinate

// A node's children on the screen. x and y count pixels from the centre of the bottom left one, and
// z is -1 / depth. A child that cannot show has NaN for its low x.
typedef struct {
    float low[3][FAN], high[2][FAN];
} ScreenBoxes;

// A leaf's spheres there, as ellipsoids. Measured from its centre, an outline is the unit circle in
// s = s_by_x x and t = t_by_y y + t_by_s s, and the front has
// z = z_by_s s + z_by_t t - bulge sqrt(1 - s^2 - t^2).
typedef struct {
    ScreenBoxes boxes;
    float centre[3][FAN], s_by_x[FAN], t_by_y[FAN], t_by_s[FAN], z_by_s[FAN], z_by_t[FAN],
        bulge[FAN];
    // A bit for each that is within MOST_SAG of its sphere, and beyond the near plane.
    unsigned exact;
} ScreenLeaf;

// The leaves that one thread has projected lately. Set `numbers` to 0 for each casting.
typedef struct {
    int numbers[CACHED_LEAVES];
    ScreenLeaf leaves[CACHED_LEAVES];
} LeafCache;

typedef enum {
    TILE_EMPTY,
    TILE_HIT,
    TILE_TOO_BENT, // nothing is stored
} TileOutcome;

typedef struct {
    const SphereTree *tree;
    vec3s eye;
    Basis view;         // right, up and forwards
    vec2s corner, step; // the slopes of the bottom left pixel's ray, and from one to the next
    float near, far;
    const Basis *light; // along the way to the key light; NULL for no shadows
    uint32_t *pixels;   // in whole tiles, the bottom row first
    int stride;
    // For bent rays alone. The eye, the view and the depths are then in the warp's straight space.
    const Warp *warp;
    float parallel_from; // or 0: the depth at which an orthographic camera has the fan's scale
    // Laid out like the pixels: where each ray meets its particle, in the world, and what the depth
    // buffer is to hold there.
    vec4s *hits;
    vec2s depth_terms;                     // that is x + y / depth
    const ScreenBoxes *boxes[MOST_LEVELS]; // for each of the tree's branches; see screen_tree.h
} Casting;

// Points of the unit sphere: one in each of PACKET texels of the upper hemisphere, or zero where
// there are fewer. Each also stands for the opposite point, in the opposite texel.
typedef struct {
    float normal[3][PACKET];
} Points;

// One round of a bake.
typedef struct {
    const SphereTree *tree;
    const Recipe *recipe;
    int resolution, samples, packets;
    const Basis *directions; // for each sample; rays go along it and against it
    const Points *points;    // for each packet, for each sample
    const uint8_t *previous; // the last round's textures, or NULL
    float reflected[256];    // the light that leaves a texel of each level
} Round;

// For the texels of a packet, and then for those opposite. Buried texels have NaN.
typedef struct {
    float light[2][PACKET];
} PacketLight;

typedef struct {
    const char *name;
    bool (*supported)(void);
    // Fills a tile, given its bottom left pixel, and says whether any particle is in it.
    bool (*cast_tile)(const Casting *casting, int x, int y);
    bool (*cast_bent_tile)(const Casting *casting, int x, int y);
    // The quicker way for bent rays, where it works. It needs the casting's boxes.
    void (*project_branch)(const Casting *casting, const Branch *branch, ScreenBoxes *boxes);
    TileOutcome (*cast_projected_tile)(const Casting *casting, LeafCache *cache, int x, int y);
    void (*light_packet)(const Round *round, int particle, int packet, PacketLight *result);
    // The squared distance from a vector of `size` bytes to each of `count` others.
    void (*distances)(const uint8_t *vector, const uint8_t *others, int count, int size,
                      int32_t *result);
} Kernels;

extern const Kernels portable_kernels, avx2_kernels, avx512_kernels;

// Those that this processor runs, the fastest first, and NULL after the last.
const Kernels *kernels_supported(int index);
