// Single choice, multiple choice and ranking: a list, and the options chosen so far in their order.
// A ranking starts empty, so that no order is suggested.
#pragma once

#include "harness/screens/state.h"

int label_count(const Question *question);
// The names of the reply's options, separated by |.
char *options_store(const Question *question, const Reply *reply);

typedef struct {
    const char *label, *key;
    int zone;
    bool chosen, focused, square;
    int rank; // from 1; 0 for none
} OptionRow;

// Gives the height, with the gap to the next.
double option_draw(const Form *form, const Canvas *canvas, OptionRow option, Area row);
