// Sharing a study's slots between several computers.
#pragma once

#include "db/records.h"

// Station k of n; {1, 1} takes every slot. Rows of the square, each with one slot of every group,
// are dealt to the stations in turn, and the deal shifts so that over n squares each station runs
// every order once. A share does not depend on how many participants are planned.
typedef struct {
    int number, count;
} Station;

bool station_has_slot(Station station, const StudyRecord *study, int slot);
