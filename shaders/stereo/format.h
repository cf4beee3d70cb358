// What becomes of a finished picture on its way to the display: two eyes' pictures are put
// together, and corrected for its gamma. Needs no OpenGL; output.h does the same in a window.
//
// Scenes and screens are laid out for one eye, which may have only half of the window.
#pragma once

#include "base/io/image.h"
#include "base/settings/settings.h"
#include "shaders/gl/overlay.h"

// In the order of the choices of `stereo` and `stereo.colours`.
typedef enum {
    STEREO_OFF,
    STEREO_ANAGLYPH,
    STEREO_SIDE_BY_SIDE,
    STEREO_TOP_AND_BOTTOM,
    STEREO_INTERLEAVED,
} StereoMode;

typedef enum {
    ANAGLYPH_HALF,
    ANAGLYPH_FULL,
    ANAGLYPH_GREY,
} AnaglyphColours;

// With all zero, a picture goes to the display as it is.
typedef struct {
    StereoMode mode;
    AnaglyphColours colours;
    bool swapped, squeezed;
    float gamma; // of the display, or 0 for sRGB
} DisplayFormat;

DisplayFormat format_read(const Settings *settings);
bool format_is_plain(DisplayFormat format);
// Whether each eye has a half of the window.
bool format_is_split(DisplayFormat format);
// How many times an eye's picture fits across and down the window.
int format_columns(DisplayFormat format);
int format_rows(DisplayFormat format);

// A side is 0 for red, the left, the top or the top row, and 1 for the other.
int format_sides(DisplayFormat format);
int format_eye(DisplayFormat format, int side); // as in a Frame
bool format_is_grey(DisplayFormat format, int side);
// Where in the window an eye's picture of this size goes.
Rectangle format_place(DisplayFormat format, int side, int width, int height);

// The window's picture, from one for each side.
Image *format_combine(DisplayFormat format, Image *const sides[2]);
