// The settings that the piecewise and curved cameras share.
#pragma once

#include "base/settings/settings.h"

extern const Setting bend_settings[];
