// What the responses share that are given in the scene: gauge, adjust, direction and pose.
#pragma once

#include "scenarios/surface/surface.h"
#include "trials/tasks/task.h"

// Those of the trial's first view. Its camera must not bend them.
SightLines trial_sight_lines(const Trial *trial);
// A pinhole's from the same side, with the scenario's own lens and distance. Places that are
// sampled along these are the same under every camera, zoom and framing.
SightLines usual_sight_lines(const Scene *scene);
// Whether the point lies on the first surface of its line of sight.
bool point_shows(const Scene *scene, const SightLines *lines, vec3s point);

// How many of the scene's file's units one of the world is.
float file_unit(const Scene *scene);

// Refuses panes and a camera that bends its rays. `because` is the reason.
bool require_sight_lines(const Trial *trial, const char *because, GError **error);
// Refuses trial.exposure, for a response that works on the stimulus.
bool require_lasting_stimulus(const Trial *trial, GError **error);
// Fails with `NAME "VALUE" CAUSE.` at the setting's line.
bool refuse_value(const Trial *trial, const char *name, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

// Numbers with spaces, commas or | between. Gives their count, or -1 for too many or for other
// text.
int read_numbers(const char *text, double *numbers, int most);
// The reverse, rounded to a power of ten. Free it.
char *numbers_text(const double *numbers, int count, double unit);

// The text of this name, with a whole number in its one placeholder.
const char *remark_with(Trial *trial, const char *name, const char *placeholder, double number);
