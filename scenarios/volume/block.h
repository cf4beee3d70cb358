// A block of samples, and how a ray caster is to show it.
#pragma once

#include "scenarios/scene/scene.h"

enum {
    VOLUME_LONGEST_SIDE = 2048,
    VOLUME_MOST_SAMPLES = 512 * 512 * 512,
    TRANSFER_MOST_STOPS = 32
};

typedef struct {
    float value;
    vec3s colour;  // sRGB
    float opacity; // of a layer as thick as a hundredth of the volume's longest side
} Stop;

// Colour and opacity run straight from stop to stop, and stay level beyond the ends.
typedef struct {
    Stop stops[TRANSFER_MOST_STOPS]; // at least two, in rising order of value
    int count;
} Transfer;

typedef struct {
    int size[3];
    float *samples; // the first axis runs fastest
    float low, high;
    vec3s axes[3]; // the step from a sample to its neighbour; the block's middle is the origin
    Transfer transfer;
} Volume;

// Of zeros, a unit apart.
Volume *volume_new(const int size[3]);
void volume_free(Volume *volume);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Volume, volume_free)

size_t volume_sample_count(const Volume *volume);
// Sets `low` and `high`. A sample that is no finite number takes the lowest value.
void volume_measure(Volume *volume);
// Takes the unit cube to the block, which ends half a step beyond its outer samples.
mat4s volume_placement(const Volume *volume);

// A scene that orbits the volume, and takes it over.
Scene *scene_of_volume(Volume *volume);
const Volume *scene_volume(const Scene *scene); // or NULL

// A four-cylinder engine as a scanner would see it: a light casting around steel parts.
// `side` samples long and high, and 110 wide for each 256 of those. `crank` is in turns.
Volume *engine_generate(int side, double crank);
