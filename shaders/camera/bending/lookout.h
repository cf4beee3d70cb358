// Tells under which bends a target shows. The turn must be sideways, with planes that face the
// viewer: heights and depths in the picture are then the pinhole's. Needs no OpenGL.
#pragma once

#include "shaders/camera/bending/warp.h"
#include "shaders/culling/view.h"
#include "shaders/gl/geometry.h"

typedef struct {
    int id;
    bool touches; // its box meets the target's, as a neighbouring atom's does
} Suspect;

typedef struct {
    const Scene *scene;
    int margin;        // pixels
    bool confirms;     // where boxes overlap, the surfaces decide
    Suspect *suspects; // room for every object; those that some bend may put before the target
    // The rest is for one frame.
    int suspect_count;
    const MeshRange *pieces;
    int target;
    View view;
    mat4s to_eye;
    Warp warp;
} Lookout;

// How much of the target must show. Boxes alone know only the first.
typedef enum {
    DEMAND_ALL, // with the margin
    DEMAND_CORE,
    DEMAND_MIDDLE,
} Demand;

void lookout_begin(Lookout *lookout, const MeshRange *pieces, const Frame *frame, int target);
// A target that the picture's edge cuts does not show.
bool lookout_sees(Lookout *lookout, Elbow elbow, Demand demand);
