#include "scenarios/modifiers/palette.h"

#include "base/random.h"

#include <glib.h>
#include <math.h>

// Viridis, blue to red through grey, and Okabe and Ito's colours: all readable with colour
// blindness.
static const uint32_t sequential[] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                      0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
static const uint32_t diverging[] = {0x3b4cc0, 0x8db0fe, 0xdddddd, 0xf49a7b, 0xb40426};
static const uint32_t distinct[] = {0x56b4e9, 0xe69f00, 0x009e73, 0xcc79a7,
                                    0xf0e442, 0x0072b2, 0xd55e00, 0xeeeeee};

uint32_t palette_ramp(bool diverges, double value, double low, double high) {
    // Halved, so that no difference overflows.
    double share = high / 2 > low / 2 ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
    const uint32_t *ramp = diverges ? diverging : sequential;
    int stops = diverges ? G_N_ELEMENTS(diverging) : G_N_ELEMENTS(sequential);
    double place = CLAMP(share, 0, 1) * (stops - 1);
    int stop = MIN((int)place, stops - 2);
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double from = ramp[stop] >> shift & 0xff, to = ramp[stop + 1] >> shift & 0xff;
        colour |= (uint32_t)(from + (to - from) * (place - stop) + 0.5) << shift;
    }
    return colour;
}

uint32_t palette_category(double category) {
    if (category >= 0 && category < (int)G_N_ELEMENTS(distinct))
        return distinct[(int)category];
    Random random = {(uint64_t)(int64_t)fmod(category, 1e15)};
    return (random_bits(&random) & 0xbfbfbf) + 0x404040;
}
