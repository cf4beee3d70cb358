// The camera that filmed registered footage. Its straightening is its pose, its lens's distortion
// and its intrinsics, so culling, picking and marks all follow the footage as it was shot.
#pragma once

#include "scenarios/modifiers/footage/footage.h"
#include "shaders/camera/camera.h"

extern const Camera calibrated_camera;

// The part of a frame that shows the footage: all of it, as large as fits, in the middle.
PixelRect footage_area(const Footage *footage, const Frame *frame);
