// Ctrl+C, and other signals that would end the program.
#pragma once

#include <stdbool.h>

// From here on the first SIGINT or SIGTERM only sets a flag, so that files can be closed in order.
void signals_catch_stop(void);
bool signals_stop_requested(void);
// Makes a limit on file sizes fail the write, which is handled, and not end the process.
void signals_ignore_file_limit(void);
// Signals wait from the first call until the second. The pair does not nest.
void signals_block(void);
void signals_unblock(void);
