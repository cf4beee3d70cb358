// Finds, before a participant arrives, what a screen could not show.
#pragma once

#include "base/settings/settings.h"

// Every character must have a glyph; formatted text's pictures must load.
bool form_check_text(const Settings *strings, const char *text, Location where, GError **error);
bool form_check_page(const Settings *strings, const char *text, const char *folder, Location where,
                     GError **error);
// The paths of the pictures that formatted text shows.
char **form_page_pictures(const char *text, const char *folder);
