// Several stimuli in one frame, each made from its own settings: side by side, or one after
// another. The scene that holds them has no objects, and its first panes are theirs, by place.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"

enum {
    MOST_PANES = 6
};

// The share of the frame's height that is left above each pane for a caption.
#define CAPTION_SHARE 0.05f

// `settings` has the layout. Copies the panes' settings.
Scene *composition_new(const Settings *settings, const Settings *const *panes, int count,
                       bool captioned, GError **error);

// How many stimuli it has; 0 for any other scene.
int composition_count(const Scene *scene);
bool composition_is_sequence(const Scene *scene);
// Whether any stimulus, or the scene itself, is a clip.
bool composition_has_clip(const Scene *scene);
// The place whose rectangle holds a point, given as shares of the frame; or -1.
int composition_place_at(const Scene *scene, vec2s share);
// The first stimulus that is no picture or clip, whose viewpoint stands for all; or NULL.
const Pane *composition_lead(const Scene *scene);
