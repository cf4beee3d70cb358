#include "shaders/sorting/ranking.h"

#include <stdbool.h>
#include <string.h>

enum {
    SHORT_RUN = 12
};

static bool precedes(Ranked a, Ranked b) {
    return (a.key < b.key) | ((a.key == b.key) & (a.id < b.id));
}

static void insertion_sort(Ranked *items, int count) {
    for (int i = 1; i < count; i++) {
        Ranked item = items[i];
        int place = i;
        for (; place > 0 && precedes(item, items[place - 1]); place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

void ranking_sort(Ranked *items, Ranked *scratch, int count) {
    if (count <= SHORT_RUN) {
        insertion_sort(items, count);
        return;
    }
    int middle = count / 2;
    ranking_sort(items, scratch, middle);
    ranking_sort(items + middle, scratch, count - middle);
    // Only the stretch in which the halves interleave has to move.
    int start = middle;
    while (start > 0 && precedes(items[middle], items[start - 1]))
        start--;
    int waiting = middle - start, left = 0, right = middle;
    memcpy(scratch, items + start, waiting * sizeof *items);
    for (int place = start; left < waiting; place++)
        items[place] = right < count && precedes(items[right], scratch[left]) ? items[right++]
                                                                              : scratch[left++];
}
