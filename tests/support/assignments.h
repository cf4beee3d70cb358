// Settings from "name=value" texts. A name or value that the registry refuses fails the test.
#pragma once

#include "base/settings/settings.h"

// The list ends with NULL. The caller frees the settings.
Settings *settings_of_list(const SettingsRegistry *registry, const char *const *assignments);
// The same from one line, split as a shell would split it: "seed=3 'model.targets=left door'".
Settings *settings_of_words(const SettingsRegistry *registry, const char *words);
