// The scale on which a lab's shaders are given depth.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/culling/view.h"

// The terms of own/frame.glsl for a view of a scene with these bounds.
vec4s depth_mapping_of(const View *view, const EyeSpace *eye, Box bounds, bool straight_rays);
