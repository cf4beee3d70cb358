// What the types share whose answer is one number.
#pragma once

#include "harness/screens/state.h"

enum {
    ZONE_LESS = ZONE_ITEM,
    ZONE_GREATER
};

// The minus or the plus button, by its zone.
void stepper_draw(const Form *form, const Canvas *canvas, int zone, Area area);

extern const Measurement numeric_measures[];

char *numeric_store(const Question *question, const Reply *reply);
Reply numeric_parse(const Question *question, const char *answer);
bool numeric_matches(const char *answer, const char *wanted);
void numeric_score(const Question *question, const Reply *reply, const char *truth, Score *score);
Reply numeric_guess(const Question *question, Random *random);

#define NUMERIC_RESPONSE                                                                           \
    .typical_seconds = 6, .numeric = true, .store = numeric_store, .parse = numeric_parse,         \
    .matches = numeric_matches, .score = numeric_score, .guess = numeric_guess,                    \
    .measures = numeric_measures
