// The settings tables, written out for people and for editors.
#pragma once

#include "trials/protocol/vocabulary.h"

// Plain text, of the settings whose names contain `word`, or else their values or help; NULL for
// all.
char *reference_list(const Catalog *catalog, const char *word);
// docs/settings.md.
char *reference_page(const Vocabulary *vocabulary);
char *reference_schema(const Vocabulary *vocabulary);
