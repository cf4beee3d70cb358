// The terminal during long work: a progress bar, and Ctrl+C.
#pragma once

#include <stdbool.h>

typedef struct {
    const char *label;
    int shown; // the last percentage drawn, plus one
} ProgressBar;

// On a terminal it redraws one line; in a log it adds a line for each tenth.
void progress_bar_show(ProgressBar *bar, double fraction);
// Ends the line.
void progress_bar_end(ProgressBar *bar);

// From here on the first SIGINT or SIGTERM only sets a flag, so that files can be closed in order.
void console_catch_stop(void);
bool console_stop_requested(void);
