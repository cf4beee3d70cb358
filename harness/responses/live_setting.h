// Changing a numeric setting of a trial that is on show.
#pragma once

#include "harness/run/presentation.h"

typedef enum {
    CHANGE_RENDERER, // its techniques read it again
    CHANGE_VIEW,     // the loaded scene is looked at otherwise
    CHANGE_SCENE,    // a small scene is made and loaded anew
} ChangeKind;

typedef struct {
    const char *name;
    int pane; // by place; or -1 for the whole view
    ChangeKind kind;
    Scene *remade; // the whole view's scene, once it has been made anew
} LiveSetting;

// Finds how it can change to these values, the two ends and one between, or refuses it: it would
// have no effect, or would take longer than a frame. The answer is the same on every machine.
LiveSetting *live_setting_new(Trial *trial, const char *name, int pane, const double values[3],
                              Location where, GError **error);
// On failure, the picture stays as it was.
bool live_setting_show(LiveSetting *live, Presentation *presentation, double value, GError **error);
