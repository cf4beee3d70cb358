#include "analysis/export/workbook.h"

#include "tests/support/support.h"

#include <signal.h>
#include <sys/resource.h>

// Writes a column of `rows` such texts to FOLDER/book.xlsx.
static bool write_book(const char *folder, const char *text, int rows, GError **error) {
    g_autoptr(Staging) staging = staging_begin(scratch_path(folder), NULL);
    Workbook *workbook = workbook_begin(staging, "book.xlsx");
    workbook_add_sheet(workbook, "trials");
    for (int row = 0; row < rows; row++) {
        workbook_add_cell(workbook, text, false);
        workbook_end_row(workbook);
    }
    g_autoptr(GHashTable) earlier = g_hash_table_new(g_str_hash, g_str_equal);
    return workbook_end(workbook) && staging_publish(staging, earlier, error);
}

static char *sheet_with(const char *folder, const char *text) {
    g_assert_true(write_book(folder, text, 1, NULL));
    must_run("cmake", "-E", "chdir", folder, "cmake", "-E", "tar", "xf", "book.xlsx");
    g_autofree char *path =
        g_build_filename(scratch_path(folder), "xl/worksheets/sheet1.xml", NULL);
    return read_file(path);
}

static void keeps_text_as_text(void) {
    g_autofree char *sheet = sheet_with("text", "=A1 _x0041_ \r\xef\xbf\xbf\xff<");
    assert_contains(sheet, "<t>=A1 _x005F_x0041_ _x000D__xFFFF_\ufffd&lt;</t>");
    g_assert_true(workbook_is_own(scratch_path("text/book.xlsx")));
}

static void cuts_what_a_cell_cannot_hold(void) {
    g_autofree char *text = g_strnfill(32768, 'q');
    g_autofree char *sheet = sheet_with("long", text);
    g_assert_cmpuint(strspn(strstr(sheet, "qq"), "q"), ==, 32767);
}

static void refuses_too_many_rows(void) {
    g_assert_true(write_book("most", "", 1048576, NULL));
    g_assert_false(write_book("more", "", 1048577, NULL));
}

// The packed file fits under each limit, but its sheet does not: by far, or by its last byte.
static void fails_on_a_full_disk(void) {
    enum {
        ROWS = 2000
    };
    g_assert_true(write_book("whole", "text", ROWS, NULL));
    must_run("cmake", "-E", "chdir", "whole", "cmake", "-E", "tar", "xf", "book.xlsx");
    g_autofree char *sheet = read_file(scratch_path("whole/xl/worksheets/sheet1.xml"));
    signal(SIGXFSZ, SIG_IGN);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    size_t limits[] = {strlen(sheet) / 2, strlen(sheet) - 1};
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
        g_autoptr(GError) error = NULL;
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){limits[i], before.rlim_max});
        bool written = write_book("full", "text", ROWS, &error);
        setrlimit(RLIMIT_FSIZE, &before);
        g_assert_false(written);
        assert_contains(error->message, "Nothing was changed");
        g_assert_false(g_file_test(scratch_path("full"), G_FILE_TEST_EXISTS));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/workbook/text", keeps_text_as_text);
    g_test_add_func("/workbook/long-text", cuts_what_a_cell_cannot_hold);
    g_test_add_func("/workbook/rows", refuses_too_many_rows);
    g_test_add_func("/workbook/full-disk", fails_on_a_full_disk);
    return g_test_run();
}
