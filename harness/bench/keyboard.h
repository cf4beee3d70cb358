// A private Xvfb with a keyboard that the program can press. Windows open on it until it is closed.
#pragma once

#include "harness/commands/options.h"

typedef struct Keyboard Keyboard;

Keyboard *keyboard_open(Size screen, GError **error);
void keyboard_close(Keyboard *keyboard);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Keyboard, keyboard_close)

// Presses and releases one key.
void keyboard_tap(Keyboard *keyboard);
