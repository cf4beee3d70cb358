// Awkward data gets a right answer or a plain message.
#include "analysis/data/query.h"
#include "analysis/methods/methods.h"
#include "base/random.h"
#include "tests/analysis/results.h"

#include <math.h>

// Rows are separated by spaces.
static const char *write_rows(const char *rows) {
    g_autofree char *text = g_strdelimit(g_strdup(rows), " ", '\n');
    return scratch_file("data.csv", text);
}

#define TWO_LEVELS "subject,a,time_s 1,x,1 1,y,3 2,x,2 2,y,7 3,x,2 3,y,3"

static void the_culprit_is_named(void) {
    const char *cases[][3] = {
        {"subject,g,time_s ann,x,1 bob,x,2 cy,y,4 di,y,6 bob,y,5", "anova --between g",
         "participant \"bob\" is in two groups of g, \"x\" and \"y\" (lines 3 and 6)"},
        {TWO_LEVELS, "anova --between a", "a varies within 3 of 3 participants"},
        {"subject,g,time_s 1,x,1 2,x,2 3,y,4 4,y,6", "anova --within g", "Give it to --between"},
        {"subject,g,h,time_s 1,x,u,1 2,x,u,2 3,y,u,4 4,y,u,6 5,x,v,1 6,x,v,3",
         "anova --between g,h", "the cell g = \"y\", h = \"v\" is empty"},
        {"subject,a,b,time_s 1,x,u,1 1,x,v,2 1,y,u,4 2,x,u,6 2,x,v,1 2,y,u,3", "art --within a,b",
         "the cell a = \"y\", b = \"v\" is empty"},
        {"subject,a,b,time_s 1,x,u,1 1,y,v,2 2,x,u,6 2,y,v,1", "anova --within a,b",
         "always change together"},
        {"subject,a,time_s 1,x,1 1,y,3", "anova --within a", "no degrees of freedom for error"},
        {"subject,g,time_s 1,x,1 2,y,3", "pairs --between g", "one participant in each group"},
        {"subject,a,time_s 1,x,.1 1,y,.1 2,x,.1 2,y,.1", "friedman --within a",
         "time_s has zero variance"},
        {"subject,a,time_s 1,x,.1 1,y,.3 2,x,.7 2,y,.9 3,x,1.1 3,y,1.3", "anova --within a",
         "zero error variance"},
        {"subject,a,time_s 1,x,1 1,y,1 2,x,2 2,y,2", "friedman --within a", "nothing to rank"},
        {TWO_LEVELS " 4,x,slow", "anova --within a", "\"slow\" in row 8, column \"time_s\""},
        {TWO_LEVELS " 4,x,1e200", "anova --within a", "data.csv:8: time_s is 1e+200"},
        {TWO_LEVELS " 4,x,0", "anova --within a --log", "data.csv:8: time_s is 0 here"},
        {TWO_LEVELS, "anova --within a --where a=x", "a has only one level with values, \"x\""},
        {TWO_LEVELS, "anova --within a --where a=z", "no row passes"},
        {TWO_LEVELS, "anova --within a --where a=none", "Use one of: x, y."},
        {TWO_LEVELS, "anova --within a --dv tine_s", "Did you mean \"time_s\""},
        {TWO_LEVELS, "anova --within a --between a", "named twice"},
        {TWO_LEVELS, "anova", "Name one with --within"},
        {TWO_LEVELS, "anova --within a --outliers 3", "such as sd:3"},
        {"subject,a,time_s", "anova --within a", "no rows"},
        {"subject,a,time_s 1,x,1 1,y,2 2,y,3 2,z,5", "anova --within a",
         "no participant has a value in every cell"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        write_rows(cases[i][0]);
        g_autofree char *arguments = g_strconcat(cases[i][1], " data.csv", NULL);
        assert_refused(arguments, cases[i][2]);
    }
}

static void those_dropped_are_named(void) {
    write_rows(TWO_LEVELS " ann,x,4 bob,x,NA bob,y,9 cy,x, cy,y,");
    g_auto(Outcome) outcome = analyze("anova data.csv --within a --csv");
    assert_contains(outcome.err,
                    "cy (has no values); ann (lacks a = \"y\"); bob (lacks a = \"x\")");
    // The differences are 2, 5 and 1, so t² = 3 (8/3)² / (13/3).
    assert_close(csv_number(outcome.out, "a,", "f"), 64.0 / 13);
}

static void a_level_without_values_is_named(void) {
    write_rows(TWO_LEVELS " 1,z,NA 2,z, 3,z,");
    g_auto(Outcome) outcome = analyze("anova data.csv --within a --csv");
    assert_contains(outcome.err, "Left out a = \"z\", where no row has a value.");
    assert_close(csv_number(outcome.out, "a,", "f"), 64.0 / 13);
}

static void an_effect_without_error_has_no_p(void) {
    write_rows("subject,a,b,time_s 1,x,u,1.1 1,x,v,2.1 1,y,u,1.3 1,y,v,2.3 2,x,u,3.1 2,x,v,7.1 "
               "2,y,u,3.3 2,y,v,7.3 3,x,u,.1 3,x,v,2.1 3,y,u,.3 3,y,v,2.3");
    const char *commands[][2] = {{"anova", "a cannot be tested"},
                                 {"art", "a cannot be tested"},
                                 {"pairs", "no t test of x against y"}};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_auto(Outcome) outcome = analyze("%s data.csv --within a,b --csv", commands[i][0]);
        g_assert_true(isnan(csv_number(outcome.out, "a,", "p")));
        g_assert_cmpfloat(csv_number(outcome.out, "b,", "p"), >, 0.01);
        assert_contains(outcome.err, commands[i][1]);
    }
}

