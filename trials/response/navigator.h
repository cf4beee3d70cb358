// Turns input into a viewpoint. It goes by the inputs' own times, so the same input gives the same
// path at any frame rate.
#pragma once

#include "base/arena.h"
#include "base/settings/settings.h"
#include "scenarios/scene/scene.h"
#include "trials/response/input.h"

typedef struct {
    const Scene *scene;
    Viewpoint viewpoint;
    vec2s pointer;
    float radians_a_pixel;
    int scene_height;
    double time;
    bool still; // only the pointer moves
    bool dragging;
    bool steers;  // Shift with Left or Right, or the wheel, bends the view
    int steering; // 1 while that bends it to the right, -1 to the left
    bool held[KEY_DOWN + 1];
} Navigator;

// Whether the condition lets the participant bend the view.
bool navigator_steers(const Settings *settings);

// The line that tells the participant how to move; NULL if they cannot.
const char *navigator_controls(Arena *arena, const Scene *scene, const Settings *settings,
                               const Settings *strings);

// The scene fills the window from the top down to `scene_height`. The pointer is in its middle.
Navigator navigator_start(const Scene *scene, int width, int scene_height);
void navigator_handle(Navigator *navigator, const Input *input);
// Moves on to a time under the keys that are held.
void navigator_advance(Navigator *navigator, double time);
// Lets go of every key and button, for a pause.
void navigator_release(Navigator *navigator);
