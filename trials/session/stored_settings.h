// A trial's settings as the database holds them: name=value lines whose paths are relative to the
// protocol, so that the study can move.
#pragma once

#include "base/settings/settings.h"

char *stored_settings_text(const Settings *settings, const char *folder);
bool stored_settings_read(Settings *settings, const char *lines, const char *protocol_path,
                          GError **error);
