// An X server that only this process uses. While it is open, windows open on it.
#pragma once

#include "base/error.h"
#include "harness/window/size.h"

typedef struct PrivateDisplay PrivateDisplay;

PrivateDisplay *private_display_open(Size screen, GError **error);
void private_display_close(PrivateDisplay *display);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PrivateDisplay, private_display_close)
