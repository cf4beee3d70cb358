// Whether a study's pictures and clips fit a window, found before anyone is shown one.
#pragma once

#include "harness/window/size.h"
#include "trials/protocol/protocol.h"

bool fit_check(const Protocol *protocol, Size window, GError **error);
