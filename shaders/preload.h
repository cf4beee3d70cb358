// The pictures and clips of a scene and its panes, in a frame of some size. Needs no context.
#pragma once

#include "base/error.h"
#include "scenarios/scene/scene.h"

// Refuses one that is larger than its place, unless its settings allow for scaling.
bool preload_check_fit(const Scene *scene, int width, int height, GError **error);
// Does, on any thread, the slow part of drawing them for the first time. While this scene lives,
// any other with the same files is spared it. Failures are left for compositor_new to report.
void preload_rasters(const Scene *scene, int width, int height);
