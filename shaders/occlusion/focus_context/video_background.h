// The video buffer. It holds the footage's frame or, with no footage, a picture of everything but
// the focus, as a camera would see it that the tracker has misplaced by the registration error.
#pragma once

#include "scenarios/modifiers/footage/footage.h"
#include "shaders/occlusion/focus_context/object_list.h"

typedef struct {
    RenderTarget picture; // as large as the frame
    PixelRect area;       // that the video fills
    int scale;            // of the frame's pixels to the footage's, at least 1
    Footage *footage;
    RenderTarget source; // the footage's frame, upside down
    int64_t serial;      // of what `picture` holds; -1 for nothing
    ObjectList real;     // what a generated one shows
    bool misplaced;
    mat4s to_true_eye;
} VideoBackground;

bool video_background_create(VideoBackground *backdrop, RenderContext *context,
                             const Settings *settings, GError **error);

// With `real` filled. Widens the footprints of those objects to where the backdrop has them.
void video_background_plan(VideoBackground *backdrop, RenderContext *context);
// In a visibility pass, footage is black and a generated backdrop has its objects' ID colours.
void video_background_render(VideoBackground *backdrop, RenderContext *context);
