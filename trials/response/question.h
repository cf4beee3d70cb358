// One question, from a questionnaire or a task.
#pragma once

#include "base/error.h"

typedef enum {
    QUESTION_LIKERT,   // a whole number from minimum to maximum
    QUESTION_SLIDER,   // a multiple of step from minimum to maximum; no position until touched
    QUESTION_CHOICE,   // one option
    QUESTION_MULTIPLE, // any options
    QUESTION_RANKING,  // all options, best first
    QUESTION_NUMBER,   // typed; whole if step is 1
    QUESTION_TEXT,
} QuestionType;

enum {
    MOST_OPTIONS = 50,
    LONGEST_TEXT_ANSWER = 10000 /* characters */
};

typedef struct {
    QuestionType type;
    const char *prompt; // plain text
    bool optional;
    double minimum, maximum, step; // the range of a number may be infinite
    // What the participant reads; ends with NULL. For a choice, multiple choice or ranking these
    // are the options. For a Likert item or a slider they name the two ends, or every point of a
    // Likert item; NULL for none.
    const char *const *labels;
    // In a trial, the letter or digit that picks each option; NULL for 1, 2, 3...
    const char *keys;
} Question;
