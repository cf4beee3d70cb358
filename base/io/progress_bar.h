// The terminal during long work: a progress bar.
#pragma once

typedef struct {
    const char *label;
    int shown; // the last percentage drawn, plus one
} ProgressBar;

// On a terminal it redraws one line; in a log it adds a line for each tenth.
void progress_bar_show(ProgressBar *bar, double fraction);
// Ends the line.
void progress_bar_end(ProgressBar *bar);
