// The inside of a form, which its parts draw and change.
#pragma once

#include "harness/screens/document.h"
#include "harness/screens/painting.h"
#include "harness/screens/proportions.h"
#include "harness/screens/widget.h"

enum {
    // These only note where something is.
    ZONE_VIEWPORT = -4, // what is seen of the scrolling content
    ZONE_CONTENT,
    ZONE_TRACK,     // along which a slider's handle moves, text is set, or the map is drawn
    ZONE_ATTENTION, // what must be in view after a key: the caret, the option in focus
    ZONE_NONE,
    ZONE_FIELD, // a slider, a text field or the map
    ZONE_SCROLL_BAR,
    ZONE_MORE,
    ZONE_BUTTON,                            // and one more for each further button
    ZONE_ITEM = ZONE_BUTTON + MOST_OPTIONS, // likewise: options, points of a scale
};

enum {
    NOTHING = -1,
    LONGEST_NUMBER = 15 // characters
};

// Lengths that several parts share, in units.
enum {
    CONTROL_HEIGHT = 52,
    CORNER = 9,
    OPTION_GAP = 8
};

// What has been entered so far.
typedef struct {
    int given;       // whether `value` or `own` holds an answer
    int value;       // steps from a scale's minimum
    int cursor;      // the option in focus
    int by_keyboard; // only then does the cursor show
    int options[MOST_OPTIONS], option_count;
    char number[LONGEST_NUMBER + 1];
    int caret, edits; // of free text: a byte's place, and a count that changes with the text
    int own[MOST_REPLY_VALUES]; // for a widget that keeps something else
    float state[MOST_REPLY_VALUES];
} Entry;

// All that input and time can change in the picture. It has no padding, so comparing its bytes
// tells whether to paint.
typedef struct {
    Entry entry;
    int hover;  // a zone
    int focus;  // a button, or NOTHING
    int scroll; // pixels
    Complaint complaint;
    int seconds_left;
} Look;

struct Form {
    const Screen *screen;
    const Settings *strings;
    const Question *question; // or NULL
    const Widget *widget;     // or NULL
    const char *buttons[MOST_OPTIONS];
    int button_count;
    Document *document;
    Picture *cue;
    vec2s marks[MOST_MARKS];
    bool scene_hidden;

    Look look;
    GString *text, *composing;
    char digits[LONGEST_NUMBER + 1]; // typed in quick succession, to pick a numbered thing
    double digit_time;
    bool key_seen, press_seen;
    vec2s pointer, pressed_at;
    vec2s moved; // by the last input of the mouse
    bool pressed, may_click;
    int held;    // the zone that the mouse was pressed on
    double grip; // where on the scroll bar's thumb, in pixels
    Reply reply;
    GStringChunk *replies; // the texts of replies

    Canvas canvas; // which only measures
    GArray *zones;
    // The second of each is for the right eye, if it sees the marks elsewhere.
    float mark_shifts[2][MOST_MARKS];
    uint8_t *pixels[2];
    Painting paintings[2];
    int eye; // which is being painted
    bool stale;
};

const char *form_word(const Form *form, const char *name);
Rectangle form_zone(const Form *form, int id); // without width if there is none
int form_seconds_left(const Form *form, double time);
bool form_is_sheet(const Form *form);
// Whether something is entered first, and then confirmed with a button.
bool form_has_field(const Form *form);
// With the screen's own label, or else the string of this name.
void form_add_main_button(Form *form, const char *usual);

// What lies above the bar.
Area scene_area(const Canvas *canvas);
// The cue with its edge; without width if there is none.
Area cue_frame(const Form *form);

// 1 for the arrow key that points along the reading direction, -1 for its opposite, else 0.
int input_sideways(const Form *form, const Input *input);
bool input_erases(const Input *input);
// Whether the input presses or drags on this zone.
bool input_drags(const Form *form, const Input *input, int zone);
// Whether it completes a number in the range; "1" then "2" gives 1, then 12 if that fits. Only a
// scale takes fractions.
bool input_picks(Form *form, const Input *input, double minimum, double maximum, double *number);
