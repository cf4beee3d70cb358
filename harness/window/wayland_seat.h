// Asks a Wayland compositor about its input devices before SDL does.
#pragma once

#include <stdbool.h>

// Whether there is a compositor, and it has none.
bool wayland_lacks_seat(void);
