// The doctor's findings, each printed at once so that a driver's crash leaves those before it.
#pragma once

#include "harness/window/window.h"

typedef enum {
    GRADE_FINE,
    GRADE_WARNING,
    GRADE_FAILED, // a stimulus would be drawn wrongly
} CheckupGrade;

typedef struct {
    int counts[GRADE_FAILED + 1];
} Checkup;

void checkup_note(Checkup *checkup, CheckupGrade grade, const char *subject, const char *format,
                  ...) G_GNUC_PRINTF(4, 5);

void checkup_fonts(Checkup *checkup);
// Of the folder that will hold the database.
void checkup_disk(Checkup *checkup, const char *folder);
void checkup_timing(Checkup *checkup, Refresh refresh);
