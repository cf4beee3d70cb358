// What a trial shows: one scene from its settings, or the panes that its task declares.
#pragma once

#include "trials/protocol/panes.h"
#include "trials/tasks/task.h"

// Makes the scene of a declared trial that has panes, with their captions and the time before which
// it takes no answer. Notes their order in the trial's row.
bool stimuli_compose(Trial *trial, GError **error);
// Whether it has a clip, or is a sequence.
bool stimuli_are_timed(const Scene *scene);
// After which a clip or a sequence is over; 0 for what has no end.
double stimuli_length(const Scene *scene);

// The text on the button that picks the pane at a place, and above that pane if it needs one.
const char *stimuli_pane_label(const Trial *trial, int place);

// The panes of a trial with these settings, which have been checked. A task without panes has the
// one stimulus as its only place, with no name.
DeclaredPanes stimuli_list(Arena *arena, const Task *task, const Settings *settings);
// Every file that they are read from.
char **stimuli_files(const Task *task, const Settings *settings, GError **error);
// A scene with the trial's pictures and clips in their places, which is quick to make. NULL,
// without an error, if it has none.
Scene *stimuli_rasters(const Task *task, const Settings *settings, GError **error);
