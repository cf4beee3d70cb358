// The boxes of a sphere tree as a bending camera shows them in one frame.
#pragma once

#include "shaders/media/particles/kernels/kernels.h"

// How many ScreenBoxes a tree needs.
int screen_tree_size(const SphereTree *tree);
// Sets the casting's boxes, which it keeps in `room`.
void screen_tree_project(Casting *casting, const Kernels *kernels, ScreenBoxes *room);
