// Back to front, every wall of a building would be drawn in full. So large, simple objects are
// drawn plainly outside the windows, which are the rectangles that hold the masks, and in their
// turn only inside them.
#pragma once

#include "shaders/occlusion/dynamic_transparency/atlas.h"
#include "shaders/occlusion/dynamic_transparency/solids.h"

// Sets the windows, which do not overlap.
void windows_plan(Solids *solids, const Atlas *atlas);
// Draws the confined objects outside the windows.
void windows_draw_surroundings(const Solids *solids, Atlas *atlas);
