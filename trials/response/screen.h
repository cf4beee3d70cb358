// What the session wants shown. The window, the simulated participant and the tests all answer it.
#pragma once

#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/scene.h"
#include "trials/response/response.h"

typedef enum {
    SCREEN_PAGE,     // formatted text and buttons
    SCREEN_QUESTION, // one item of a questionnaire
    SCREEN_FIXATION, // a cross in the middle of the stimulus area; takes no input
    SCREEN_STIMULUS, // the scene, with the prompt and the means to answer
    SCREEN_RESPONSE, // the same without the scene, whose place the response may take
} ScreenKind;

typedef enum {
    TONE_PLAIN,
    TONE_RIGHT, // feedback in training
    TONE_WRONG,
    TONE_ALERT, // paused, or something for the experimenter
} Tone;

enum {
    MOST_BUTTONS = 3,
    MOST_MARKS = 8,
    MOST_ANSWER_PARTS = 8
};

// A letter that points at something in the scene.
typedef struct {
    const char *label;
    vec3s point;
    int object; // the one that it lies on, or -1
    bool ring;  // round the point, which then stays clear; else a dot on it
} Mark;

#define MARK_HIDDEN (-1e6f) // as the pixel of a mark that is out of view

// A line above a pane. Its corners are shares of the scene's width and height.
typedef struct {
    const char *text;
    vec2s low, high;
} Caption;

typedef struct Screen Screen;
struct Screen {
    ScreenKind kind;
    const char *title; // plain; NULL for none. In a trial, the prompt
    // A page's body, or the introduction above a question, with simple formatting. In a trial, a
    // plain line about the controls. NULL for none.
    const char *text;
    const char *folder; // pictures in the text are relative to it
    Tone tone;
    double progress;    // through the run, 0 to 1; negative to hide it
    const char *status; // beside the progress, such as "Practice" or "Trial 3 of 24"; or NULL

    const char *buttons[MOST_BUTTONS]; // Enter presses the first
    bool deliberate;                   // no button is preselected, as consent demands
    double minimum_time;               // seconds until the buttons work; counts down on screen

    const Question *question; // unless it is a page or the fixation cross
    Mark marks[MOST_MARKS];
    int mark_count;
    const Caption *captions;
    int caption_count;
    // If the scene is split into panes: the top left corner that they leave free for the cue, as
    // shares of the scene's width and height. Otherwise zero.
    vec2s cue_room;
    bool counts_down; // a stimulus shows its minimum_time too
    bool hides_cue;   // until the next screen
    bool watched;     // a stimulus that takes no answer: it ends with its exposure, or by a button
    // A trial's question may be asked in parts, on a screen each. Part n gives the reply's value n,
    // and all are timed as one.
    int part;
    Scene *cue;         // a part's own picture for the corner, in place of the trial's; or NULL
    const Screen *next; // in a trial, what follows once this is answered; or NULL
};
