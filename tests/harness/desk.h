// The real window on an Xvfb of its own, worked through xdotool.
#pragma once

#include "base/io/image.h"
#include "tests/support/support.h"

enum {
    DESK_WIDTH = 640,
    DESK_HEIGHT = 480
};

void desk_open(void);
void desk_close(void);

// Starts `sightline` with these arguments, separated by spaces.
void desk_start(const char *arguments);
// Writes NAME.yaml, starts `run --verbose` on it for participant 007, and gives its database.
const char *desk_start_run(const char *name, const char *protocol);
// Waits for the next screen of a `run --verbose`, whose announcement must start with `expected`.
void desk_expect(const char *expected);
// Waits for a line of its output that matches this regular expression.
void desk_await(const char *pattern);
// Runs xdotool with these arguments, separated by spaces.
void desk_do(const char *arguments);
// Presses Enter on each page until the announcement starts with `expected`.
void desk_go_to(const char *expected);
// Sends a signal, unless it is 0, and returns the exit status or -1.
int desk_finish(int signal);
// Goes on to the last page and leaves it. The program must end with success.
void desk_finish_run(void);

Image *desk_photograph(void);
// Whether the screen comes to look like this within a few seconds, above the given row.
bool desk_shows(const Image *image, int rows);
