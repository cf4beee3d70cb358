// Each eye's view of a scene, through an off-axis frustum.
#pragma once

#include "base/settings/settings.h"
#include "shaders/frame.h"

extern const Setting stereo_settings[];

typedef struct {
    float parallax; // pixels between the two eyes' pictures of a point at infinity; 0 for none
    float plane;    // stereo.screen_plane
    float distance; // stereo.screen_distance, or 0
} Stereo;

Stereo stereo_read(const Settings *settings);
// Refuses what has no second view.
bool stereo_check(const Settings *settings, const Scene *scene, GError **error);

// Takes a frame that is seen from between the eyes to the viewpoint and frustum of its `eye`.
Frame stereo_eye_frame(const Stereo *stereo, const Scene *scene, const Frame *frame);
