// Fits a condition to the window and the display that it is shown on.
#pragma once

#include "harness/run/presentation.h"
#include "harness/window/window.h"
#include "shaders/stereo/format.h"
#include "trials/protocol/protocol.h"

typedef struct {
    Size window;
    int display_width; // pixels
    double width_cm;   // as a card measured it; else 0
    bool bare;         // the scene has the whole window, with no bar
    // Of the study's conditions, one that gives each eye half of the window; or NULL. Its
    // participants look through a device, so those without stereo must use both halves too.
    const Settings *split;
    bool measures; // some condition asks for the card
} Viewing;

DisplayFormat viewing_format(const Viewing *viewing, const Settings *settings);
// Puts into the settings what they need to know of it. `data` is a Viewing.
void viewing_fit(Settings *settings, const void *data);

// With the window's own facts.
Viewing viewing_of_window(Window *window);
// Notes what the protocol's conditions need, and gives the settings of its first.
const Settings *viewing_scan(Viewing *viewing, const Protocol *protocol);

// As format_combine, but it takes the sides over. The second may be NULL.
Image *viewing_combine(DisplayFormat format, Image *sides[2]);
// The picture as the display would get it, of the whole window or of the scene alone.
Image *viewing_picture(Presentation *presentation, const Frame *frame, double time,
                       bool whole_screen);
