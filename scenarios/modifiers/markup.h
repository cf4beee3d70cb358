// Impenetrable objects, groups, regions, families and colours, by name pattern, in any scenario.
#pragma once

#include "scenarios/definition.h"

// The family of what belongs to the real world alone, and to no model of it.
#define FAMILY_SURROUNDINGS "surroundings"

extern const Setting markup_settings[];

// Applies the settings to a scene that the scenario has just made.
bool markup_apply(Scene *scene, const Settings *settings, GError **error);

// The ids that a pattern of this setting picks, as selection_find gives them. A pattern that picks
// nothing in any scene of the scenario is an error at `where`.
GArray *markup_pick(const Scene *scene, const Settings *settings, const char *setting,
                    Location where, const char *pattern, GError **error);

// Whether a name is only letters, digits, - and _.
bool markup_is_word(const char *name);
// A family's name in its one spelling, which is in lower case; NULL unless it is such a word.
char *markup_family_name(const char *name);
// The same as interned text, for a SceneObject.
const char *markup_family(const char *name);
