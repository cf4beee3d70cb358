// The pairs of a same-different study, and how many people took each for the same.
#pragma once

#include "analysis/data/source.h"

#define LOOKALIKE_TASK "same-different"
#define LOOKALIKE_SHARE 0.5

typedef struct {
    GHashTable *settings; // from name to value, in its first trial
    int list_row;
    bool differs;
    int people, said_same; // who saw it several times counts if half of their answers were "same"
    // The answers so far of the participant who saw it last.
    const char *participant;
    int answers, same_answers;
} ShownPair;

typedef struct {
    GPtrArray *pairs;    // of ShownPair, in the order of the trial list
    GPtrArray *settings; // the names of those that make a pair what it is
    int differing;
    GStringChunk *texts;
} Screening;

// `where` holds filters and may be NULL. Fails if no trial of the task passes them.
Screening *screening_read(const DataFile *input, const char *const *where, GPtrArray *notes,
                          GError **error);
void screening_free(Screening *screening);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Screening, screening_free)

// Whether the setting differs between pairs.
bool screening_varies(const Screening *screening, const char *name);
// "" if the pair leaves it at its default.
const char *shown_pair_setting(const ShownPair *pair, const char *name);
// Whether the pair differs, and yet more than this share of people took it for the same.
bool shown_pair_looks_alike(const ShownPair *pair, double share);
