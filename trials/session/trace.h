// What happened in one trial: the camera in every frame, and every input. Times are on the trial's
// clock, which starts at the first frame and stands still in a pause.
#pragma once

#include "db/records.h"
#include "scenarios/scene/viewpoint.h"
#include "trials/response/input.h"

#include <glib.h>

typedef struct {
    GArray *frames; // FrameRecord
    GArray *inputs; // InputRecord
    int width, height;
    double period; // between frames, if none is dropped; 0 if frames were not drawn in real time
    int pauses;
    bool visibility_known;
    double first_visible;
} Trace;

Trace *trace_new(int width, int height, double period);
void trace_free(Trace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trace, trace_free)

void trace_frame(Trace *trace, double time, double shown, Viewpoint viewpoint, vec2s pointer);
void trace_input(Trace *trace, const Input *input);
// Fills in the frames, the inputs and the figures that follow from them.
void trace_summarise(const Trace *trace, ResultRecord *result);
// The frame that was on the display when the mouse button last went down.
const FrameRecord *trace_frame_at_press(const Trace *trace);

// The number of the frame that was on the display at a time.
int frame_shown_at(const FrameRecord *frames, int count, double time);
Viewpoint frame_viewpoint(const FrameRecord *frame);
Input input_from_record(const InputRecord *record);
