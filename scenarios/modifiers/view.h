// The settings that say how any scene is looked at: from where, how large, how it may be turned,
// and on what background.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

extern const Setting view_settings[];

// Sets the start, the optics, the background and `scene->view`. It can be called again with other
// settings, and then starts from what the scenario chose.
bool view_apply(Scene *scene, const Settings *settings, GError **error);

// The first of the settings in use that place the viewer or choose the lens; or NULL.
const char *view_first_placement(const Settings *settings);

// Refuses spinning and rocking, for a task that shows a still picture.
bool view_require_rest(const Settings *settings, GError **error);

// The lines of a protocol that start a trial at a viewpoint that the navigator has reached.
char *view_to_settings(const Scene *scene, const Settings *settings, Viewpoint viewpoint);

// Radians of yaw that spinning and rocking have added by this time.
double view_motion(const Scene *scene, double seconds);
// Where they have taken a viewer who does nothing.
Viewpoint view_moved(const Scene *scene, double seconds);
