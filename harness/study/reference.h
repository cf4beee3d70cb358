// The settings tables, written out for people and for editors.
#pragma once

#include "trials/protocol/reader.h"

// Plain text, of the settings whose names contain `word`, or else their values or help; NULL for
// all.
char *reference_list(const SettingsRegistry *registry, const char *word);
// docs/settings.md.
char *reference_page(const Registries *registries);
char *reference_schema(const Registries *registries);

// Such as "fast; edition 1: off", or just the default if all editions agree.
char *reference_defaults(const SettingsRegistry *registry, const Setting *setting);
// The strings whose name, text or meaning has the word, in any letter case.
char *reference_strings(const SettingsRegistry *strings, const char *word);
