// SDL's events as ours.
#pragma once

#include "trials/response/input.h"

#include <cglm/struct.h>

typedef enum {
    EVENT_INPUT,
    EVENT_FOCUS_LOST,
    EVENT_CLOSE,     // Esc or the window's button: ask first
    EVENT_TERMINATE, // a signal: there may be nobody to ask
    EVENT_EXPOSED,   // the window needs drawing again, perhaps at a new size
} WindowEventKind;

typedef struct {
    WindowEventKind kind;
    Input input; // its time is on window_clock
    // For a press, when the first click of a double or triple one came.
    double first_click;
} WindowEvent;

// What translation remembers between events.
typedef struct {
    vec2s scale; // drawable pixels to a unit of the window, as on HiDPI displays
    vec2s pointer;
    double first_click;
} EventTranslator;

union SDL_Event;

// False for events that mean nothing to us.
bool event_translate(EventTranslator *translator, const union SDL_Event *source, double time,
                     WindowEvent *event);

// False for input from before the screen appeared. Otherwise puts its time on the screen's clock,
// and marks the tail of a double click that began earlier as a repeat.
bool event_for_screen(const WindowEvent *event, double appeared, double clock_start, Input *input);
