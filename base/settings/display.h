// The display that the participant looks at, and sizes in degrees of visual angle. Any setting
// whose unit is "pixels" can be written as "2deg", and settings_number then gives pixels.
#pragma once

#include "base/settings/settings.h"

extern const Setting display_settings[];

// Whether both its width and its distance are known, or will be when the run starts.
bool display_known(const Settings *settings);
// Refuses `name` unless they are.
bool display_require(const Settings *settings, const char *name, GError **error);
// Refuses degrees without a known display, or outside their setting's range.
bool display_check(const Settings *settings, GError **error);

// Notes the display's width and the shorter side of the scene's picture, in settings that use them.
void display_put_pixels(Settings *settings, int width, int picture);
// For a picture with `factor` times as many pixels a side: scales those, and all sizes in pixels.
void display_magnify(Settings *settings, double factor);

double display_pixels_a_cm(const Settings *settings);
// The viewing distance, in pixels.
double display_focal_length(const Settings *settings);
