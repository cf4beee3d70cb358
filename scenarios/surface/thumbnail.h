// A small picture of a stimulus, for a report to draw over where there is no renderer.
#pragma once

#include "scenarios/surface/surface.h"

// A picture or a clip made smaller, or else the view's square in plain grey relief. NULL if the
// file can no longer be read.
Image *scene_thumbnail(const Scene *scene, const SightLines *lines);
