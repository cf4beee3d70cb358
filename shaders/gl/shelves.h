// Packs rectangles into rows on the pages of an atlas, in the order in which they come.
#pragma once

#include <glib.h>

typedef struct {
    int page, x, y;
} ShelfPlace;

// Starts as {width, height}.
typedef struct {
    int width, height;
    ShelfPlace next;
    int tallest; // in this row
} Shelves;

static inline ShelfPlace shelves_add(Shelves *shelves, int across, int up) {
    if (shelves->next.x + across > shelves->width) {
        shelves->next.y += shelves->tallest;
        shelves->next.x = shelves->tallest = 0;
    }
    if (shelves->next.y + up > shelves->height) {
        shelves->next = (ShelfPlace){shelves->next.page + 1};
        shelves->tallest = 0;
    }
    ShelfPlace place = shelves->next;
    shelves->next.x += across;
    shelves->tallest = MAX(shelves->tallest, up);
    return place;
}
