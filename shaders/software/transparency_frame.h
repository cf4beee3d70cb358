// Draws a frame of dynamic transparency on a software driver, where a pass of quads costs half as
// much as shading, and copying pixels next to nothing. The driver only shades, and each pixel of
// each object at most once; blending.h does the rest. The picture is the same but for rounding.
#pragma once

#include "shaders/occlusion/dynamic_transparency/solids.h"

typedef struct SoftwareFrame SoftwareFrame;

// NULL if no frame of this condition could be drawn so.
SoftwareFrame *software_frame_new(Layers *layers, Solids *solids, Atlas *atlas);

// Call it for each plan, before the render target is cleared. If it gives true, then
// software_frame_draw must follow, and the render target's depths are left stale.
bool software_frame_prepare(SoftwareFrame *self);
void software_frame_draw(SoftwareFrame *self);
