// What `view` can show: each condition and task of a study, or one scene from --set alone.
#pragma once

#include "harness/study/study.h"

typedef struct {
    const char *name;
    const Task *task; // NULL for a scene without one
    const Settings *settings;
    const char *condition; // for the first task of each condition of the design; else NULL
    int row;               // of the trial list, from 0, if rows were asked for
} Preview;

typedef struct {
    const Preview *previews;
    int count;
    const Settings *strings;
    const char *path; // of the protocol, or NULL
} Previews;

// `study` may be NULL. `levels` are FACTOR=LEVEL and `assignments` KEY=VALUE; `rows` is
// such as "3" or "1-6,9". Any of them may be NULL.
// Every condition gets the scenes of the plan's first, so that they can be compared.
bool previews_list(Arena *arena, const Study *study, char **levels, const char *rows,
                   char **assignments, Previews *previews, GError **error);

Trial *preview_trial(const Preview *preview, const Settings *strings, GError **error);
