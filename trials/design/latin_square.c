#include "trials/design/latin_square.h"

#include <string.h>

void latin_cyclic_row(int n, int row, int *order) {
    for (int place = 0; place < n; place++)
        order[place] = (place + row) % n;
}

int latin_balanced_rows(int n) {
    return n % 2 && n > 1 ? 2 * n : n;
}

// The first row is 0, 1, n-1, 2, n-2, ..., whose differences are +1, -2, +3, ... For even n these
// are all distinct modulo n, so the row's n shifts hold every ordered pair once. For odd n half of
// the differences come twice, and the reversed rows supply the other half.
void latin_balanced_row(int n, int row, int *order) {
    for (int place = 0; place < n; place++) {
        int first = place % 2 ? (place + 1) / 2 : n - place / 2;
        order[row < n ? place : n - 1 - place] = (first + row) % n;
    }
}

// Every order is a shift of exactly one order that starts with 0.
void latin_permutation_row(int n, int row, int *order) {
    latin_cyclic_row(n, 0, order);
    for (int place = 1, code = row / n; place < n; code /= n - place, place++) {
        int skipped = code % (n - place), chosen = order[place + skipped];
        memmove(order + place + 1, order + place, sizeof *order * (size_t)skipped);
        order[place] = chosen;
    }
    for (int place = 0; place < n; place++)
        order[place] = (order[place] + row) % n;
}
