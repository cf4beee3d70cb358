// Checks whose answers are worked out on the processor. They use 64x48 pixels of the back buffer.
#pragma once

#include "harness/doctor/specimens.h"

// Which object shows where, against a ray through each pixel.
bool exact_check_rays(const SpecimenSet *specimens, GError **error);
// All 256 levels reach the window unchanged, and translucent paint blends by the formula.
bool exact_check_levels(const SpecimenSet *specimens, GError **error);
// A scene looks the same in the window as off screen, where the references are compared; and
// stereo and gamma give there what the processor makes of the eyes' pictures.
bool exact_check_window(const SpecimenSet *specimens, GError **error);
