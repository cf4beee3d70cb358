#include "base/csv/cell_number.h"
#include "base/csv/table.h"
#include "base/io/output.h"
#include "base/random.h"
#include "base/text.h"
#include "tests/support/support.h"

#include <string.h>

// The `level` and `time_s` of each row, or the error.
static char *summarise(const char *text) {
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) table = table_from_bytes(text, strlen(text), "data.csv", &error);
    GString *summary = g_string_new(NULL);
    double number = 0;
    while (table && table_next_row(table, &error) &&
           table_number(table, table_find_column(table, "time_s"), &number, &error))
        g_string_append_printf(summary, "%s=%s ",
                               table_text(table, table_find_column(table, "level")),
                               number_text(number).text);
    if (error)
        g_string_assign(summary, error->message);
    return g_string_free(summary, FALSE);
}

static void reads_files_as_people_save_them(void) {
    const char *files[] = {
        "level,time_s\nno,1.5\n010,2.125\noff,\n",
        "\ufefflevel,time_s\r\nno,1.5\r\n010,2.125\r\noff,NA",
        "level;time_s\rno;1,5\r010;2,125\roff;\r",
        "level\ttime_s\nno\t1,5\n010\t2,125\noff\n",
        "sep=;\nlevel;time_s\nno;1.5\n010;2.125\noff;\n",
        "My study\nlevel,time_s\nno,1.5\n010,2.125\noff,\n",
        "My study,\n,\nlevel,time_s\nno,1.5\n010,2.125\noff,\n",
        "My study, second run\n\nlevel,time_s\nno,1.5\n010,2.125\noff,\n",
        "My study, second run\nlevel;time_s\nno;1,5\n010;2,125\noff;\n",
        "\"Best\" study\nSaved:,today,\nid,level,time_s\na,no,1.5\nb,010,2.125\nc,off,\n",
        "\n\nlevel,time_s\n\nno,1.5\n,\n010,2.125\n , ,,\noff,\n\n",
        " Level , TIME S\u00a0\n no , 1.5\n010\u00a0,2.125 \noff,\n",
        "\"\",\"level\",\"time_s\"\n\"1\",\"no\",1.5\n\"2\",\"010\",2.125\n\"3\",\"off\",NA\n",
        "level,time_s,\nno,1.5,late\n010,2.125,\noff,,\n",
        "level,time_s\nno,\"1,5\"\n010, \"2,125\" \noff,\"\"\n",
        "note,level,time_s\n\"a;b,\n\"\"c\"\"\",no,1.5\n5\" disk,010,2.125\n,off,\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *summary = summarise(files[i]);
        if (strcmp(summary, "no=1.5 010=2.125 off= ") != 0)
            g_error("%s\nwas read as %s", files[i], summary);
    }
}

static void reads_or_names_the_fault(void) {
    const char *cases[][2] = {
        {"time_s\n0,5\n1,25\n", "=0.5 =1.25 "},
        {"Times\n\ntime_s\n−0.5\n1e2\n", "=-0.5 =100 "},
        {"level\nnear, left\nfar\n", "near, left= far= "},
        {",time_s\n1,3\n2,4\n", "=3 =4 "},
        {"level;time_s\na;1,234\nb;987\n", "a=1.234 b=987 "},
        {"level;time_s\na;1.234\nb;987\n",
         "data.csv:2: \"1.234\" in row 2, column \"time_s\", is a"},
        {"level,time_s\na,\"1,234\"\n", "ambiguous"},
        {"level,time_s\na,fast\nb,2\nc,3\n", "\"fast\" in row 2, column \"time_s\", is not a num"},
        {"level,time_s\n\"a\nb\",1\nc,inf\n", "data.csv:4: \"inf\""},
        {"level,time_s\na,1,5\nb,2,5\nc,1,0\n", "data.csv:2: this row has 3 cells"},
        {"level,time_s\na,1\n\"b,2\nc,3\n", "data.csv:3: a quote in this row is never closed"},
        {"level,time_s\na,1\n\"b,2\n\"c\",3\n", "data.csv:3: a quote"},
        {"level,level\na,b\n", "two columns"},
        {"\n ,\n", "data.csv:"},
        {"", "empty"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *summary = summarise(cases[i][0]);
        assert_contains(summary, cases[i][1]);
    }
}

static void refuses_huge_rows(void) {
    for (const char *filler = "x,"; *filler; filler++) {
        g_autofree char *row = g_strnfill(*filler == 'x' ? 1 << 21 : 30000, *filler);
        g_autofree char *text = g_strconcat("level,time_s\na,1\n", row, "\n", NULL);
        g_autofree char *summary = summarise(text);
        assert_contains(summary, "data.csv:3: this row is over the limit");
    }
}

static char *random_cell(Random *random) {
    const char *parts[] = {"a", ",", ";", "\"", "\n", " ", "é", "7", "\t"};
    GString *cell = g_string_new("<");
    for (int count = random_below(random, 6); count > 0; count--)
        g_string_append(cell, parts[random_below(random, G_N_ELEMENTS(parts))]);
    return g_string_free(g_string_append_c(cell, '>'), FALSE);
}

static void reads_back_what_was_written(void) {
    enum {
        CELLS = 90000
    };
    Random random = random_stream(1, "cells"), replay = random;
    g_autoptr(GString) text = g_string_new("a,b,c");
    for (int i = 0; i < CELLS; i++) {
        g_autofree char *cell = random_cell(&random);
        output_csv_cell(g_string_append(text, i % 3 ? "" : "\n"), cell, i % 3 == 0);
    }
    g_autoptr(Table) table = table_open(scratch_file("random.csv", text->str), NULL);
    for (int i = 0; i < CELLS; i++) {
        g_autofree char *cell = random_cell(&replay);
        g_assert_true(i % 3 || table_next_row(table, NULL));
        g_assert_cmpstr(table_text(table, i % 3), ==, cell);
    }
    g_assert_false(table_next_row(table, NULL));
}

static void numbers_agree_with_strtod(void) {
    Random random = random_stream(2, "numbers");
    for (int i = 0; i < 20000; i++) {
        int decimals = random_below(&random, 18);
        g_autofree char *text = g_strdup_printf("%.*f", decimals, 1000 * random_normal(&random));
        CellNumber number;
        g_assert_true(cell_number_parse(text, &number));
        g_assert_cmpfloat(number.value, ==, g_ascii_strtod(text, NULL));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/table/as-saved", reads_files_as_people_save_them);
    g_test_add_func("/table/faults", reads_or_names_the_fault);
    g_test_add_func("/table/huge-rows", refuses_huge_rows);
    g_test_add_func("/table/round-trip", reads_back_what_was_written);
    g_test_add_func("/table/numbers", numbers_agree_with_strtod);
    return g_test_run();
}
