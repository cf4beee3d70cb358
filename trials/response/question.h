// One question, from a questionnaire or a task, and the reply to it.
#pragma once

#include "scenarios/scene/viewpoint.h"

enum {
    MOST_OPTIONS = 50,
    MOST_REPLY_VALUES = 8,
    LONGEST_TEXT_ANSWER = 10000 /* characters */
};

typedef struct ResponseType ResponseType;

typedef struct {
    const ResponseType *type;
    const char *prompt; // plain text
    bool optional;
    double minimum, maximum, step; // the range of a number may be infinite
    // What the participant reads; ends with NULL. Either the options, or the names of a rating's
    // two ends or of all its points; NULL for none.
    const char *const *labels;
    const char *const *options; // as stored, beside their labels; or NULL
    const char *keys;    // in a trial, the letter or digit for each option; NULL for 1, 2, 3...
    double tolerance;    // the largest error that counts as correct
    const void *details; // whatever else its type needs
} Question;

typedef struct {
    int button;   // pages
    bool skipped; // an optional question
    double number;
    int options[MOST_OPTIONS]; // the chosen ones, or all in ranked order
    int option_count;
    const char *text;                 // owned by whoever made the reply
    vec2s point;                      // a pixel, or a place on a map
    int object;                       // the one that was pointed at; -1 for nothing
    double values[MOST_REPLY_VALUES]; // for an answer of several numbers
} Reply;
