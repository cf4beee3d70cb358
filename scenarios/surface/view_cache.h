// Keeps what was worked out for the last few views, since a study asks about one view many times.
#pragma once

#include "scenarios/surface/surface.h"

// It may depend only on the scene's shapes and on the lines, and may give NULL.
typedef GBytes *ViewWork(const Scene *scene, const SightLines *lines);

// A new reference to what `work` gives. Only scenes that are all meshes are kept.
GBytes *view_cache_get(ViewWork *work, const Scene *scene, const SightLines *lines);
