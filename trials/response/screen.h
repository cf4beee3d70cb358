// What the session wants shown, and what comes back. The window, the simulated participant and the
// tests all work through these two.
#pragma once

#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route.h"
#include "trials/response/question.h"

typedef enum {
    SCREEN_PAGE,     // formatted text and buttons
    SCREEN_QUESTION, // one item of a questionnaire
    SCREEN_FIXATION, // a cross in the middle of the stimulus area; takes no input
    SCREEN_STIMULUS, // the scene, with the prompt and the means to answer
    SCREEN_MAP,      // mark a point on the floor plan, then confirm it
} ScreenKind;

typedef enum {
    TONE_PLAIN,
    TONE_RIGHT, // feedback in training
    TONE_WRONG,
    TONE_ALERT, // paused, or something for the experimenter
} Tone;

typedef enum {
    RESPOND_NUMBER, // type a count, then Enter
    RESPOND_CHOICE, // one key or click answers at once
    RESPOND_BUTTON, // buttons[0], Enter or Space says "done"
    RESPOND_CLICK,  // click in the scene; a drag navigates instead
} Response;

enum {
    MOST_BUTTONS = 3,
    MOST_MARKS = 2
};

// A letter that points at something in the scene.
typedef struct {
    const char *label;
    vec3s point;
} Mark;

typedef struct {
    ScreenKind kind;
    const char *title; // plain; NULL for none. On a stimulus or map, the prompt
    // A page's body, or the introduction above a question, with simple formatting. On a stimulus
    // or map, a plain line about the controls. NULL for none.
    const char *text;
    const char *folder; // pictures in the text are relative to it
    Tone tone;
    double progress;    // through the run, 0 to 1; negative to hide it
    const char *status; // beside the progress, such as "Practice" or "Trial 3 of 24"; or NULL

    const char *buttons[MOST_BUTTONS]; // Enter presses the first
    bool deliberate;                   // no button is preselected, as consent demands
    double minimum_time;               // seconds until the buttons work; counts down on screen

    const Question *question; // for a question, RESPOND_NUMBER and RESPOND_CHOICE
    Response response;
    Mark marks[MOST_MARKS];
    int mark_count;
    // If the scene is split into panes: the top left corner that they leave free for the wanted
    // object's picture, as shares of the scene's width and height. Otherwise zero.
    vec2s portrait_room;

    const FloorPlan *floor_plan; // for the map
    Viewpoint start;             // shown on the map, for orientation
    // One for each option of RESPOND_CHOICE, or none. Their maps take the scene's place once it is
    // covered, and need no floor plan.
    Route *const *paths;
    int path_count;
} Screen;

typedef struct {
    int button;                // pages
    bool skipped;              // an optional question
    double number;             // Likert, slider and number
    int options[MOST_OPTIONS]; // the chosen ones, or all in ranked order
    int option_count;
    const char *text; // free text, owned by whoever made the reply
    vec2s point;      // on the floor plan; or for RESPOND_CLICK, the pixel
    int object;       // for RESPOND_CLICK, what is at that pixel; -1 for nothing
} Reply;
