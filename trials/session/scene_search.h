// Some faults show only when a scene is loaded, and only in some scenes: the object to track is
// absent, or no exposure matches. Another scene then takes the place of the planned one. The seeds
// that are tried follow from the planned seed, so scenes stay counterbalanced.
#pragma once

#include "trials/protocol/protocol.h"

enum {
    MOST_OTHER_SCENES = 400
};

// All zero before the first failure.
typedef struct {
    int tries;
    gint64 began;
} SceneSearch;

// Counts a failure. False if no other scene may be tried: the protocol names this one, the machine
// is at fault, or too many have failed. `planned` are the trial's settings with the planned seed.
bool scene_search_goes_on(SceneSearch *search, const Variant *variant, const Settings *planned,
                          const GError *cause);
// A copy of them with the seed to try now.
Settings *scene_search_settings(const SceneSearch *search, const Protocol *protocol,
                                const Settings *planned);
