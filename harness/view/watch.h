// Notices when the files behind a preview are saved.
#pragma once

#include "harness/view/preview.h"

typedef struct Watch Watch;

Watch *watch_new(void);
void watch_free(Watch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Watch, watch_free)

// Adds the protocol, the text files beside it, and the files that any of the settings name.
void watch_previews(Watch *watch, const Previews *previews);
// Adds the file that an error starts with, which the settings may not have got as far as naming.
void watch_error(Watch *watch, const GError *error);
// Whether any has changed and then stayed the same for a moment, as an editor's writing may take.
bool watch_changed(Watch *watch, double now);
