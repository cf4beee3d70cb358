// Measures what a frame shows by drawing it again in flat ID colours. Where nothing is blended, an
// object's colour is its id. Otherwise objects whose areas do not overlap share a colour channel,
// in which they are white and all else is black: that channel is then their share of each pixel.
#pragma once

#include "shaders/scene_renderer.h"

typedef struct VisibilityPass VisibilityPass;

// It serves any renderer of a scene with so many objects.
VisibilityPass *visibility_new(int count);
void visibility_free(VisibilityPass *self);
// As compositor_visibility and compositor_pick, for one pane. The pixel must lie within the frame.
void visibility_frame(VisibilityPass *self, SceneRenderer *renderer, const Frame *frame,
                      bool find_hidden, ObjectVisibility *visibilities);
int visibility_pick(VisibilityPass *self, SceneRenderer *renderer, const Frame *frame, vec2s pixel);
