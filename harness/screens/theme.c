#include "harness/screens/theme.h"

#include "scenarios/definition.h"
#include "scenarios/modifiers/colouring.h"
#include "shaders/shading/linear_light.h"

#include <math.h>

enum {
    DARK_PAGE = 0x1c,
    LIGHT_PAGE = 0xe8,
    MIDDLE_GREY = 0x76 // on which black and white have equal contrast
};

const Setting theme_settings[] = {
    {"pages", SETTING_CHOICE, .initial = "dark", .choices = CHOICES("dark", "light", "auto"),
     .help = "The brightness of pages, the fixation screen and the bar. With auto it is that of "
             "the scenes, so that the eye need not adapt between them."},
    {0}};

static const uint32_t light_colours[][2] = {
    {COLOUR_BACKGROUND, 0xe7e8ea}, {COLOUR_WELL, 0xffffff},         {COLOUR_SURFACE, 0xf7f8f9},
    {COLOUR_HOVER, 0xd0d9e7},      {COLOUR_EDGE, 0xb4b8bf},         {COLOUR_FAINT, 0x6f737b},
    {COLOUR_MUTED, 0x4b4f57},      {COLOUR_BODY, 0x212327},         {COLOUR_BRIGHT, 0x0e0f11},
    {COLOUR_ACCENT, 0x1a59b3},     {COLOUR_ACCENT_HOVER, 0x12448c}, {COLOUR_CHOSEN, 0xd3e3fa},
    {COLOUR_RIGHT, 0x136c3a},      {COLOUR_WRONG, 0xb3261e},        {COLOUR_ALERT, 0x835400},
};

// The grey of the same luminance.
static int grey_of(vec3s colour) {
    float light = 0.2126f * linear_light(colour.x) + 0.7152f * linear_light(colour.y) +
                  0.0722f * linear_light(colour.z);
    int grey = 0;
    while (grey < 255 && linear_light((grey + 0.5f) / 255) < light)
        grey++;
    return grey;
}

Theme theme_read(const Settings *settings) {
    if (!settings_is(settings, "pages", "auto"))
        return (Theme){settings_is(settings, "pages", "light"), LIGHT_PAGE};
    const Scenario *scenario = scenario_chosen(settings);
    vec3s background;
    if (colour_parse(settings_text(settings, "background"), &background, NULL))
        return (Theme){true, grey_of(background)};
    return (Theme){true, scenario->grey ? scenario->grey : LIGHT_PAGE};
}

// Stretches a level so that `from` becomes `to`, and black and white stay.
static int stretched(int level, int from, int to) {
    return level <= from ? level * to / from : 255 - (255 - level) * (255 - to) / (255 - from);
}

static uint32_t on_light_pages(uint32_t colour) {
    for (size_t i = 0; i < G_N_ELEMENTS(light_colours); i++)
        if (light_colours[i][0] == colour)
            return light_colours[i][1];
    return colour;
}

// How much of a light page's darkening a surface follows. Controls stay lighter than the page.
static double share_followed(uint32_t colour) {
    if (colour == COLOUR_BACKGROUND || colour == COLOUR_EDGE)
        return 1;
    return colour == COLOUR_WELL ? 0.15 : 0.5;
}

// Towards middle grey there is less room for contrast, so ink moves on towards black or white.
uint32_t theme_colour(Theme theme, uint32_t colour) {
    if (!theme.matched)
        return colour;
    bool light = theme.grey >= MIDDLE_GREY, ink = (colour >> 8 & 255) > MIDDLE_GREY;
    int page = light ? LIGHT_PAGE : DARK_PAGE, extreme = light ? 0 : 255;
    double room = fmin((double)(theme.grey - MIDDLE_GREY) / (page - MIDDLE_GREY), 1);
    uint32_t usual = light ? on_light_pages(colour) : colour, result = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
        int level = (int)(usual >> shift & 255);
        if (ink)
            level = extreme + (int)((level - extreme) * (0.2 + 0.8 * room));
        else if (light)
            level = MIN(level + (int)(share_followed(colour) * (theme.grey - page)), 255);
        else
            level = stretched(level, page, theme.grey);
        result = result << 8 | (uint32_t)level;
    }
    return result;
}
