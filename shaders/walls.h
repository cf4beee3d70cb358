// Occlusion culling by walls. Each pixel column remembers the tallest stretch that one plate
// covers, and how deep; an object is hidden if it lies within and behind that in all its columns.
#pragma once

#include "shaders/geometry.h"
#include "shaders/view.h"

typedef struct Walls Walls;

Walls *walls_new(const Geometry *geometry, const Camera *camera, const void *camera_state);
void walls_free(Walls *walls);
// Sets walled_off in the view's footprints. Allocates only for a wider frame than before.
void walls_cull(Walls *walls, View *view);
