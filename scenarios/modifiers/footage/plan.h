// Which frames and poses the settings ask for, matched up before any frame is decoded.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/modifiers/footage/poses.h"

typedef struct {
    const char *video;   // the path of a video file, or NULL
    GPtrArray *pictures; // or else the paths of the chosen frames; none for a camera
    int first, count;    // the chosen frames; a count of 0 is all of a video file's
    bool calibrated;
    Calibration calibration;
    GArray *poses;    // of PoseRow: none, one for a camera that stands still, or one for each frame
    GPtrArray *files; // every path that the footage is read from
} FootagePlan;

// The arena owns all that the plan points to.
bool footage_plan(FootagePlan *plan, Arena *arena, const Settings *settings, GError **error);
// Refuses a video file that turns out to have another number of frames than is needed.
bool footage_plan_check_length(const FootagePlan *plan, int decoded, GError **error);
