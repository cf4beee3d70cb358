#include "tests/analysis/results.h"

#include "base/text.h"

#include <math.h>

Outcome analyze(const char *format, ...) {
    va_list values;
    va_start(values, format);
    g_autofree char *arguments = g_strdup_vprintf(format, values);
    va_end(values);
    g_autofree char *line = g_strconcat("sightline-analyze ", arguments, NULL);
    g_auto(GStrv) words = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
    return run_arguments((const char *const *)words);
}

char *analyzed(const char *format, ...) {
    va_list values;
    va_start(values, format);
    g_autofree char *arguments = g_strdup_vprintf(format, values);
    va_end(values);
    g_auto(Outcome) outcome = analyze("%s", arguments);
    if (outcome.status != 0)
        g_error("%s failed: %s", arguments, outcome.err);
    return g_steal_pointer(&outcome.out);
}

void assert_refused(const char *arguments, const char *message) {
    g_auto(Outcome) outcome = analyze("%s", arguments);
    assert_contains(outcome.err, message);
    g_assert_cmpint(outcome.status, ==, 2);
    g_assert_cmpstr(outcome.out, ==, "");
}

static bool cells_agree(const char *actual, const char *expected, const char *column) {
    double a = 0, b = 0;
    if (!text_to_number(actual, &a) || !text_to_number(expected, &b))
        return strcmp(actual, expected) == 0;
    if (strcmp(column, "p_tukey") == 0)
        return fabs(a - b) <= 1e-8;
    // Where R has rounding error, we have an exact zero.
    return fabs(a - b) <= 1e-9 * fabs(b) || (a == 0 && *column != 'p' && fabs(b) < 1e-12);
}

void assert_same_csv(const char *actual, const char *expected) {
    g_auto(GStrv) rows = g_strsplit(actual, "\n", -1);
    g_auto(GStrv) expected_rows = g_strsplit(expected, "\n", -1);
    if (g_strv_length(rows) != g_strv_length(expected_rows))
        g_error("got\n%s\ninstead of\n%s", actual, expected);
    g_auto(GStrv) header = g_strsplit(expected_rows[0], ",", -1);
    for (int row = 0; rows[row]; row++) {
        g_auto(GStrv) cells = g_strsplit(rows[row], ",", -1);
        g_auto(GStrv) expected_cells = g_strsplit(expected_rows[row], ",", -1);
        g_assert_cmpuint(g_strv_length(cells), ==, g_strv_length(expected_cells));
        for (int i = 0; cells[i]; i++)
            if (!cells_agree(cells[i], expected_cells[i], header[i]))
                g_error("%s differs:\n%s\n%s", header[i], rows[row], expected_rows[row]);
    }
}

static int check_case(const char *folder, char **fields) {
    const char *methods[] = {"anova", "friedman", "pairs", "art", "describe", "normality"};
    int checked = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
        g_autofree char *path =
            g_strdup_printf("%s/expected/%s.%s.csv", folder, fields[0], methods[i]);
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            continue;
        g_autofree char *expected = read_file(path);
        g_autofree char *actual =
            analyzed("%s '%s/%s' --subject %s --dv %s --within '%s' --between '%s' %s", methods[i],
                     folder, fields[1], fields[2], fields[3], g_strdelimit(fields[4], "+", ','),
                     g_strdelimit(fields[5], "+", ','),
                     strstr(expected, "ci_low") ? "--all-columns" : "--csv");
        assert_same_csv(actual, expected);
        checked++;
    }
    return checked;
}

int assert_cases_match(const char *folder) {
    g_autofree char *path = g_build_filename(folder, "cases.csv", NULL), *cases = read_file(path);
    g_auto(GStrv) rows = g_strsplit(g_strchomp(cases), "\n", -1);
    int checked = 0;
    for (char **row = rows + 1; *row; row++) {
        g_auto(GStrv) fields = g_strsplit(*row, ",", -1);
        checked += check_case(folder, fields);
    }
    return checked;
}

void assert_same_results(const char *arguments, const char *others) {
    g_autofree char *first = analyzed("%s --csv", arguments),
                    *second = analyzed("%s --csv", others);
    assert_same_csv(first, second);
}

void assert_close(double actual, double expected) {
    g_assert_cmpfloat_with_epsilon(actual, expected, 1e-9 * fabs(expected) + 1e-15);
}

double csv_number(const char *csv, const char *start, const char *column) {
    g_auto(GStrv) rows = g_strsplit(csv, "\n", -1);
    g_auto(GStrv) header = g_strsplit(rows[0], ",", -1);
    int index = text_index(column, (const char *const *)header);
    for (int row = 1; index >= 0 && rows[row] && *rows[row]; row++)
        if (g_str_has_prefix(rows[row], start)) {
            g_auto(GStrv) cells = g_strsplit(rows[row], ",", -1);
            double number = NAN;
            g_assert_true(!*cells[index] || text_to_number(cells[index], &number));
            return number;
        }
    g_error("no %s of %s in:\n%s", column, start, csv);
}

const char *report_words(const char *name) {
    g_free(analyzed("report %s.db --out %s.html", name, name));
    g_autofree char *file = g_strconcat(name, ".html", NULL), *html = read_file(scratch_path(file));
    g_autoptr(GString) words = g_string_new(NULL);
    for (const char *at = html; *at; at++) {
        if (*at != '<') {
            g_string_append_c(words, *at);
            continue;
        }
        if (strncmp(at, "</td", 4) == 0 || strncmp(at, "</th>", 5) == 0)
            g_string_append_c(words, '|');
        at = strchr(at, '>');
    }
    g_assert_false(g_regex_match_simple("\\b(nan|inf|null)\\b", words->str, G_REGEX_CASELESS, 0));
    return g_intern_string(words->str);
}

double number_after(const char *text, const char *heading, const char *lead) {
    assert_contains(text, heading);
    assert_contains(strstr(text, heading), lead);
    return g_ascii_strtod(strstr(strstr(text, heading), lead) + strlen(lead), NULL);
}

char *r_output(const char *script) {
    static const char probe[] = "find.package(c('lmerTest', 'emmeans', 'survival'))";
    g_autofree char *r = g_find_program_in_path("Rscript");
    g_auto(Outcome) loaded = r ? run_program(r, "-e", probe) : (Outcome){1};
    if (loaded.status == 0)
        return output_of(r, script);
    g_test_skip("R with lmerTest, emmeans and survival is not installed");
    return NULL;
}
