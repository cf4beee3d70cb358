// Screens that are not timed trials, shown in the window until they are answered.
#pragma once

#include "harness/run/prefetch.h"
#include "harness/screens/form.h"
#include "harness/window/window.h"

// What the parts of a run share.
typedef struct {
    Window *window;
    const Settings *strings;
    Refresh refresh;
    bool verbose;
    bool unsaved; // an answer waits in memory
    Theme theme;
    Prefetch *prefetch;
    double trial_began, trial_ended; // the last one's, on the window's clock
    GError *fault;                   // of the graphics driver, which has ended the trial in hand
    int earlier_pauses;              // of that trial, before it started over
} RunContext;

// Tells the console that a screen has appeared, if the experimenter asked for that.
void run_announce(const RunContext *context, const Screen *screen);

typedef struct {
    Form *form;         // owns the reply
    const Reply *reply; // NULL if the participant stopped the study
    double seconds;
} Dialog;

void dialog_clear(Dialog *dialog);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Dialog, dialog_clear)

// What Esc and closing the window do.
typedef enum {
    CLOSE_ASKS,
    CLOSE_STOPS,
    CLOSE_IGNORED, // on the question itself: closing twice is no answer to it
} Closing;

Dialog dialog_show(RunContext *context, const Screen *screen, Closing closing);

// Deals with lost focus, Esc, closing or a signal. True to carry on.
bool dialog_interruption(RunContext *context, WindowEventKind kind);
// Tells the experimenter what failed. True to try again.
bool dialog_problem(RunContext *context, const char *cause);
