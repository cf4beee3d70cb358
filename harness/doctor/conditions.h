// Small conditions that together use every technique, medium and shader variant.
#pragma once

#include "base/settings/settings.h"

char **conditions_list(const SettingsRegistry *registry);
// Writes the files that some of them read.
bool conditions_write_files(const char *folder, GError **error);
// All of a listed condition's assignments, as words of a shell.
char *condition_assignments(const char *condition, const char *folder);
