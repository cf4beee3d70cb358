#include "scenarios/image/silhouette.h"

#include <stdlib.h>

static bool same_colour(const uint8_t *a, const uint8_t *b) {
    const int slack = 3; // for JPEG
    return abs(a[0] - b[0]) <= slack && abs(a[1] - b[1]) <= slack && abs(a[2] - b[2]) <= slack;
}

static void clear_from_corners(const Image *image, const int *corners, bool *figure) {
    int width = image->width, count = width * image->height;
    g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(int));
    g_array_append_vals(stack, corners, 4);
    while (stack->len) {
        int at = g_array_index(stack, int, --stack->len), x = at % width;
        if (!figure[at] || !same_colour(image->pixels + 4 * (size_t)at, image->pixels))
            continue;
        figure[at] = false;
        int next[] = {x ? at - 1 : -1, x < width - 1 ? at + 1 : -1, at - width, at + width};
        for (int i = 0; i < 4; i++)
            if (next[i] >= 0 && next[i] < count && figure[next[i]])
                g_array_append_val(stack, next[i]);
    }
}

bool *image_silhouette(const Image *image) {
    int count = image->width * image->height;
    bool *figure = g_new0(bool, count), plain = true;
    for (int i = 0; i < count; i++) {
        figure[i] = image->pixels[4 * (size_t)i + 3] >= 128;
        plain &= figure[i];
    }
    int corners[] = {0, image->width - 1, count - image->width, count - 1};
    for (int i = 1; i < 4; i++)
        plain &= same_colour(image->pixels, image->pixels + 4 * (size_t)corners[i]);
    if (plain)
        clear_from_corners(image, corners, figure);
    return figure;
}
