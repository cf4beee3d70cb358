// Who asks for a session, and what the database already knows of them.
#pragma once

#include "db/write/station.h"

typedef struct {
    const StudyRecord *study;
    const char *participant; // NULL to make up an ID from the slot, such as P007
    Station station;
    SessionRecord record;
    // Facts about the slot that a new participant gets.
    void (*describe_slot)(int slot, int *condition, int *step_count, void *data);
    void *data;
} SessionRequest;

typedef enum {
    PERSON_NEW,
    PERSON_UNFINISHED,
    PERSON_FINISHED,
} PersonState;
