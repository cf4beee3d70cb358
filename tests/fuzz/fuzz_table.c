// Any bytes, as a text file and as a CSV file.
#include "base/csv/table.h"
#include "base/io/text_file.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_row(Table *table) {
    for (int column = 0; column < table_column_count(table); column++) {
        g_assert_true(g_utf8_validate(table_text(table, column), -1, NULL));
        g_autoptr(GError) error = NULL;
        double number = 0;
        g_assert_true(table_number(table, column, &number, &error) == !error);
        g_assert_false(isinf(number));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    g_autofree char *text = text_file_decode(bytes, size, "fuzz.csv", NULL);
    g_assert_true(!text || (g_utf8_validate(text, -1, NULL) && !strchr(text, '\r')));
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) table = table_from_bytes(bytes, size, "fuzz.csv", &error);
    g_assert_true(!table != !error);
    if (!table)
        return 0;
    g_assert_cmpint(table_find_column(table, "Time S"), <, table_column_count(table));
    for (int line = 0; table_next_row(table, &error); line = table_location(table).line) {
        g_assert_cmpint(table_location(table).line, >, line);
        check_row(table);
    }
    return 0;
}
