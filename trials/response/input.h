// Keyboard and mouse events, free of the window library, so that they can be stored and replayed.
#pragma once

#include <stdbool.h>

typedef enum {
    INPUT_KEY_DOWN,
    INPUT_KEY_UP,
    INPUT_TEXT,    // finished text, from the layout or an input method
    INPUT_COMPOSE, // an input method's unfinished text
    INPUT_PRESS,   // the left mouse button
    INPUT_RELEASE,
    INPUT_MOVE,
    INPUT_WHEEL, // y is the notches turned, positive away from the user
} InputKind;

typedef enum {
    KEY_OTHER,
    KEY_CHARACTER,
    KEY_ENTER,
    KEY_SPACE,
    KEY_TAB,
    KEY_BACKSPACE,
    KEY_DELETE,
    KEY_ESCAPE,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
} Key;

typedef struct {
    InputKind kind;
    double time; // seconds since the screen appeared
    Key key;
    // For KEY_CHARACTER: a lower-case letter, '-', '.' for either decimal mark, or a digit. The
    // top row and the numpad give digits whatever the layout and NumLock.
    char character;
    bool shift;
    bool repeat;   // sent by holding the key: it may edit and scroll, but never answer
    float x, y;    // pixels of the drawable, from the top left
    char text[32]; // UTF-8
} Input;
