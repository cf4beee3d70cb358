#include "trials/design/latin_square.h"

#include <glib.h>

enum {
    LARGEST = 24
};

// Each condition comes `times` times at each place, and once in each row.
static void assert_latin(int n, int first, int rows, void (*fill)(int n, int row, int *order)) {
    int at[LARGEST][LARGEST] = {0}, order[LARGEST];
    for (int row = first; row < first + rows; row++) {
        fill(n, row, order);
        unsigned seen = 0;
        for (int place = 0; place < n; place++) {
            at[place][order[place]]++;
            seen |= 1u << order[place];
        }
        g_assert_cmpuint(seen, ==, (1u << n) - 1);
    }
    for (int i = 0; i < n * n; i++)
        g_assert_cmpint(at[i / n][i % n], ==, rows / n);
}

static void test_cyclic(void) {
    for (int n = 1; n <= LARGEST; n++)
        assert_latin(n, 0, n, latin_cyclic_row);
}

static void test_balanced(void) {
    for (int n = 2; n <= LARGEST; n++) {
        int rows = latin_balanced_rows(n), follows[LARGEST][LARGEST] = {0}, order[LARGEST];
        g_assert_cmpint(rows, ==, n % 2 ? 2 * n : n);
        assert_latin(n, 0, rows, latin_balanced_row);
        for (int row = 0; row < rows; row++) {
            latin_balanced_row(n, row, order);
            for (int place = 1; place < n; place++)
                follows[order[place - 1]][order[place]]++;
        }
        for (int i = 0; i < n * n; i++)
            g_assert_cmpint(follows[i / n][i % n], ==, i / n == i % n ? 0 : rows / n);
    }
}

static void test_permutations(void) {
    for (int n = 1, rows = 1; n <= 6; rows *= ++n) {
        g_autoptr(GHashTable) orders = g_hash_table_new(NULL, NULL);
        for (int row = 0; row < rows; row++) {
            int order[LARGEST], digits = 1;
            latin_permutation_row(n, row, order);
            for (int place = 0; place < n; place++)
                digits = 10 * digits + order[place];
            g_assert_true(g_hash_table_add(orders, GINT_TO_POINTER(digits)));
            if (row % n == 0)
                assert_latin(n, row, n, latin_permutation_row);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/latin-square/cyclic", test_cyclic);
    g_test_add_func("/latin-square/balanced", test_balanced);
    g_test_add_func("/latin-square/permutations", test_permutations);
    return g_test_run();
}
