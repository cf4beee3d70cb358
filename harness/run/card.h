// The page that measures the display with a bank card.
#pragma once

#include "harness/run/dialog.h"

extern const Setting card_strings[];

// Gives the display's width in centimetres, or 0 if the study was stopped. The rectangle starts at
// the size that `guess_cm` would make it.
double card_measure(RunContext *context, double guess_cm);
