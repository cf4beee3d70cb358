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
// Of each of one participant's conditions that the renderer might refuse, the first and last row or
// level, as UpcomingTrial.
GPtrArray *rehearsal_trials_of_run(Arena *arena, const Progress *progress);
// Whether a run may begin although that trial does not load. Says why, either way.
bool rehearsal_judge(const Protocol *protocol, const UpcomingTrial *upcoming, const GError *cause,
                     GError **error);
