#include "harness/screens/proportions.h"

#include <math.h>

// Units.
static const double WIDE_BAR = 116, NARROW_BAR = 184;
static const double CUE = 150, CUE_MARGIN = 14, CUE_EDGE = 3;

// The shorter side is 900 units, but fewer in a small window, where type must stay legible.
double form_unit(int width, int height) {
    double side = MAX(1, MIN(width, height));
    return MIN(MAX(side / 900, 0.75), side / 640);
}

bool form_is_narrow(int width, int height) {
    return width < 1.15 * height;
}

int form_scene_height(int width, int height) {
    double bar = form_is_narrow(width, height) ? NARROW_BAR : WIDE_BAR;
    return MAX(1, height - (int)lround(bar * form_unit(width, height)));
}

static int whole_pixels(double length, double unit) {
    return MAX(1, (int)lround(length * unit));
}

CuePlace form_cue_place(const Screen *screen, int width, int height) {
    double unit = form_unit(width, height);
    CuePlace place = {whole_pixels(CUE_MARGIN, unit), whole_pixels(CUE_EDGE, unit),
                      whole_pixels(CUE, unit)};
    vec2s share = screen->cue_room;
    if (share.x <= 0)
        return place;
    // The margin gives way first, since the picture must stay easy to recognise.
    int room = (int)fminf(share.x * width, share.y * form_scene_height(width, height));
    int spare = (room - place.side) / 2 - place.edge;
    place.margin = CLAMP(spare, 0, place.margin);
    place.edge = MIN(place.edge, room / 16);
    place.side = CLAMP(room - 2 * (place.margin + place.edge), 1, place.side);
    return place;
}
