// What a paper's methods section needs, beyond the tidy tables. Excluded people are left out.
#pragma once

#include "db/file/store.h"

// One combination of station, display, driver and version.
typedef struct {
    const char *station, *display, *driver, *version; // "" where unknown
    int participants;
} Apparatus;

// How a task looked in a condition.
typedef struct {
    const char *condition, *task, *prompt;
    const char *png; // in base64
} StimulusExample;

typedef struct {
    const Apparatus *apparatus;
    const StimulusExample *examples;
    int apparatus_count, example_count;
    const char *first_day, *last_day; // NULL if nobody is left
    int consenting, consent_texts, resumed, protocols;
    int practice_trials, aborted_trials;
    double minutes; // the median time in sessions of those who finished; or NaN
} MethodsRecord;

bool methods_read(Store *store, Arena *memory, MethodsRecord *methods, GError **error);

// A sentence on how the sessions differed in display, driver or version; "" if they did not.
char *apparatus_differences(Store *store, GError **error);
