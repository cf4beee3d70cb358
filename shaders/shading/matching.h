// Equal mean luminance under every shading model, so that brightness is no confound.
#pragma once

#include "base/settings/settings.h"
#include "shaders/frame.h"
#include "shaders/gl/device.h"

// A scene, and the way to take its picture under other settings.
typedef struct {
    Renderer *renderer;
    Scene *scene;
    Image *(*picture)(Renderer *renderer, Scene *scene, const Settings *settings,
                      const Frame *frame, GError **error);
} ProbeScene;

// A copy of the settings. If light.match_luminance is on, it is off in the copy, and the exposure
// there makes the scene's first view as bright as under phong. All panes share that exposure.
Settings *matching_settle(ProbeScene subject, const Settings *settings, GError **error);

// The mean relative luminance of all pixels, in linear light.
double matching_mean_luminance(const Image *image);
