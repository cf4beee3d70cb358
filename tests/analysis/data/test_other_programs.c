// Tables as other programs write them must give what the plain table gives.
#include "base/csv/table.h"
#include "tests/support/support.h"

#include <string.h>
#include <xlsxwriter.h>

#define ANALYSE(...) run_program("sightline-analyze", "describe", "--csv", __VA_ARGS__)
#define USUAL "--subject", "id", "--dv", "value", "--within", "view"
#define PLAIN "id,view,value\n1,a,1\n1,b,0\n2,a,1\n2,b,1\n"

static void assert_plain(Outcome outcome, const char *note) {
    g_auto(Outcome) plain = ANALYSE(scratch_file("plain.csv", PLAIN), USUAL);
    assert_contains(plain.out, "0.5");
    assert_contains(outcome.err, note);
    g_assert_cmpstr(outcome.out, ==, plain.out);
    outcome_clear(&outcome);
}

static void assert_refused(Outcome outcome, const char *cause) {
    assert_contains(outcome.err, cause);
    g_assert_cmpint(outcome.status, ==, 2);
    outcome_clear(&outcome);
}

static void reads_their_spellings(void) {
    static const char *const tables[] = {
        "id,view,value\n1,a,TRUE\n1,b,False\n2,a,true\n2,b,[1]\n",
        PLAIN "1,a,None\n1,a,undefined\n2,b,<NA>\n2,b,[]\n2,b,null\n",
        "id,view,value\n1,a,1\n1,b,0\nid,view,value\n2,a,1\n2,b,1\n",
        "id,view,value\nWho,View,\"How\neasy?\"\n\"{\"\"ImportId\"\":\"\"a\"\"}\",b,c\n"
        "1,a,1\n1,b,0\n2,a,1\n2,b,1\n",
        "ResponseId,id,view,value\nResponse "
        "ID,Who,View,Easy?\nR,1,a,1\nR,1,b,0\nR,2,a,1\nR,2,b,1\n",
        "\"id\" \"view\" \"value\"\n\"1\" 1 \"a\" 1\n\"2\" 1 \"b\" 0\n\"3\" 2 \"a\" 1\n\"4\" 2 "
        "\"b\" 1\n",
        "id\tview\tvalue\tscreen\n1\ta\t1.000\t600\n1\tb\t0\t600\n2\ta\t1\t600\n2\tb\t1\t600\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        assert_plain(ANALYSE(scratch_file("theirs.csv", tables[i]), USUAL), "");
}

static void doubts_thousands(void) {
    g_autoptr(GString) text = g_string_new("id\tview\tvalue\n1\ta\t1.250\n");
    for (int rows = 0; rows <= 600; rows += 600) { // within the sampled rows, and beyond
        for (int i = 0; i < rows; i++)
            g_string_append(text, "1\ta\t1.100\n");
        g_autofree char *whole = g_strconcat(text->str, "1\tb\t987\n", NULL);
        assert_refused(ANALYSE(scratch_file("tabs.tsv", whole), USUAL), "ambiguous");
    }
}

static void notes_and_drops_na(void) {
    const char *path = scratch_file("na.csv", PLAIN "1,NA,7\n2,NA,8\n2,b,-99\n");
    g_auto(Outcome) kept = ANALYSE(path, USUAL);
    assert_contains(kept.out, "NA,");
    assert_contains(kept.err,
                    "NA is taken for a level of view. If it means no value, add --missing NA");
    assert_plain(ANALYSE(path, USUAL, "--missing", "NA,-99"), "Left out 2 rows");
}

static void joins_files(void) {
    const char *first = scratch_file("1.csv", "view,value\na,1\nb,0\n");
    const char *second = scratch_file("2.csv", "Value;other;view\n1;x;a\n1;y;b\n");
    const char *third = scratch_file("3.csv", "view,other\na,x\n");
    assert_plain(
        ANALYSE(first, second, third, "--subject", "file", "--dv", "value", "--within", "view"),
        "3.csv has none");
    assert_refused(ANALYSE(first, first, USUAL), "named twice");
    g_auto(Outcome) rows = ANALYSE(first, second, "--dv", "value", "--between", "view");
    assert_contains(rows.out, "b,2,0.5");
}

static void reads_wide_tables(void) {
    const char *path =
        scratch_file("wide.csv", "id,a,b,t_a_x,t_b_x,t_a_y,t_b_y\n1,1,0,1,2,3,4\n2,1,1,3,4,5,8\n");
    assert_plain(ANALYSE(path, "--subject", "id", "--dv", "a,b", "--within", "view"), "");
    g_auto(Outcome) two = ANALYSE(path, "--subject", "id", "--dv", "t_a_x,t_b_x,t_a_y,t_b_y",
                                  "--within", "view,size");
    assert_contains(two.out, "b,y,2,6,");
    assert_refused(ANALYSE(path, "--subject", "id", "--dv", "a", "--within", "b"), "wide");
}

static void reads_workbooks(void) {
    lxw_workbook *book = workbook_new(scratch_path("book.xlsx"));
    lxw_worksheet *sheet = workbook_add_worksheet(book, NULL);
    worksheet_write_string(sheet, 1, 1, "id", NULL);
    worksheet_write_string(sheet, 1, 2, "view", NULL);
    worksheet_write_string(sheet, 1, 3, "value", NULL);
    for (int i = 0; i < 4; i++) {
        worksheet_write_number(sheet, 2 + i, 1, i < 2 ? 1 : 2, NULL);
        worksheet_write_string(sheet, 2 + i, 2, i % 2 ? "b" : "a", NULL);
        worksheet_write_boolean(sheet, 2 + i, 3, i != 1, NULL);
    }
    g_assert_cmpint(workbook_close(book), ==, LXW_NO_ERROR);
    assert_plain(ANALYSE(scratch_path("book.xlsx"), USUAL), "");

    g_autoptr(Table) table = table_open(source_path("tests/fuzz/table/sheets.xlsx"), NULL);
    g_assert_cmpstr(table_column_name(table, 0), ==, "name");
    g_assert_true(table_next_row(table, NULL));
    g_assert_cmpint(table_location(table).line, ==, 4);
    g_assert_cmpstr(table_text(table, 0), ==, "a\"&_x0041_");
    g_assert_cmpstr(table_text(table, 1), ==, "0.1");
    assert_refused(ANALYSE(scratch_file("cut.xlsx", "PK\3\4 and no more"), USUAL),
                   "no whole .xlsx");
}

static void names_the_cell_limit(void) {
    g_autoptr(GString) text = g_string_new("id,view,value");
    for (int i = 0; i < 20000; i++)
        g_string_append_printf(text, ",c%d", i);
    g_string_append(text, "\n1,a,1\n1,b,0\n");
    assert_refused(ANALYSE(scratch_file("broad.csv", text->str), USUAL), "20000 cells");
}

static void leaves_na_out_of_trial_lists(void) {
    scratch_file("list.csv", "abstract.objects,trial.exposure,bend.tint\n10,2,NA\n20,NA,FALSE\n");
    must_run("sightline", "plan", scratch_file("list.yaml", "trial_list: list.csv\n"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/other-programs/spellings", reads_their_spellings);
    g_test_add_func("/other-programs/thousands", doubts_thousands);
    g_test_add_func("/other-programs/na", notes_and_drops_na);
    g_test_add_func("/other-programs/files", joins_files);
    g_test_add_func("/other-programs/wide", reads_wide_tables);
    g_test_add_func("/other-programs/workbooks", reads_workbooks);
    g_test_add_func("/other-programs/cell-limit", names_the_cell_limit);
    g_test_add_func("/other-programs/trial-lists", leaves_na_out_of_trial_lists);
    return g_test_run();
}
