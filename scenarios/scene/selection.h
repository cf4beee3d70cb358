// Picking objects by name pattern. Case is ignored, * stands for any text, ? for one character,
// and | separates alternatives. A pattern picks an object if it matches its kind, its whole name,
// or any part of the name between slashes, which is how a model's node passes it to its children.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

// The ids of the objects that the pattern picks, as an array of int in the scene's order.
GArray *selection_find(const Scene *scene, const char *pattern);

// The error for a pattern of this setting that picks nothing. Gives false.
bool selection_refuse(const Scene *scene, const Settings *settings, const char *setting,
                      Location where, const char *pattern, GError **error);

// Makes targets of what a list setting's patterns pick. Each must pick something.
bool selection_mark_targets(Scene *scene, const Settings *settings, const char *setting,
                            GError **error);
