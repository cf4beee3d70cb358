// A replay written to files.
#pragma once

#include "harness/replay/playback.h"

// By the path's ending: a video at 30 frames a second, through the ffmpeg program; one PNG, of the
// moment `at`; or a folder with frame-00000.png and on, then end.png with the answer entered.
bool film_write(Playback *playback, const char *path, double at, GError **error);
