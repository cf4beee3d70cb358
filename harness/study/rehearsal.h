// Loads trials as a run would, to find what only the renderer can refuse.
#pragma once

#include "harness/run/presentation.h"
#include "trials/session/scene_search.h"
#include "trials/session/upcoming.h"

// The trial as a run comes to show it, on another scene if need be. Free `*trial` after the result.
Presentation *rehearsal_load(Renderer *renderer, const Protocol *protocol,
                             const UpcomingTrial *upcoming, Size size, Trial **trial,
                             GError **error);

// Every kind of trial in the study, and every level that a staircase may come to. It also refuses a
// kind that hardly any scene suits. Without OpenGL it loads nothing.
bool rehearsal_of_study(const Protocol *protocol, GError **error);
// Each of one participant's conditions, before they are enrolled.
bool rehearsal_of_run(Renderer *renderer, const Progress *progress, GError **error);
