// Starts SDL's video, which differs between versions and desktops. End it with SDL_VideoQuit.
#pragma once

#include "base/error.h"

// With a driver that can show a window.
bool video_start_display(GError **error);
// With the one that needs no display, which not every SDL has.
bool video_start_offscreen(void);
// Says which OpenGL context the next window needs, on screen or off.
void video_ask_for_opengl(void);
