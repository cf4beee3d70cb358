// The arithmetic of frames on a display that changes only at a refresh.
#pragma once

#include "harness/window/window.h"

// The display's rate: as measured with vsync, else as stated, else the usual one.
double refresh_rate(Refresh refresh);

// How many frames a second show, if each takes `cost` seconds to draw. `limit` is the setting
// frame_rate, or 0. With vsync a frame that misses a refresh waits for the next.
double pacing_rate_shown(Refresh refresh, double cost, double limit);

// The highest whole fraction of the display's rate that leaves time for such frames.
double pacing_matched_rate(Refresh refresh, double cost);

// How long after a frame has shown the next may be presented, so that it shows exactly one period
// of such a rate later, however quickly it was drawn.
double pacing_hold(Refresh refresh, double matched_rate);

// How long after a screen's onset to draw the one that ends it, so that it lasts for the whole
// number of refreshes that is nearest to `duration`.
double pacing_ending(Refresh refresh, double duration);
