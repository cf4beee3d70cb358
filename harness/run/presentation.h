// A trial as the participant sees it: the scene, the form around it, and the screens that follow.
// A run, a replay and a preview all show it through this.
#pragma once

#include "harness/screens/form.h"
#include "harness/screens/widget.h"
#include "harness/window/size.h"
#include "shaders/renderer.h"
#include "trials/response/pane_navigators.h"
#include "trials/session/trace.h"
#include "trials/tasks/task.h"

struct Presentation {
    Trial *trial;
    Size size; // of the window
    Compositor *compositor;
    Image *cue, *part_cues[MOST_ANSWER_PARTS];
    const Screen *screen; // the one that shows
    Screen later;         // holds it, after the first
    Form *form;
    const Widget *widget; // the form's
    PaneNavigators panes;
    Renderer *renderer;
    bool follows_start; // the response moves the scene's start, and the viewer with it
    bool covered;
    int answered; // screens so far
    Reply answer; // to the trial's question, once it is given
};

Presentation *presentation_new(Renderer *renderer, Trial *trial, Size size, GError **error);
void presentation_free(Presentation *presentation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Presentation, presentation_free)

// Back to the trial's start, with nothing entered.
void presentation_rewind(Presentation *presentation);
// Ends the exposure. A screen that is only watched gives way to the next.
void presentation_cover(Presentation *presentation);
bool presentation_shows_scene(const Presentation *presentation);

// The scene's part of the window, at a time on the trial's clock.
Frame presentation_frame(const Presentation *presentation, Viewpoint viewpoint, double time,
                         vec2s pointer);
Frame presentation_first_frame(const Presentation *presentation);

Navigator presentation_navigator(const Presentation *presentation);
// Brings the panes that have their own viewpoints to a time. Their cameras steer themselves here.
void presentation_move_panes(Presentation *presentation, double time, vec2s pointer);
// The next frame of a live view. A camera that steers itself does so here.
Frame presentation_live_frame(Presentation *presentation, const Navigator *navigator, double time);

// Whether the input is the response's alone, and must not move the viewpoint.
bool presentation_captures(const Presentation *presentation, const Input *input);
// A reply opens the next screen. After the last, gives the answer to the trial's question; else
// NULL.
const Reply *presentation_handle(Presentation *presentation, const Input *input);
Frame presentation_frame_at_press(const Presentation *presentation, const Trace *trace);
// The object that the trace's last click hit at this pixel, or -1.
int presentation_pick(Presentation *presentation, const Trace *trace, vec2s pixel);

// The whole window as a picture.
Image *presentation_picture(Presentation *presentation, const Frame *frame, double time);
