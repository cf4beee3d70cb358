// The colours of pages, which can be as bright as the scenes between them.
#pragma once

#include "base/settings/settings.h"

#include <stdint.h>

extern const Setting theme_settings[];

// As they are on dark pages. A theme puts others in their place.
typedef enum {
    COLOUR_BACKGROUND = 0x1b1c1e,
    COLOUR_WELL = 0x121314,
    COLOUR_SURFACE = 0x27292c,
    COLOUR_HOVER = 0x36393d,
    COLOUR_EDGE = 0x4a4d53,
    COLOUR_FAINT = 0x7e828a,
    COLOUR_MUTED = 0xa9adb4,
    COLOUR_BODY = 0xdcdee1,
    COLOUR_BRIGHT = 0xf5f6f7,
    COLOUR_ACCENT = 0x82b4f5,
    COLOUR_ACCENT_HOVER = 0xa9cdfb,
    COLOUR_CHOSEN = 0x263850,
    COLOUR_RIGHT = 0x72cf97,
    COLOUR_WRONG = 0xf28b82,
    COLOUR_ALERT = 0xf2c56b,
} Colour;

typedef struct {
    bool matched; // otherwise the colours are as above
    int grey;     // the sRGB level of the page
} Theme;

// For the pages around a trial with these settings.
Theme theme_read(const Settings *settings);
// What stands in this theme for a Colour.
uint32_t theme_colour(Theme theme, uint32_t colour);
