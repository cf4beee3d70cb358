// Files that hold the participant's strings in another language.
#pragma once

#include "trials/protocol/reading.h"

// Sets the strings of the bundled language or the file that `node` names. It may be NULL.
bool language_read(Reading *reading, const Node *node, Settings *strings, GError **error);
// A bundled questionnaire's YAML, with the texts that this language has for it.
const Node *language_translate(Reading *reading, const Node *questionnaire);
// Such a file in English, to translate.
char *language_template(const Registries *registries);
