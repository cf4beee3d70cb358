// The 2D part of a screen: lays it out, paints it with Cairo, and turns input into a reply. What it
// shows depends only on its description, the inputs so far and the time, so it can be replayed.
#pragma once

#include "base/settings/settings.h"
#include "harness/screens/painting.h"
#include "harness/screens/proportions.h"
#include "harness/screens/theme.h"
#include "trials/response/input.h"

// The words that forms add themselves, as a table of text settings that a protocol can replace.
// It includes `font`, and `direction` for right-to-left languages.
extern const Setting form_strings[];

// What it points to must outlive the form.
typedef struct {
    const Screen *screen;
    const Settings *strings;
    int width, height;       // of the window's drawable; everything scales with it
    const Image *cue;        // for the upper left corner; or NULL
    vec2s marks[MOST_MARKS]; // the pixels that the screen's marks point at
    Theme theme;
} FormDescription;

typedef struct Form Form;

Form *form_new(const FormDescription *description);
void form_free(Form *form);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Form, form_free)

const Widget *form_widget(const Form *form); // NULL unless it asks a question

// Keeps what has been entered. `marks` are the new pixels of the screen's marks, or NULL.
void form_resize(Form *form, int width, int height, const vec2s *marks);
// For stereo: how far to the right of its pixel the left and the right eye see a mark.
void form_shift_mark(Form *form, int mark, const float shifts[2]);
// Covers the scene and its marks once a fixed exposure is over. The participant can still answer.
void form_hide_scene(Form *form);

// The reply if this input completes the screen, else NULL. It lives as long as the form. A button
// answers when the mouse is pressed, not released, since that is the moment of decision.
const Reply *form_handle(Form *form, const Input *input);

// Where an input method should put its window; without width if the form takes no free text.
Rectangle form_caret(const Form *form);

// Paints only if something changed. `time` is in seconds since the screen appeared.
Painting form_paint(Form *form, double time);
