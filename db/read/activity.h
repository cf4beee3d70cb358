// Where the people who have not finished stand, for following a station.
#pragma once

#include "db/file/store.h"

typedef struct {
    const char *participant, *station; // the station may be NULL
    bool running;
    int steps_done, step_count, trials_done;
    double seconds_left; // NaN while there is nothing to go by
} Activity;

typedef struct {
    const Activity *people; // neither finished nor excluded
    int count, finished, planned;
} StationActivity;

bool activity_read(Store *store, Arena *memory, StationActivity *activity, GError **error);
