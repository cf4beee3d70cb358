// Occlusion culling by walls. Each pixel column remembers the tallest stretch that one occluder
// covers, and how deep; an object is hidden if it lies within and behind that in all its columns.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/culling/view.h"
#include "shaders/gl/geometry.h"

typedef struct OcclusionCuller OcclusionCuller;

OcclusionCuller *occlusion_culler_new(const Geometry *geometry, const EyeSpace *camera);
void occlusion_culler_free(OcclusionCuller *culler);
// Sets occluded in the view's footprints. Allocates only for a wider frame than before.
void occlusion_cull(OcclusionCuller *culler, View *view);
