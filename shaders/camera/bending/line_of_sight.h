// Tells under which bends a target shows. The turn must be sideways, with planes that face the
// viewer: heights and depths in the picture are then the pinhole's. Needs no OpenGL.
#pragma once

#include "shaders/camera/bending/warp.h"
#include "shaders/culling/view.h"
#include "shaders/gl/geometry.h"

typedef struct {
    int id;
    bool touches; // its box meets the target's, as a neighbouring atom's does
} Blocker;

typedef struct {
    const Scene *scene;
    int margin;        // pixels
    bool confirms;     // where boxes overlap, the surfaces decide
    Blocker *blockers; // room for every object; those that some bend may put before the target
    // The rest is for one frame.
    int blocker_count;
    const MeshRange *pieces;
    int target;
    View view;
    mat4s to_eye;
    Warp warp;
} LineOfSight;

// How much of the target must show. Boxes alone know only the first.
typedef enum {
    DEMAND_ALL, // with the margin
    DEMAND_CORE,
    DEMAND_MIDDLE,
} Demand;

void line_of_sight_begin(LineOfSight *sight, const MeshRange *pieces, const Frame *frame,
                         int target);
// A target that the picture's edge cuts does not show.
bool line_of_sight_clear(LineOfSight *sight, WorldTurn world_turn, Demand demand);
