#include "harness/commands/console.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 30
};

static atomic_bool stop_requested;

void progress_bar_show(ProgressBar *bar, double fraction) {
    bool terminal = isatty(STDERR_FILENO);
    int percent = (int)(100 * fraction);
    if (!terminal)
        percent -= percent % 10;
    if (percent + 1 == bar->shown)
        return;
    bar->shown = percent + 1;
    char cells[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        cells[i] = i < percent * BAR_WIDTH / 100 ? '#' : '.';
    fprintf(stderr, "%s%s [%s] %3d%%%s", terminal ? "\r" : "", bar->label, cells, percent,
            terminal ? "" : "\n");
}

void progress_bar_end(ProgressBar *bar) {
    if (bar->shown && isatty(STDERR_FILENO))
        fputc('\n', stderr);
    bar->shown = 0;
}

static void request_stop(int number) {
    (void)number;
    stop_requested = true;
}

void console_catch_stop(void) {
    struct sigaction action = {.sa_handler = request_stop,
                               .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool console_stop_requested(void) {
    return stop_requested;
}
