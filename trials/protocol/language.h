// Files that hold the participant's strings in another language.
#pragma once

#include "trials/protocol/reading.h"

// Sets the strings of the bundled language or the file that `node` names. It may be NULL.
bool language_read(Reading *reading, const Node *node, Settings *strings, GError **error);
// Such a file in English, to translate.
char *language_template(const SettingsRegistry *strings);
