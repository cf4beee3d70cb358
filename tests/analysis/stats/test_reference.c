// Generated data sets against R, and the changes to a file that must leave the results alone.
#include "analysis/stats/summary.h"
#include "base/random.h"
#include "tests/analysis/results.h"

#define MIXED "--subject id --dv y --within A,B --between G,H"

static void every_case_matches(void) {
    g_assert_cmpint(assert_cases_match(source_path("tests/analysis/reference")), ==, 29);
}

static void shapiro_wilk_matches_on_small_samples(void) {
    const double expected[][3] = {{3, 0.964285714286, 0.636886845029},
                                  {5, 0.866960710873, 0.254333839455},
                                  {8, 0.679137618372, 0.0013054071854}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++) {
        Normality found = normality_of((double[]){1, 2, 4, 9, 3, 7, 30, 5}, (int)expected[i][0]);
        assert_close(found.w, expected[i][1]);
        assert_close(found.p, expected[i][2]);
    }
}

static GString *mixed_data(void) {
    g_autofree char *text = read_file(source_path("tests/analysis/reference/data/mixed.csv"));
    scratch_file("mixed.csv", text);
    return g_string_new(g_strchomp(text));
}

static void assert_same_tests(const char *text) {
    scratch_file("changed.csv", text);
    assert_same_results("anova changed.csv " MIXED, "anova mixed.csv " MIXED);
    assert_same_results("art changed.csv " MIXED, "art mixed.csv " MIXED);
    assert_same_results("friedman changed.csv " MIXED, "friedman mixed.csv " MIXED);
}

static void row_order_does_not_matter(void) {
    g_autoptr(GString) text = mixed_data();
    g_auto(GStrv) rows = g_strsplit(text->str, "\n", -1);
    Random random = random_stream(1, "rows");
    for (int round = 0; round < 2; round++) {
        random_shuffle(&random, rows + 1, g_strv_length(rows) - 1, sizeof *rows);
        g_autofree char *shuffled = g_strjoinv("\n", rows);
        assert_same_tests(shuffled);
    }
}

static void level_names_do_not_matter(void) {
    const char *names[][2] = {
        {"a1", "10"},    {"a2", "010"},  {"a3", "1e1"}, {"b1", "NA"}, {"b2", "\"x:y, \"\"z\"\"\""},
        {"g1", "no"},    {"g2", "深度"}, {"h1", "3"},   {"h2", "-1"}, {"h3", "0"},
        {"s1,", "007,"}, {"s2,", "7,"}};
    g_autoptr(GString) text = mixed_data();
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        g_string_replace(text, names[i][0], names[i][1], 0);
    assert_same_tests(text->str);
}

static void the_way_of_saving_does_not_matter(void) {
    g_autoptr(GString) text = mixed_data();
    g_string_replace(text, ",", ";", 0);
    g_string_replace(text, ".", ",", 0);
    g_string_replace(text, "\n", "\r\n;;;\r\n", 0);
    assert_same_tests(g_string_prepend(text, "\ufeffMy study\r\n\r\n")->str);
}

static void the_unit_does_not_matter(void) {
    const char *exponents[] = {"e-12\n", "e12\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(exponents); i++) {
        g_autoptr(GString) text = g_string_append_c(mixed_data(), '\n');
        g_string_replace(text, "\n", exponents[i], 0);
        g_string_erase(text, strstr(text->str, ",y") + 2 - text->str,
                       (gssize)strlen(exponents[i]) - 1);
        scratch_file("scaled.csv", text->str);
        g_autofree char *scaled = analyzed("anova scaled.csv --csv " MIXED);
        g_autofree char *plain = analyzed("anova mixed.csv --csv " MIXED);
        assert_close(csv_number(scaled, "G:A,", "p_gg"), csv_number(plain, "G:A,", "p_gg"));
        assert_same_results("art scaled.csv " MIXED, "art mixed.csv " MIXED);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reference/cases", every_case_matches);
    g_test_add_func("/reference/shapiro-wilk", shapiro_wilk_matches_on_small_samples);
    g_test_add_func("/reference/row-order", row_order_does_not_matter);
    g_test_add_func("/reference/level-names", level_names_do_not_matter);
    g_test_add_func("/reference/saving", the_way_of_saving_does_not_matter);
    g_test_add_func("/reference/unit", the_unit_does_not_matter);
    return g_test_run();
}