static void singular_sphericity_is_said(void) {
    write_rows("subject,a,time_s 1,w,1 1,x,2 1,y,4 1,z,9 2,w,2 2,x,2 2,y,6 2,z,8");
    g_auto(Outcome) outcome = analyze("anova data.csv --within a --csv");
    g_assert_true(isnan(csv_number(outcome.out, "a,", "eps_gg")));
    // F = 62.5 / 2.5 on (1, 1) degrees of freedom is a Cauchy variable's square.
    assert_close(csv_number(outcome.out, "a,", "f"), 25);
    assert_contains(outcome.err, "the strictest correction gives p = .126");
}

static void draw_rows(GString *text, Random *random) {
    const double values[] = {0, 1, 0.1, 0.3, 1e-9, 1e9, -2};
    int kinds = 1 + random_below(random, G_N_ELEMENTS(values)),
        groups = 1 + random_below(random, 3);
    int people = 1 + random_below(random, 7), levels = 2 + random_below(random, 3);
    g_string_assign(text, "subject,g,a,b,time_s\n");
    for (int i = 0; i < people * levels * 2; i++) {
        int person = i / levels / 2;
        double value = values[random_below(random, kinds)];
        if (!random_chance(random, 0.02))
            g_string_append_printf(text, "%d,%d,%d,%d,%g\n", person, person % groups,
                                   i / 2 % levels, i % 2, value);
    }
}

static void check_findings(const Findings *findings) {
    for (guint i = 0; i < findings->numbers->len; i++) {
        double number = g_array_index(findings->numbers, double, i);
        Format format = findings->quantities[i % findings->quantity_count].format;
        g_assert_false(isinf(number));
        g_assert_false(format >= FORMAT_P && (number < 0 || number > 1));
    }
    g_autoptr(GPtrArray) all = notes_new();
    notes_add_all(all, findings->sentences);
    notes_add_all(all, findings->notes);
    for (guint i = 0; i < all->len; i++)
        if (g_regex_match_simple("nan|inf|null|= [,.)]( |$)|= \\)|p [,.)]", all->pdata[i], 0, 0))
            g_error("a number is missing from: %s", (const char *)all->pdata[i]);
}

// Tiny data sets of few distinct values meet every degenerate case.
static void nothing_is_ever_nan(void) {
    Method *methods[] = {anova_findings,    art_findings,         friedman_findings, pairs_findings,
                         wilcoxon_findings, descriptive_findings, normality_findings};
    const AnalysisQuery queries[] = {{.within = NAMES("a", "b")},
                                     {.within = NAMES("a"), .between = NAMES("g")},
                                     {.between = NAMES("g")}};
    Random random = random_stream(3, "awkward");
    g_autoptr(GString) text = g_string_new(NULL);
    int answered = 0;
    for (int round = 0; round < 300; round++) {
        draw_rows(text, &random);
        g_autoptr(GPtrArray) notes = notes_new();
        g_autoptr(DataFile) input = data_file_open(scratch_file("random.csv", text->str), NULL);
        g_autoptr(GError) refusal = NULL;
        g_autoptr(GPtrArray) parts = query_run(input, &queries[round % 3], notes, &refusal);
        const Dataset *data = parts ? parts->pdata[0] : NULL;
        for (size_t i = 0; data && !data->problem && i < G_N_ELEMENTS(methods); i++) {
            g_autoptr(GError) error = NULL;
            g_autoptr(Findings) findings = methods[i](data, &error);
            g_assert_true(!findings != !error);
            if (findings)
                check_findings(findings);
            answered += findings != NULL;
        }
    }
    g_assert_cmpint(answered, >, 750);
}

static void rounding_keeps_significance(void) {
    g_assert_cmpstr(format_apa_p(0.04996).text, ==, "p = .04996");
    g_assert_cmpstr(format_apa_p(0.0004).text, ==, "p < .001");
    g_assert_cmpstr(format_number(1e-10, FORMAT_TUKEY).text, ==, "< 1e-8");
    g_assert_cmpstr(format_number(-0.001, FORMAT_STATISTIC).text, ==, "0.00");
}

static void an_accent_is_the_same_however_it_is_stored(void) {
    write_rows("subject,a,time_s Zoe\u0308,e\u0301,1 Zo\u00eb,y,3 2,\u00e9,2 2,y,7 3,e\u0301,1 "
               "3,\u00e9,3 3,y,3 3,z,9");
    g_autofree char *csv = analyzed("anova data.csv --within a --where a=\u00e9,y --csv");
    assert_close(csv_number(csv, "a,", "f"), 64.0 / 13);
}

static void levels_stay_text_in_results(void) {
    write_rows("subject,a,time_s 1,=x,1 1,y,3 2,=x,2 2,y,7");
    g_autofree char *csv = analyzed("pairs data.csv --within a --csv");
    assert_contains(csv, "\na,'=x,y,-3.5,");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/awkward/culprits", the_culprit_is_named);
    g_test_add_func("/awkward/dropped", those_dropped_are_named);
    g_test_add_func("/awkward/empty-level", a_level_without_values_is_named);
    g_test_add_func("/awkward/no-error", an_effect_without_error_has_no_p);
    g_test_add_func("/awkward/singular", singular_sphericity_is_said);
    g_test_add_func("/awkward/random", nothing_is_ever_nan);
    g_test_add_func("/awkward/rounding", rounding_keeps_significance);
    g_test_add_func("/awkward/accents", an_accent_is_the_same_however_it_is_stored);
    g_test_add_func("/awkward/formulas", levels_stay_text_in_results);
    return g_test_run();
}
