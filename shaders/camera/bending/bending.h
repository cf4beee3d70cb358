// What the piecewise and curved cameras share, which is all but the transition between viewpoints.
#pragma once

#include "shaders/camera/bending/turns.h"
#include "shaders/technique.h"

bool bending_check_scene(const Settings *settings, const Scene *scene, GError **error);
// Makes the camera's state, and gives the context a Camera with all of its hooks.
void *bending_create(RenderContext *context, const Settings *settings, GError **error);
void bending_destroy(void *state);

// The rest is for tools that show or edit the rays.
typedef struct Bending Bending;

// NULL unless the camera bends. See also compositor_bending.
Bending *context_bending(const RenderContext *context);
// Where the rays turn in a frame. The piecewise camera leaves out the turns' reach.
int bending_world_turns(const Bending *bending, const Frame *frame,
                        WorldTurn world_turns[MOST_TURNS]);
// Holds until the camera is next used.
const Warp *bending_warp(Bending *bending, const Frame *frame);
// The turns of a frame, with any steering; false if the constructor works them out itself.
bool bending_turns(const Bending *bending, const Frame *frame, Turns *turns);
// Replaces those with as many others. Triangles stay cut, and planes parallel or not, as they were
// for the settings, so make a new compositor once the editing is done.
void bending_set_turns(Bending *bending, const Turns *turns);
