// What `view` writes to files.
#pragma once

#include "harness/view/preview.h"
#include "harness/window/size.h"

typedef struct {
    Size size;
    bool whole_screen; // with the prompt, as the participant sees it
    double time;
    const char *picture, *objects, *sheet; // paths; NULL for none
    double scale;                          // multiplies the size, and all that is given in pixels
    bool transparent;                      // where the background shows
} Stills;

// The picture and the table are of the first preview; the sheet has one picture for each condition.
bool stills_write(const Stills *stills, const Previews *previews, GError **error);
