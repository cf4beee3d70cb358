// The panes of a declared task, as one trial has them.
#pragma once

#include "scenarios/composition.h"
#include "trials/protocol/reading.h"

typedef struct {
    const char *name;
    const char *label;        // what the participant reads above it; or NULL
    const Settings *settings; // the trial's, with its own over them
    bool fixed, selectable;
} DeclaredPane;

typedef struct DeclaredPanes {
    DeclaredPane places[MOST_PANES]; // in the order that panes.order gives, or else as written
    int count;
    bool sequence;
} DeclaredPanes;

// `node` is the task's `panes`, with its placeholders filled; or NULL.
bool read_panes(Reading *reading, const Node *node, const Settings *settings, DeclaredPanes *panes,
                GError **error);
// The place of the pane with this name, or -1.
int pane_place(const DeclaredPanes *panes, const char *name);
// Their names by place, with | between. Free it.
char *pane_names(const DeclaredPanes *panes);
