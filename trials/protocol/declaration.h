// What a declared task asks in one trial. Its keys may hold placeholders, so they are read anew for
// each trial, and once for each row and condition when the protocol is checked.
#pragma once

#include "trials/protocol/panes.h"

struct Declaration {
    Question question;
    DeclaredPanes panes;
    bool afterwards;      // the stimulus is only watched, and the question follows it
    const char *truth;    // as an answer is stored; NULL for none
    const char *solution; // as feedback words it
};

// `settings` are the trial's. `outer` is the reading of the protocol, which takes note of missing
// files and of wordings; NULL once that is over.
const Declaration *read_declaration(Arena *arena, const DeclaredTask *task,
                                    const Settings *settings, Reading *outer, GError **error);

// A copy of a task's map with the keys that are read with the protocol, and so take no
// placeholders; or with the others.
const Node *task_keys(Arena *arena, const Node *map, bool fixed);
