// The part of a response type that the participant works. It keeps what is entered in the form's
// Entry, and depends on nothing but the inputs, so that replay can repeat it. Any member may be 0.
#pragma once

#include "harness/screens/canvas.h"
#include "trials/response/input.h"
#include "trials/response/response.h"
#include "trials/session/trace.h"

typedef enum {
    COMPLAINT_NONE,
    COMPLAINT_EMPTY,
    COMPLAINT_BUTTON,
    COMPLAINT_RANKS,
    COMPLAINT_NUMBER,
    COMPLAINT_WHOLE,
    COMPLAINT_RANGE,
    COMPLAINT_FULL,
} Complaint;

typedef struct Form Form;
typedef struct Presentation Presentation;

struct Widget {
    const char *hint;     // the name of a string, for under a questionnaire's item
    const char *if_empty; // likewise, in place of the usual complaint
    // Its controls, on a page or in the bar, from the top of the column; gives the height.
    double (*draw)(const Form *form, const Canvas *canvas, Area column);
    // Whether it used the input.
    bool (*handle)(Form *form, const Input *input);
    // Fills in the reply, or says why not. The form then has a button to confirm with.
    Complaint (*answer)(Form *form, Reply *reply);
    double bar_width;         // that `draw` takes in the bar
    bool takes_text;          // from the layout or an input method, at ZONE_ATTENTION
    bool takes_arrows;        // so they do not turn the scene
    bool option_buttons;      // each option is a button with a key, which answers at once
    void (*open)(Form *form); // before the first input

    // The rest is for trials. Whether this input is itself the answer, which it then fills in.
    bool (*answers_at_once)(const Form *form, const Input *input, Reply *reply);
    // The line about the controls, if it changes with what is entered; free it.
    char *(*controls)(const Form *form);
    // Whether the input is kept from moving the viewpoint.
    bool (*captures)(const Form *form, const Input *input);
    // Over the scene. Any paint must lie within these pixels.
    void (*draw_over_scene)(const Form *form, const Canvas *canvas, Area scene);
    Rectangle (*bounds_over_scene)(const Form *form);
    // In the scene's place, once that is gone.
    void (*draw_without_scene)(const Form *form, const Canvas *canvas, Area scene);
    // Makes the stimulus show what is entered. Called on opening and before every frame.
    void (*apply)(const Form *form, Presentation *presentation);
    // Adds to the reply what only the renderer knows.
    void (*resolve)(Presentation *presentation, const Trace *trace, Reply *reply);
};

extern const ResponseType *const response_list[];
