// Mixed models against the numbers of lme4, lmerTest, car and emmeans. scripts/check_lme4.R made
// the cases, each named by its seed.
#include "base/text.h"
#include "tests/analysis/results.h"

#include <math.h>

// A column's tolerance, as a share of the number and in itself.
static double tolerance(const char *column, double expected) {
    if (g_str_equal(column, "loglik"))
        return 1e-4;
    return (g_str_equal(column, "sigma") ? 1e-4 : 0.01) * fabs(expected) +
           (g_str_equal(column, "p") ? 0 : 5e-4);
}

// Every number of R's table is in the column of the same name. R has no row for an empty effect.
static void assert_table(const char *actual, const char *path) {
    g_autofree char *text = read_file(path);
    g_auto(GStrv) theirs = g_strsplit(g_strchomp(text), "\n", -1);
    g_auto(GStrv) ours = g_strsplit(actual, "\n", -1), header = g_strsplit(theirs[0], ",", -1);
    char **row = ours + 1;
    for (int i = 1; theirs[i]; i++, row++) {
        while (*row && g_str_has_suffix(*row, ",0,,,"))
            row++;
        g_assert_true(*row && **row);
        g_autofree char *table = g_strjoin("\n", ours[0], *row, NULL);
        g_auto(GStrv) cells = g_strsplit(theirs[i], ",", -1);
        for (int c = 0; header[c]; c++) {
            double expected = NAN;
            if (g_str_equal(header[c], "effect"))
                g_assert_true(g_str_has_prefix(*row, cells[c]));
            else if (!text_to_number(cells[c], &expected))
                g_assert_true(isnan(csv_number(table, "", header[c])));
            else if (!(fabs(csv_number(table, "", header[c]) - expected) <=
                       tolerance(header[c], expected)))
                g_error("%s: %s should be %g in\n%s", path, header[c], expected, table);
        }
    }
}

static void random_designs_match(void) {
    const char *folder = source_path("tests/analysis/mixed/cases");
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    int compared = 0;
    for (const char *name; (name = g_dir_read_name(files));) {
        g_auto(GStrv) parts = g_strsplit(name, ".", -1);
        if (g_strv_length(parts) != 3)
            continue;
        g_autofree char *stem = g_build_filename(folder, parts[0], NULL);
        g_autofree char *path = g_strconcat(stem, ".options", NULL), *options = read_file(path);
        g_autofree char *actual = analyzed("mixed '%s.csv' %s --all-columns --table %s", stem,
                                           g_strchomp(options), parts[1]);
        g_autofree char *expected = g_build_filename(folder, name, NULL);
        assert_table(actual, expected);
        compared++;
    }
    g_assert_cmpint(compared, >=, 40);
}

static void published_data_matches(void) {
    const char *folder = shared_path("data/models");
    if (!folder)
        return;
    g_autofree char *path = g_build_filename(folder, "cases.csv", NULL), *text = read_file(path);
    g_auto(GStrv) rows = g_strsplit(text, "\n", -1);
    int compared = 0;
    for (char **row = rows; *row; row++) {
        g_auto(GStrv) cells = g_strsplit(*row, "\"", -1);
        for (int i = 0; i < 2 && strstr(*row, "\"mixed\""); i++) {
            const char *table = i ? "tests" : "fit";
            g_autofree char *expected =
                g_strdup_printf("%s/expected/%s.%s.csv", folder, cells[1], table);
            if (!g_file_test(expected, G_FILE_TEST_EXISTS))
                continue;
            g_autofree char *actual = analyzed("mixed '%s/data/%s.csv' %s --csv --table %s", folder,
                                               cells[1], cells[5], table);
            assert_table(actual, expected);
            compared++;
        }
    }
    g_assert_cmpint(compared, >=, 12);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mixed/random-designs", random_designs_match);
    g_test_add_func("/mixed/published", published_data_matches);
    return g_test_run();
}
