#include "harness/run/pacing.h"

#include <math.h>

// Room for views that cost more than those measured, and for whatever else the machine does.
#define RESERVE 1.1

double refresh_rate(Refresh refresh) {
    return refresh.vsync              ? refresh.measured_hz
           : isnan(refresh.stated_hz) ? USUAL_REFRESH_HZ
                                      : refresh.stated_hz;
}

static double refreshes(Refresh refresh, double seconds) {
    return fmax(ceil(seconds * refresh_rate(refresh)), 1);
}

double pacing_rate_shown(Refresh refresh, double cost, double limit) {
    double most = refresh.vsync ? refresh_rate(refresh) / refreshes(refresh, cost) : 1 / cost;
    return fmin(most, limit > 0 ? limit : refresh_rate(refresh));
}

double pacing_matched_rate(Refresh refresh, double cost) {
    // The stated rate, unlike the measured one, is the same in every session.
    double hz = isnan(refresh.stated_hz) ? round(refresh_rate(refresh)) : refresh.stated_hz;
    return hz / refreshes(refresh, RESERVE * cost);
}

// A quarter of a refresh after the one before, which leaves most of it for waking up late.
double pacing_hold(Refresh refresh, double matched_rate) {
    double hz = refresh_rate(refresh), count = round(hz / matched_rate);
    return count > 1 ? (count - 0.75) / hz : 0;
}

// Just after the refresh before the last: later than rounding could undo, and with most of the
// period left to draw in.
double pacing_ending(Refresh refresh, double duration) {
    double hz = refresh_rate(refresh);
    return refresh.vsync ? (fmax(round(duration * hz), 1) - 0.875) / hz : duration;
}
