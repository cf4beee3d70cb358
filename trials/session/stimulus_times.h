// How a trial's clips and intervals were really shown, from the times of its frames.
#pragma once

#include "trials/session/trace.h"
#include "trials/tasks/task.h"

// Adds late_frames to the row of a trial with a clip, and interval_1_s and on to that of a
// sequence. They are empty if the frames were not drawn in real time.
void stimulus_times_note(Trial *trial, const Trace *trace);
