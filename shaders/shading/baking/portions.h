// Baking without drawing. A portion is what bakes on its own: a scene's meshes, or one time step
// of its particles. Needs no OpenGL.
#pragma once

#include "scenarios/scene/scene.h"
#include "shaders/shading/baking/store.h"

enum {
    MESH_PORTION = -1
};

typedef struct {
    const Scene *scene;
    int step; // or MESH_PORTION
} Portion;

bool shading_is_baked(const Settings *settings);

// The Portions that a stage of this scene needs, those of its panes too.
GArray *portions_shown(const Scene *scene);

typedef struct {
    bool empty; // a time step without particles, for which nothing is stored
    size_t size;
    // For particles only.
    int particles, black, codewords, bases;
    size_t plain_size; // with a whole texture for every particle
    double ratio;      // of the compression alone, once the black textures are gone
    double distortion; // root mean square, in levels
} BakeSummary;

// Makes sure that the bakery has it, sound and up to date.
bool portion_bake(Bakery *bakery, Portion portion, const Settings *settings, BakeSummary *summary,
                  GError **error);
