#include "trials/session/bend_use.h"

#include "trials/response/navigator.h"

#include <math.h>

// Notches of the wheel there and back leave a rounding error.
static const double LEAST_BEND_DEGREES = 1;

void bend_use_note(Trial *trial, const Trace *trace) {
    if (!navigator_steers(trial->settings))
        return;
    const FrameRecord *frames = (const FrameRecord *)trace->frames->data;
    double most = 0, seconds = 0;
    for (guint i = 0; i < trace->frames->len; i++) {
        double degrees = hypotf(frames[i].bend_x, frames[i].bend_y) * 180 / G_PI;
        if (degrees < LEAST_BEND_DEGREES)
            continue;
        most = fmax(most, degrees);
        if (i + 1 < trace->frames->len)
            seconds += frames[i + 1].shown_s - frames[i].shown_s;
    }
    trial_note_number(trial, "bent_s", "For how many seconds the participant had the view bent",
                      seconds);
    trial_note_number(
        trial, "bend_max_deg",
        "The most that the participant bent the view, in degrees; 0 if they never did",
        round(10 * most) / 10);
}
