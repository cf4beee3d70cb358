// Settings that a scene can only approximate, such as how far apart two of its objects are.
// Whatever sets the trial up says what it really shows, and that is stored and checked.
#pragma once

#include "base/settings/settings.h"

enum {
    MOST_SHOWN = 4
};

typedef struct {
    const char *setting; // must outlive the trial
    double value;
} ShownValue;

typedef struct {
    ShownValue values[MOST_SHOWN];
    int count;
} Shown;

// NaN unless the setting was approximated.
double shown_value(const Shown *shown, const char *setting);
// How far the worst value is from what the settings ask for, as a share of that, if beyond
// trial.tolerance; else 0. A default is nobody's request, so it cannot be missed. `worst`, which
// may be NULL, gets that value.
double shown_miss(const Shown *shown, const Settings *settings, ShownValue *worst);
