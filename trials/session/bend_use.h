// Whether and how much a participant bent the view, from a trial's frames.
#pragma once

#include "trials/session/trace.h"
#include "trials/tasks/task.h"

// Adds bent_s and bend_max_deg to the row of a trial in which the view can be steered.
void bend_use_note(Trial *trial, const Trace *trace);
