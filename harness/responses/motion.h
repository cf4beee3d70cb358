// What the widgets share that work on the scene itself. Dragging, the wheel and the keys all give
// relative motion, so the pointer need not cover what it moves, and its place tells nothing.
#pragma once

#include "harness/screens/state.h"

// To the right and upwards in the form's units, and notches away from the participant. False for
// any other input. An arrow key is a short drag and Page Up a notch, both smaller with Shift.
bool motion_of(const Form *form, const Input *input, vec3s *motion);

// For a Widget.
void motion_draw_zone(const Form *form, const Canvas *canvas, Area scene);
bool motion_captures(const Form *form, const Input *input);
Complaint motion_answer(Form *form, Reply *reply); // with the entry's `state` as the values

// For a ResponseType's `read`. The tolerance is NaN unless the task gives one.
bool motion_read(const QuestionSource *source, Question *question, GError **error);
