// The formula's notation, the default model, honest failures, and simulated power.
#include "analysis/data/notes.h"
#include "analysis/mixed/formula.h"
#include "base/random.h"
#include "tests/analysis/results.h"
#include "tests/support/sample_study.h"

#include <math.h>

// Twelve people meet six scenes in both conditions. The effect varies by scene.
static void write_trials(void) {
    Random random = random_stream(1, "trials");
    g_autoptr(GString) csv = g_string_new("participant,scene,a,y,hit,word,sure,copy\n");
    for (int i = 0; i < 144; i++) {
        int person = i / 12, scene = i / 2 % 6, a = i % 2;
        double y = 10 + sin(3 * person) + cos(scene) + a * (1 + sin(5 * scene));
        y += random_normal(&random) / 2;
        bool hit = random_chance(&random, 0.4 + 0.3 * a);
        g_string_append_printf(csv, "p%d,s%d,a%d,%d,%d,%s,%d,b%d\n", person, scene, a,
                               (int)(100 * y), hit, hit ? "yes" : "no", hit || a, a);
    }
    scratch_file("trials.csv", csv->str);
}

static void append_terms(GString *text, const Formula *formula, const GArray *terms, Arena *arena) {
    for (guint i = 0; i < terms->len; i++) {
        Term term = g_array_index(terms, Term, i);
        g_string_append_printf(text, "%s%s", i ? " " : "",
                               term ? formula_term_name(formula, term, arena) : "1");
    }
}

static void formulas_expand_as_in_r(void) {
    static const char *const cases[][2] = {
        {"y~a*b*c+(1|g)", "1 a b c a:b a:c b:c a:b:c (1|g)"},
        {"y~(a+b+c)^2-a:c+(0+a|g)", "1 a b c a:b b:c (a|g)"},
        {"y~a/b-1+(x||g)", "a a:b (1|g) (x|g)"},
        {"y~b%in%a+(1|g/h/k)", "1 b:a (1|g) (1|h:g) (1|k:h:g)"},
        {"y~(1|g:h)+log(x+1):`a b`+I(x^2)", "1 I(x^2) log(x + 1):`a b` (1|g:h)"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Arena) arena = arena_new();
        g_autoptr(GError) error = NULL;
        const Formula *formula = formula_parse(cases[i][0], arena, &error);
        g_assert_no_error(error);
        g_autoptr(GString) text = g_string_new(NULL);
        append_terms(text, formula, formula->fixed, arena);
        for (guint t = 0; t < formula->random->len; t++) {
            RandomTerm random = g_array_index(formula->random, RandomTerm, t);
            append_terms(g_string_append(text, " ("), formula, random.terms, arena);
            g_string_append_printf(text, "|%s)", random.name);
        }
        g_assert_cmpstr(text->str, ==, cases[i][1]);
    }
}

static void any_text_is_read_or_refused(void) {
    static const char *const words[] = {"a", "b", "1", "0", "2",  "+", "-",    "*", ":", "/",
                                        "^", "(", ")", "|", "||", "~", "log(", ",", "`", "(1|g)"};
    Random random = random_stream(2, "formulas");
    for (int i = 0; i < 20000; i++) {
        g_autoptr(GString) text = g_string_new(i % 4 ? "y~(1|g)+" : "");
        for (int count = random_below(&random, 8); count >= 0; count--)
            g_string_append(text, words[random_below(&random, G_N_ELEMENTS(words))]);
        g_autoptr(Arena) arena = arena_new();
        g_autoptr(GError) error = NULL;
        const Formula *formula = formula_parse(text->str, arena, &error);
        g_assert_true(!formula != !error);
    }
}

// With balanced data and positive variances, the test is the ANOVA of the participants' means.
static void balanced_data_gives_the_anova(void) {
    g_autofree char *mixed =
        analyzed("mixed trials.csv --csv --formula 'y ~ copy + (1 | scene/copy)'");
    g_autofree char *anova =
        analyzed("anova trials.csv --csv --dv y --subject scene --within copy");
    g_assert_cmpfloat_with_epsilon(csv_number(mixed, "copy", "f"), csv_number(anova, "copy", "f"),
                                   1e-3);
    g_assert_cmpfloat_with_epsilon(csv_number(mixed, "copy", "df2"), 5, 1e-2);
}

