// Photos, video or a camera to lie behind a scene, and how the scene is registered to them.
#pragma once

#include "base/settings/settings.h"
#include "scenarios/modifiers/footage/calibration.h"
#include "scenarios/modifiers/footage/frame_sequence.h"
#include "scenarios/modifiers/footage/live.h"
#include "scenarios/scene/scene.h"

typedef struct {
    FrameSequence *sequence;
    Live *live;   // in place of the sequence
    double taken; // the time for which the live picture was taken
    int width, height;
    double rate; // 0 for a video file's own times
    bool loops;
    Calibration calibration;
    mat4s *views;   // from the world to eye space, with the registration error
    int view_count; // 0 if it is not registered, 1 for a still camera, or one for each frame
} Footage;

extern const Setting footage_settings[];

// Reads the footage that the settings name, if any, and attaches it. If it is registered, the
// scene's viewer then rides with the camera.
bool footage_apply(Scene *scene, const Settings *settings, GError **error);
// Adds the paths that footage_apply reads, which the array frees.
bool footage_list_files(const Settings *settings, GPtrArray *paths, GError **error);

bool footage_is_named(const Settings *settings);
Footage *scene_footage(const Scene *scene); // or NULL

// `serial` changes when the picture does. Only a live camera's depends on more than the time.
const Image *footage_picture(Footage *footage, double seconds, int64_t *serial);
mat4s footage_view(const Footage *footage, double seconds);

bool footage_has_error(const Settings *settings);
// The registration error: it takes the true eye space to the one in which the scene is drawn.
mat4s footage_error(const Settings *settings);
