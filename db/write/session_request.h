// Who asks for a session, and what the database already knows of them.
#pragma once

#include "db/records.h"

// Station k of n; {1, 1} takes every slot. Rows of the square, each with one slot of every group,
// are dealt to the stations in turn, and the deal shifts so that over n squares each station runs
// every order once. A share does not depend on how many participants are planned.
typedef struct {
    int number, count;
} Station;

bool station_has_slot(Station station, const StudyRecord *study, int slot);

// The words of the consent page; all NULL if there is none.
typedef struct {
    const char *title, *text, *button;
} ConsentRecord;

typedef struct {
    const StudyRecord *study;
    const char *participant; // NULL to make up an ID from the slot, such as P007
    Station station;
    SessionRecord record;
    // Facts about the slot that a new participant gets.
    void (*describe_slot)(int slot, int *condition, int *step_count, void *data);
    void *data;
    ConsentRecord consent; // which they have agreed to, by the time that the session begins
    double matched_rate;   // what `frame_rate: matched` came to; 0 for none
} SessionRequest;

typedef enum {
    PERSON_NEW,
    PERSON_UNFINISHED,
    PERSON_FINISHED,
} PersonState;