static void a_database_needs_no_options(void) {
    sample_database("study.db", (Sample){.participants = 8, .frames = 1, .timeouts = true});
    g_auto(Outcome) outcome = analyze("mixed study.db");
    g_assert_cmpint(outcome.status, ==, 0);
    for (const char *const *part =
             NAMES("simulated", "log(time_s) ~ transparency", "(1 | participant)", "ratio a / b");
         *part; part++)
        assert_contains(outcome.out, *part);
    assert_contains(outcome.err, "that timed out");
    g_auto(GStrv) lines = g_strsplit(outcome.out, "\n", 3);
    g_autofree char *printed = g_strdup_printf("mixed study.db --formula '%s'", lines[1]);
    assert_same_results("mixed study.db", printed);
    g_autofree char *means = analyzed("mixed study.db --csv --table means --means transparency");
    g_autofree char *ratio =
        analyzed("mixed study.db --csv --table contrasts --means transparency");
    assert_close(csv_number(ratio, "", "estimate"),
                 csv_number(means, "transparency,inactive", "mean") /
                     csv_number(means, "transparency,active", "mean"));
    g_autofree char *parts = analyzed("mixed study.db --csv --by task --outliers sd:2");
    assert_contains(parts, "find-object,transparency,1,");
    g_autofree char *rated = analyzed("mixed study.db --dv ease --table fit");
    assert_contains(rated, "ease ~ transparency * scenario + (1 | participant)");
}

static void the_default_model_lets_effects_vary_by_scene(void) {
    g_auto(Outcome) outcome = analyze("mixed trials.csv --dv y --within a --csv");
    assert_contains(outcome.err, "(a | participant) + (a | scene)");
    g_assert_cmpfloat(csv_number(outcome.out, "a", "df2"), <, 7);
    g_autofree char *logistic = analyzed("mixed trials.csv --dv hit --within a");
    assert_contains(logistic, "odds ratio");
    assert_same_results("mixed trials.csv --family binomial --formula 'hit ~ a + (1 | scene)'",
                        "mixed trials.csv --family binomial --formula 'word ~ a + (1 | scene)'");
}

// Each of ten places comes under three seeds. They are ten samples of the effect, and not thirty.
static void a_gauges_places_are_a_sample(void) {
    Random random = random_stream(3, "places");
    g_autoptr(GString) csv = g_string_new("participant,seed,place_number,a,y\n");
    for (int i = 0; i < 240; i++) {
        int person = i / 20, place = i / 2 % 10, a = i % 2;
        g_string_append_printf(csv, "p%d,%d,%d,a%d,%d\n", person, 3 * place + (person + a) % 3,
                               place, a,
                               (int)(100 * cos(3 * place) + 100 * (a - 0.5) * sin(5 * place) +
                                     10 * random_normal(&random)));
    }
    scratch_file("places.csv", csv->str);
    g_autofree char *tests = analyzed("mixed places.csv --dv y --within a --csv");
    g_assert_cmpfloat_with_epsilon(csv_number(tests, "a", "df2"), 9, 0.5);
}

