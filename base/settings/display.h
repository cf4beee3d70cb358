// The display that the participant looks at, and sizes in degrees of visual angle. Any setting
// whose unit is "pixels" can be written as "2deg", and settings_number then gives pixels. It also
// applies display.scale.
#pragma once

#include "base/settings/settings.h"

extern const Setting display_settings[];

// Whether both its width and its distance are known, or will be when the run starts.
bool display_known(const Settings *settings);
// Refuses `name` unless they are.
bool display_require(const Settings *settings, const char *name, GError **error);
// Refuses degrees without a known display, and sizes that come out beyond their range.
bool display_check(const Settings *settings, GError **error);

// Does the same to settings of another registry, once, for the display of a condition.
bool display_convert(Settings *others, const Settings *condition, GError **error);

double display_pixels_a_cm(const Settings *settings);
// The viewing distance, in pixels.
double display_focal_length(const Settings *settings);
