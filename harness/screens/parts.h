// The parts of a form, each in a file of its own, as they call one another.
#pragma once

#include "harness/screens/state.h"

void sheet_draw(const Form *form, const Canvas *canvas);
void bar_draw(const Form *form, const Canvas *canvas);
void scene_layer_draw(const Form *form, const Canvas *canvas);
// Where a stimulus has paint. Gives the count.
int scene_layer_parts(const Form *form, Rectangle *parts);
void marks_draw(const Form *form, const Canvas *canvas);
void marks_bounds(const Form *form, Rectangle *bounds); // one for each mark

int buttons_default(const Form *form);          // the one that Enter presses, or NOTHING
char buttons_key(const Form *form, int button); // or 0
// In the lowest grid that fits, from the top of the column; gives the area used.
Area buttons_draw(const Form *form, const Canvas *canvas, Area column);

char *countdown_text(const Form *form, int seconds);
char *notice_text(const Form *form); // the countdown or the complaint, or NULL
Colour notice_colour(const Form *form);
void progress_draw(const Form *form, const Canvas *canvas, Area track, double radius);

void scrolling_draw(const Form *form, const Canvas *canvas, Area viewport, double content_height);
bool scrolling_handle(Form *form, const Input *input); // whether it used the input
// Keeps the scroll in range, and with `follow` brings ZONE_ATTENTION into view.
void scrolling_settle(Form *form, bool follow);
// Lays the form out again, after a change.
void form_arrange(Form *form);
