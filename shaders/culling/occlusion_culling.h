// Occlusion culling by walls. Each pixel column remembers the tallest stretch that one occluder
// covers, and how deep; an object is hidden if it lies within and behind that in all its columns.
#pragma once

#include "shaders/culling/eye_space.h"
#include "shaders/culling/view.h"
#include "shaders/gl/geometry.h"

typedef struct OcclusionColumn {
    float bottom, top, depth;
} OcclusionColumn;

enum {
    WALL_COLUMNS = 8 // of pixels, for each of a view's `walls`
};

typedef struct OcclusionCuller OcclusionCuller;

OcclusionCuller *occlusion_culler_new(const Geometry *geometry, const EyeSpace *camera);
void occlusion_culler_free(OcclusionCuller *culler);
// Sets occluded in the view's footprints. For a bending camera on a software driver it also sets
// the view's walls. Allocates only for a wider frame than before.
void occlusion_cull(OcclusionCuller *culler, View *view);

// Whether those walls hide all that lies within some pixels of the frame, and beyond a depth.
static inline bool walls_hide(const View *view, vec2s low, vec2s high, float near) {
    int last = (int)MIN(high.x, view->frame.width - 1) / WALL_COLUMNS;
    low.y = MAX(low.y, 0.5f);
    high.y = MIN(high.y, view->frame.height - 0.5f);
    for (int i = (int)MAX(low.x, 0) / WALL_COLUMNS; i <= last; i++) {
        OcclusionColumn wall = view->walls[i];
        if ((wall.depth >= near) | (wall.bottom > low.y) | (wall.top < high.y))
            return false;
    }
    return true;
}
