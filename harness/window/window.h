// The window. The main thread does nothing but stamp input as it arrives, and all else runs on a
// second thread, so a response time never depends on how long a frame takes.
#pragma once

#include "harness/screens/painting.h"
#include "harness/window/events.h"
#include "harness/window/size.h"
#include "shaders/stereo/format.h"

typedef struct {
    const char *title;
    Size size; // zero for the full screen
    bool resizable;
    int display;     // from 0
    bool exact;      // else a window that would not fit the display shrinks
    bool photodiode; // a patch at the top left is white under a stimulus, and else black
} WindowOptions;

typedef struct Window Window;

// Opens a window, runs `work` on the second thread with the OpenGL context, and closes it. The
// functions below are for that thread.
bool window_run(const WindowOptions *options,
                bool (*work)(Window *window, void *data, GError **error), void *data,
                GError **error);

// Seconds on a clock that never steps.
double window_clock(void);

// The next event, waiting until `until` at the latest. If there is none it returns false and sets
// the event's time to the present: no later event will bear an earlier one.
bool window_next_event(Window *window, double until, WindowEvent *event);

// From now on. Where each eye has half of the window, sizes and the pointer are those of one half,
// and the window draws the pointer in both.
bool window_set_format(Window *window, DisplayFormat format, GError **error);
Size window_size(Window *window);         // of the drawable, or one eye's share of it
Size window_whole_size(Window *window);   // of the drawable
int window_display_width(Window *window); // of the display that it opened on, in the same pixels
// Where the mouse last was over the window. Leaves `pointer` alone if it has never been there.
void window_find_pointer(Window *window, vec2s *pointer);
bool window_has_focus(Window *window);
Renderer *window_renderer(Window *window);

// Turns the keyboard's input method on with its window at `caret`, or off if that has no width.
void window_accept_text(Window *window, Rectangle caret);

// Blends a form's painting over what is drawn.
void window_paint(Window *window, const Painting *painting, Size size);
// Shows what is drawn, waits until the display has taken it, and returns that time.
double window_present(Window *window);
// The same for a frame that may show a stimulus, which lights the photodiode's patch.
double window_present_frame(Window *window, bool stimulus);

enum {
    USUAL_REFRESH_HZ = 60
};

typedef struct {
    double stated_hz;   // NaN if the display does not say
    double measured_hz; // at which blank frames are really presented
    bool vsync;
    double spread; // seconds between the 10th and 90th percentiles of their intervals
    double lag;    // seconds from the end of a swap to its onset; NaN if the system does not say
    const char *onset_method, *video_driver;
} Refresh;

// What the first display states, before any window is open; NaN if there is none or it does not.
double window_stated_refresh(void);
// Waits until the window shows, and then takes about half a second.
Refresh window_measure_refresh(Window *window);
