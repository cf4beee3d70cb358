// What a form says of itself: a countdown, a complaint about the answer, and the progress.
#pragma once

#include "harness/screens/state.h"

char *countdown_text(const Form *form, int seconds);
// The countdown or the complaint, or NULL.
char *notice_text(const Form *form);
Colour notice_colour(const Form *form);
void progress_draw(const Form *form, const Canvas *canvas, Area track, double radius);
