// A camera that is running. It stays open from trial to trial, since starting one takes seconds.
// If it pauses or stops, a warning goes to standard error.
#pragma once

#include "base/io/image.h"

typedef struct Live Live;

// Waits for its first picture. Asks for this size, unless the width is 0. A camera that has stopped
// is started again.
Live *live_open(int number, int width, int height, GError **error);
void live_unref(Live *live);

// The picture last taken, or with `newest` the latest that has come. `serial` tells pictures apart.
// It holds until the next call, and only one thread may call.
const Image *live_take(Live *live, bool newest, int64_t *serial);
