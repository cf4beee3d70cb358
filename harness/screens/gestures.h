// What an input means, for the several parts that take it in the same way.
#pragma once

#include "harness/screens/state.h"

// 1 for the arrow key that points along the reading direction, -1 for its opposite, else 0.
int input_sideways(const Form *form, const Input *input);
bool input_erases(const Input *input);
// Whether the input presses or drags on this zone.
bool input_drags(const Form *form, const Input *input, int zone);
// Whether it completes a number in the range; "1" then "2" gives 1, then 12 if that fits. Only a
// scale takes fractions.
bool input_picks(Form *form, const Input *input, double minimum, double maximum, double *number);