static void failures_are_said_plainly(void) {
    static const char *const cases[][2] = {
        {"'sure ~ a + (1 | scene)' --family binomial",
         "72 of 144 rows for certain, such as those with a = a1"},
        {"'a ~ 1 + (1 | scene:copy)' --family binomial", "separated by a grouping factor"},
        {"'y ~ a + (1 | scene)' --family binomial", "no outcome for a binomial model"},
        {"'I(0 * y) ~ a + (1 | scene)'", "zero residual variance"},
        {"'log(hit) ~ a + (1 | scene)'", "no usable value"},
        {"'y ~ a + (a | participant:scene)'", "cannot be told from the residuals"},
        {"'y ~ a'", "no random term"},
        {"'y ~ a + (1 | scen)'", "Did you mean \"scene\""},
        {"'y ~ a + (1 | scene'", "\")\" should come at its end"},
        {"'y ~ a + (1 | scene)' --means b", "no fixed factor"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *arguments = g_strconcat("mixed trials.csv --formula ", cases[i][0], NULL);
        assert_refused(arguments, cases[i][1]);
    }
    g_auto(Outcome) outcome =
        analyze("mixed trials.csv --csv --formula 'y ~ a + copy + (1 | scene)'");
    assert_contains(outcome.err, "rank deficient");
    assert_contains(outcome.out, "copy,0,,,");
}

// With bobyqa, lme4 stops short on the boundary in these two.
static void false_optima_are_left(void) {
    static const struct {
        const char *name, *formula;
        double lme4;
    } cases[] = {{"7", "'y ~ (a + b + g)^2 + I(x^2) + (x | p) + (1 | s)' --numeric x", -330.79444},
                 {"12", "'log(t) ~ a + (a | p) + (a | s)'", -166.78024}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *fit =
            analyzed("mixed '%s/%s.csv' --formula %s --csv --table fit",
                     source_path("tests/analysis/mixed/cases"), cases[i].name, cases[i].formula);
        g_assert_cmpfloat(csv_number(fit, "", "loglik"), >, cases[i].lme4 + 1);
    }
}

static void a_true_null_is_rejected_at_its_level(void) {
    g_auto(Outcome) outcome = analyze("power --effect 0 --sd-scene-slope 1 --sd-participant-slope "
                                      "1 --scenes 12 --participants 8 --runs 600 --csv");
    assert_contains(outcome.err, "100%");
    g_assert_cmpfloat_with_epsilon(csv_number(outcome.out, "within", "power"), 0.05, 0.02);
}

// Where only the participants' effects vary much, the test is a paired t test with dz = 0.7.
static void simulated_power_is_that_of_the_t_test(void) {
    g_autofree char *exact = analyzed("power --dz 0.7 --square 12 --power 0.5 --csv");
    g_autofree char *simulated =
        analyzed("power --effect 7 --sd-participant-slope 10 --sd-scene-slope 0 --scenes 4 "
                 "--participants 12 --runs 300 --csv");
    g_assert_cmpfloat(csv_number(simulated, "", "ci_low"), <, csv_number(exact, "", "power"));
    g_assert_cmpfloat(csv_number(simulated, "", "ci_high"), >, csv_number(exact, "", "power"));
}

static void more_scenes_help_an_earlier_study(void) {
    const char *common = "power trials.csv --formula 'y ~ a + (1 | participant) + (1 | scene/a)' "
                         "--effect-share 0.5 --participants 6 --runs 60 --csv --scenes";
    g_autofree char *few = analyzed("%s 4", common), *many = analyzed("%s 40", common);
    g_assert_cmpfloat(csv_number(many, "a", "trials"), ==, 6 * 40 * 2);
    g_assert_cmpfloat(csv_number(few, "a", "power"), <, 0.45);
    g_assert_cmpfloat(csv_number(many, "a", "power"), >, 0.8);
    g_autofree char *logistic = analyzed(
        "power trials.csv --simulate --dv hit --within a --participants 24 --runs 5 --csv");
    g_assert_cmpfloat(csv_number(logistic, "a", "power"), >, 0.5);
    assert_refused("power --scenes 10", "needs --effect");
    assert_refused("power --effect 1 --dz 1", "in place of --dz");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    write_trials();
    g_test_add_func("/mixed/formulas", formulas_expand_as_in_r);
    g_test_add_func("/mixed/any-text", any_text_is_read_or_refused);
    g_test_add_func("/mixed/balanced", balanced_data_gives_the_anova);
    g_test_add_func("/mixed/database", a_database_needs_no_options);
    g_test_add_func("/mixed/default", the_default_model_lets_effects_vary_by_scene);
    g_test_add_func("/mixed/places", a_gauges_places_are_a_sample);
    g_test_add_func("/mixed/failures", failures_are_said_plainly);
    g_test_add_func("/mixed/false-optima", false_optima_are_left);
    g_test_add_func("/power/null", a_true_null_is_rejected_at_its_level);
    g_test_add_func("/power/t-test", simulated_power_is_that_of_the_t_test);
    g_test_add_func("/power/earlier", more_scenes_help_an_earlier_study);
    return g_test_run();
}
