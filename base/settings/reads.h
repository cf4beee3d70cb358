// Finds out which settings some piece of work depends on.
#pragma once

#include <glib.h>

// Until the next call, this thread adds the Setting of each value that it reads to the set. NULL
// ends that. Gives the set that it replaces.
GHashTable *settings_note_reads(GHashTable *set);
