#include "base/io/progress_bar.h"

#include "base/platform/system.h"

#include <stdio.h>

enum {
    BAR_WIDTH = 30
};

void progress_bar_show(ProgressBar *bar, double fraction) {
    bool terminal = system_is_terminal(stderr);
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
    if (bar->shown && system_is_terminal(stderr))
        fputc('\n', stderr);
    bar->shown = 0;
}
