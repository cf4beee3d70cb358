// What the readers of a protocol's parts share.
#pragma once

#include "trials/protocol/protocol.h"

typedef struct {
    Protocol *protocol;
    Arena *arena; // the protocol's
    const Registries *registries;
    int edition;
    const char *placeholders; // as variables.h has them, without values; NULL once they are filled
    GHashTable *missing;      // from a path to its GError; NULL to fail at the first
    GHashTable *worded;       // the formatted texts and the plain characters that have been adopted
    const Node *phrases; // the language's texts for those of the bundled questionnaires; or NULL
} Reading;

// With an empty protocol, all in the arena.
Reading *reading_new(Arena *arena, const Registries *registries, const char *path);

bool read_variables(Reading *reading, const Node *root, GError **error);
// `values` holds trial_list and practice_list.
bool read_trial_lists(Reading *reading, const Settings *values, TrialLists *lists, GError **error);
bool check_variables_listed(Reading *reading, const Node *root, GError **error);
bool read_factors(Reading *reading, const Node *root, const Settings *values, GError **error);
// The first factor with a level that sets it, and where; or NULL.
const Factor *factor_that_sets(const Protocol *protocol, const char *setting, Location *where);
bool read_staircases(Reading *reading, const Node *map, GError **error);
bool read_quest(Reading *reading, const Node *map, const Settings *values, Staircase *staircase,
                GError **error);
// `values` holds repetitions, trial_list and shuffle; `map` holds settings.
Section *read_section(Reading *reading, const char *name, const Node *map, const Settings *values,
                      GError **error);
// Works out the section's variants, once the factors and staircases are known.
bool expand_section(Reading *reading, Section *section, GError **error);
bool read_parts(Reading *reading, const Node *root, GError **error);
const Questionnaire *read_questionnaire(Reading *reading, const Node *map, const Settings *values,
                                        GError **error);
bool read_item(Reading *reading, const Node *map, Questionnaire *questionnaire, Item *item,
               GError **error);
const Questionnaire *find_questionnaire(const Protocol *protocol, const char *name);
const Item *require_item(const Questionnaire *questionnaire, const char *name, Location where,
                         GError **error);

// The text of a file that the protocol names.
const char *reading_file(Reading *reading, const char *path, GError **error);
// A path as written at `where`, or NULL if nothing is there.
const char *reading_path(Reading *reading, const char *written, Location where, GError **error);
const char *reading_folder(Reading *reading, Location where);
// Notes text that a participant will read, and returns it; NULL for "".
const char *reading_wording(Reading *reading, const char *text, Location where, bool formatted);
// Notes a copy, unless its like has been noted: there may be one for every row of a list.
void reading_adopt_wording(Reading *reading, Wording wording);
// reading_wording for one of a map's values.
const char *reading_text(Reading *reading, const Settings *values, const char *key, bool formatted);
// A map's plain values, after checking all its keys. `tables` may be NULL.
const Settings *shape_values(Arena *arena, const Shape *shape, const Editions *tables, int edition,
                             const Node *map, GError **error);
// The same, with the defaults of the protocol's edition.
const Settings *reading_shape(Reading *reading, const Shape *shape, const Node *map,
                              GError **error);
// The number, if it was given. `values` may be NULL.
double number_or(const Settings *values, const char *key, double otherwise);
// Sets each key of a map, which may be NULL. "a: {b: 1}" is the same as "a.b: 1".
bool settings_read(Reading *reading, Settings *settings, const Node *map, GError **error);
// Sets the node's key, which must be in the registry.
bool settings_read_value(Settings *settings, const Node *node, GError **error);
// Merges the layers, which end with NULL, and sets their templates from the variables: all of them,
// or the `only` one.
bool reading_merge(Reading *reading, Settings *settings, const Settings *const *layers,
                   const char *variables, const char *only, GError **error);
// Lists every file that a setting has named and that is not there.
bool reading_check_missing(Reading *reading, GError **error);
// New settings from a map, which may be NULL.
Settings *reading_settings(Reading *reading, const Node *map, GError **error);
// Names become column names and cells of the export. `what` is for the message.
bool check_name(const char *name, const char *what, Location where, GError **error);
