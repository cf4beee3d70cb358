// How a window is shared out between the scene, the bar and the cue. All are in pixels.
#pragma once

#include "trials/response/screen.h"

// The length in which screens are laid out.
double form_unit(int width, int height);
// In an upright window, the bar's controls go under the prompt and not beside it.
bool form_is_narrow(int width, int height);
// The scene is drawn from the window's top left down to this row. The bar has the rest, so it never
// covers the scene.
int form_scene_height(int width, int height);

typedef struct {
    int margin; // from the top and the left
    int edge;   // round the picture
    int side;   // of the picture
} CuePlace;

// It keeps within the screen's `cue_room`.
CuePlace form_cue_place(const Screen *screen, int width, int height);
