// Measures what a frame shows by drawing it again with flat paints. Where nothing is blended, an
// object's paint is its id. Otherwise objects whose areas do not overlap share a colour channel, in
// which they are white and all else is black: that channel is then their share of each pixel.
#pragma once

#include "shaders/scene_renderer.h"

typedef struct VisibilityPass VisibilityPass;

// As compositor_visibility and compositor_pick, for a stage without panes. They make its visibility
// pass if it has none.
void visibility_frame(SceneRenderer *stage, const Frame *frame, bool find_hidden,
                      ObjectVisibility *visibilities);
// The pixel must lie within the frame.
int visibility_pick(SceneRenderer *stage, const Frame *frame, vec2s pixel);
void visibility_free(VisibilityPass *visibility_pass);
