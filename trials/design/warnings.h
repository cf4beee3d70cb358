// Warnings about a design. Each has a name by which a protocol can accept it; docs/checking.md
// lists them. A released name never changes.
#pragma once

#include "trials/protocol/protocol.h"

typedef enum {
    WARNING_INCOMPLETE_SQUARE,
    WARNING_UNEVEN_ROWS,
    WARNING_REPEATED_SCENE,
    WARNING_PRACTISED_ROWS,
    WARNING_UNUSED_TASK,
    WARNING_MISSED_VALUE,
    WARNING_NO_EFFECT,
    WARNING_SAME_CONDITIONS,
    WARNING_SAME_PANES,
    WARNING_SAME_LEVELS,
    WARNING_GUESSABLE,
    WARNING_UNBALANCED_ANSWERS,
    WARNING_BRIGHTNESS,
    WARNING_SHORT_PRACTICE,
    WARNING_FEW_TRIALS,
    WARNING_FEW_SCENES,
    WARNING_HALF_TRANSLATED,
    WARNING_PICTURE_SIZE,
    WARNING_FRAME_RATES,
    WARNING_KINDS
} WarningKind;

typedef struct {
    WarningKind kind;
    const char *about; // what the warning's text must contain; "" for any
    const char *reason;
    Location where;
    GPtrArray *warnings; // those that it has accepted so far
} Acceptance;

const char *warning_name(WarningKind kind);
// What it means, in a sentence for the report.
const char *warning_meaning(WarningKind kind);

// Reads the protocol's `accept`, which may be NULL. It must come before any warning.
bool acceptances_read(Protocol *protocol, const Node *map, GError **error);

// Adds "file:line: cause. Remedy. [name]" to the protocol's warnings or to an acceptance's, once.
void protocol_warn(const Protocol *protocol, WarningKind kind, Location where, const char *format,
                   ...) G_GNUC_PRINTF(4, 5);

// Of the first of these top-level keys that the protocol has; else its first line.
Location protocol_key_location(const Protocol *protocol, const char *const *keys);
