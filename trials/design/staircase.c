#include "trials/design/staircase.h"

#include "base/text.h"

#include <math.h>

Track track_start(const Staircase *staircase) {
    return (Track){.staircase = staircase, .value = staircase->start};
}

void track_record(Track *track, bool right) {
    const Staircase *staircase = track->staircase;
    track->trials++;
    track->streak = right ? MAX(track->streak, 0) + 1 : MIN(track->streak, 0) - 1;
    if (track->streak < staircase->down && -track->streak < staircase->up)
        return;
    int direction = right ? 1 : -1;
    if (direction == -track->direction && ++track->reversals > staircase->discard) {
        if (track->reversals == staircase->discard + 1)
            track->first_kept = track->value;
        track->kept_sum += track->value;
    }
    track->direction = direction;
    track->streak = 0;
    double step = staircase->steps[MIN(track->reversals, staircase->step_count - 1)];
    // Rounding keeps 0.3 - 0.1 from drifting to 0.19999999999999998.
    double value = round((track->value + direction * staircase->harder * step) * 1e9) / 1e9;
    track->value = CLAMP(value, staircase->minimum, staircase->maximum);
}

bool track_finished(const Track *track) {
    const Staircase *staircase = track->staircase;
    return track->trials >= staircase->trials ||
           (staircase->reversals && track->reversals >= staircase->reversals);
}

double track_threshold(const Track *track) {
    int kept = track->reversals - track->staircase->discard;
    if (kept > 1 && kept % 2)
        return (track->kept_sum - track->first_kept) / (kept - 1);
    return kept > 0 ? track->kept_sum / kept : NAN;
}

void staircase_apply(const Staircase *staircase, double value, Settings *settings) {
    settings_put(settings, staircase->setting, number_text(value).text);
}
