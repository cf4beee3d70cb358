// Compares the panes of a pair in a rendered frame, from its pixels alone.
#include "trials/tasks/pair.h"

#include <math.h>

// In 2550ths, so that sums are exact.
static int lightness(const Image *frame, int x, int y) {
    const uint8_t *pixel = &frame->pixels[4 * ((size_t)y * frame->width + x)];
    return 2 * pixel[0] + 7 * pixel[1] + pixel[2];
}

// The lines between the panes shift them by a few pixels, so lay each over the first as it fits.
static int find_pane(const Image *frame, int width, int earliest, int slack) {
    int best = earliest;
    int64_t least = INT64_MAX;
    for (int start = earliest; start <= earliest + slack; start++) {
        int64_t misfit = 0;
        for (int y = 0; y < frame->height; y++)
            for (int x = 0; x < width; x++) {
                int difference = lightness(frame, x, y) - lightness(frame, start + x, y);
                misfit += difference * difference;
            }
        best = misfit < least ? start : best;
        least = MIN(least, misfit);
    }
    return best;
}

PairComparison pair_compare(const Image *frame, int pane_count) {
    int slack = 2 + frame->height / 256, width = frame->width / pane_count - slack;
    if (width < 1)
        return (PairComparison){0};
    int right = find_pane(frame, width, frame->width * (pane_count - 1) / pane_count, slack);
    int middle = pane_count == 3 ? find_pane(frame, width, frame->width / 3, slack) : 0;
    int64_t squares = 0, sum = 0, agreement = 0;
    for (int y = 0; y < frame->height; y++)
        for (int x = 0; x < width; x++) {
            int on_left = lightness(frame, x, y), on_right = lightness(frame, right + x, y);
            int difference = on_left - on_right;
            squares += difference * difference;
            sum += difference;
            agreement += difference * (2 * lightness(frame, middle + x, y) - on_left - on_right);
        }
    // The lattice fills a square, however tall or wide the pane is.
    double side = MIN(width, frame->height), difference = sqrt((double)squares) / side / 2550;
    return (PairComparison){difference, sum / side / side / 2550,
                            squares && middle ? difference * agreement / squares : 0};
}
