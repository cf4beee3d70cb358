// Baking without drawing. A unit is what bakes on its own: a scene's meshes, or one time step
// of its particles. Needs no OpenGL.
#pragma once

#include "scenarios/scene/scene.h"
#include "shaders/shading/baking/store.h"

enum {
    MESH_UNIT = -1
};

typedef struct {
    const Scene *scene;
    int step; // or MESH_UNIT
} BakeUnit;

bool shading_is_baked(const Settings *settings);

// The BakeUnits that a compositor of this scene needs, those of its panes too.
GArray *bake_units_shown(const Scene *scene);

typedef struct {
    bool empty; // a time step without particles, for which nothing is stored
    size_t size;
    // For particles only.
    int particles, black, codewords, bases;
    size_t plain_size; // with a whole texture for every particle
    double ratio;      // of the compression alone, once the black textures are gone
    double distortion; // root mean square, in levels
} BakeSummary;

// Makes sure that the store has it, sound and up to date.
bool bake_unit(BakeStore *store, BakeUnit unit, const Settings *settings, BakeSummary *summary,
               GError **error);
