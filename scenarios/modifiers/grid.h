// A grid of pinhole views that between them show as much of a scene as they can.
#pragma once

#include "scenarios/definition.h"

extern const Setting grid_settings[];

// Adds the panes, if the settings ask for a grid.
bool grid_apply(Scene *scene, const Settings *settings, GError **error);

// For a task that shows a picture in the top left corner.
void grid_free_corner(Settings *settings);

// Whether the frame holds only fixed views, so that moving changes nothing.
bool grid_is_fixed(const Scene *scene);
