// Each fault draws its warning and no other, and its sound twin draws none.
#include "tests/support/support.h"

#include "base/io/image.h"
#include "harness/check/review.h"

#include <string.h>

#define ENOUGH "edition: 2\nparticipants: 4\nrepetitions: 5\n"
#define FEW_OBJECTS "abstract.objects: 40"
#define CHOICE "tasks:\n  t: {prompt: Which?, response: choice, options: [a, b]}\n"

// `names` are all that are expected, in order, and `part` is in one of them.
static void assert_warnings(const char *text, const char *names, const char *part) {
    GError *error = NULL;
    g_autoptr(Study) study = study_open_checked(scratch_file("study.yaml", text), &error);
    g_assert_no_error(error);
    g_autoptr(Review) review = review_new(study);
    g_assert_no_error(review->no_renderer);
    g_autoptr(GString) found = g_string_new(NULL), all = g_string_new(NULL);
    for (guint i = 0; i < study->protocol->warnings->len; i++) {
        const char *warning = study->protocol->warnings->pdata[i];
        g_assert_true(g_regex_match_simple("^[^:]+:[1-9][0-9]*: .*\\. [A-Z].*\\. \\[[a-z-]+\\]$",
                                           warning, 0, 0));
        g_string_append(found, strrchr(warning, '['));
        g_string_append_printf(all, "%s\n", warning);
    }
    for (guint i = 0; i < review->scores->len; i++)
        g_string_append_printf(all, "%s\n", (const char *)review->scores->pdata[i]);
    if (strcmp(found->str, names) != 0)
        g_error("expected %s for:\n%s\nbut got:\n%s", names, text, all->str);
    assert_contains(all->str, part);
}

static void write_grey(const char *name, int grey, int speck) {
    g_autoptr(Image) image = image_new(300, 300);
    for (int i = 0; i < 4 * 300 * 300; i++)
        image->pixels[i] = (uint8_t)(i % 4 == 3 ? 255 : i / 4 == 301 ? speck : grey);
    g_assert_true(image_write_png(image, scratch_path(name), NULL));
}

static void settings_without_effect(void) {
    assert_warnings(ENOUGH
                    "settings: {" FEW_OBJECTS "}\nfactors:\n"
                    "  o: {lo: {transparency.opacity: 0.1}, hi: {transparency.opacity: 0.9}}\n",
                    "[no-effect][no-effect][same-conditions]",
                    "transparency.opacity has no effect, as occlusion is none");
    assert_warnings(ENOUGH "settings: {" FEW_OBJECTS ", transparency.opacity: 0.3}\nfactors:\n"
                           "  o: {a: {occlusion: none}, b: {occlusion: dynamic-transparency}}\n",
                    "", "");
    assert_warnings(
        ENOUGH "settings: {" FEW_OBJECTS
               ", city.blocks: 4, stereo.swap: true, fog.density: 0.5, focus.lens_radius: 20}\n",
        "[no-effect][no-effect][no-effect][no-effect]",
        "study.yaml:4: city.blocks has no effect in count-targets, as scenario is abstract");
}

static void conditions_that_look_the_same(void) {
    assert_warnings(
        ENOUGH "settings: {" FEW_OBJECTS ", light.specular: 0}\n"
               "factors:\n  gloss: {a: {light.shininess: 10}, b: {light.shininess: 90}}\n",
        "[same-conditions]", "study.yaml:6: the conditions (gloss=a) and (gloss=b) look the same");
    assert_warnings(ENOUGH "settings: {" FEW_OBJECTS "}\nfactors:\n"
                           "  turning: {a: {view.navigation: auto}, b: {view.navigation: none}}\n"
                           "  haste: {a: {trial.time_limit: 60}, b: {}}\n",
                    "", "");
}

static void brightness(void) {
    assert_warnings(ENOUGH "settings: {" FEW_OBJECTS
                           "}\nfactors:\n  l: {a: {light.exposure: 0.3}, b: {}}\n",
                    "[brightness]", "what is shown");
    assert_warnings(ENOUGH "settings: {" FEW_OBJECTS
                           "}\nfactors:\n  l: {a: {background: black}, b: {background: white}}\n",
                    "[brightness]", "");
    assert_warnings(
        ENOUGH "factors:\n  n: {a: {abstract.objects: 40}, b: {abstract.objects: 400}}\n", "", "");
    // Lines of two pixels would blacken a small sample, but not the picture.
    assert_warnings(ENOUGH "settings: {abstract.objects: 40, abstract.size: 4, background: white}\n"
                           "factors:\n  e: {a: {}, b: {effects: [outlines]}}\n",
                    "", "");
}

#define PANES(panes, truth)                                                                        \
    "edition: 2\nparticipants: 6\ntrial_list: rows.csv\nvariables: [n]\n"                          \
    "tasks:\n  t:\n    prompt: Which?\n    response: pane\n    panes:\n" panes                     \
    "settings: {scenario: image, truth: " truth "}\n"
#define PANE(name, file, more)                                                                     \
    "      - {name: " name ", settings: {image.file: \"" file ".png\"}" more "}\n"

static void panes_that_look_the_same(void) {
    for (const char *const *name = CHOICES("a1.png", "a2.png", "a3.png", "a4.png", "b3.png"); *name;
         name++)
        write_grey(*name, 100, 100);
    for (const char *const *name = CHOICES("b1.png", "b2.png", "b4.png"); *name; name++)
        write_grey(*name, 100, 200);
    scratch_file("rows.csv", "n\n1\n2\n3\n4\n");
    assert_warnings(PANES(PANE("a", "a{n}", "") PANE("b", "b{n}", ""), "a"), "[same-panes]",
                    "rows.csv:4: the panes \"a\" and \"b\" look the same in 1 of 4");
    write_grey("b3.png", 100, 200);
    assert_warnings(
        PANES(PANE("a", "a{n}", "") PANE("c", "a{n}", "") PANE("odd", "b{n}", ""), "odd"), "",
        "33% right");
    assert_warnings(
        PANES(PANE("a", "a{n}", ", fixed: true") PANE("b", "b{n}", ", fixed: true"), "a"),
        "[guessable]", "\"place 1\" scores 100%");
}

static void levels_that_look_the_same(void) {
    const char *staircase = "edition: 2\nsettings: {tasks: [judge-depth], abstract.objects: 60%s}\n"
                            "staircases:\n  s: {setting: fog.density, start: 0.5, step: [0.1]}\n";
    g_auto(GStrv) parts = g_strsplit(staircase, "%s", 2);
    g_autofree char *inert = g_strjoinv("", parts), *sound = g_strjoinv(", effects: [fog]", parts);
    assert_warnings(inert, "[same-levels]", "study.yaml:4: the levels 0 and 0.25");
    assert_warnings(sound, "", "");
}

static void answers(void) {
    scratch_file("rows.csv", "truth\na\na\na\nb\n");
    assert_warnings(ENOUGH CHOICE "trial_list: rows.csv\n", "[guessable][unbalanced-answers]",
                    "t: 75% right, by always answering a; chance is 50%");
    scratch_file("rows.csv", "truth\na\nb\na\nb\n");
    assert_warnings(ENOUGH CHOICE "trial_list: rows.csv\n", "", "t: 50% right");
    scratch_file("rows.csv", "truth\n10\n11\n12\n30\n");
    assert_warnings(
        ENOUGH
        "tasks:\n  t: {prompt: How many?, response: number, tolerance: 1}\ntrial_list: rows.csv\n",
        "[guessable]", "\"11\" scores 75%");
    assert_warnings(ENOUGH "settings: {scenario: walkthrough, tasks: [find-object]}\n", "",
                    "away on average");
    const char *letters =
        "participants: 10\nrepetitions: 3\nsettings: {tasks: [identify-pattern]}\n";
    assert_warnings(letters, "[guessable][few-scenes]", "trial.answers: balanced");
    g_autofree char *balanced = g_strconcat("edition: 2\n", letters, NULL);
    assert_warnings(balanced, "[few-scenes]", "identify-pattern: 20% right");
}

static void counts(void) {
    assert_warnings(ENOUGH "settings: {training.time: 20}\n", "[short-practice]",
                    "study.yaml:4: practice ends after 20 s");
    assert_warnings(ENOUGH "settings: {training.time: 20, trial.time_limit: 10}\n", "", "");
    assert_warnings("edition: 2\nrepetitions: 5\n", "[few-trials]", "5 in all");
    assert_warnings("edition: 2\nparticipants: 16\n" CHOICE, "[few-trials][few-scenes]",
                    "1 trial from each");
    write_grey("a.png", 100, 100);
    assert_warnings(ENOUGH CHOICE "settings: {scenario: image, image.file: a.png}\n",
                    "[few-scenes]", "only 1 scene");
}

static void translation(void) {
    assert_warnings(ENOUGH "strings: {button.continue: Next, end.title: That was all}\n", "", "");
    assert_warnings(
        ENOUGH
        "consent: Die Teilnahme ist freiwillig, und Sie können jederzeit ohne Gründe aufhören.\n",
        "[half-translated]", "consent.agree");
    assert_warnings(
        ENOUGH
        "strings: {language: de, button.continue: Weiter}\nbefore:\n  - questionnaire: nasa-tlx\n",
        "[half-translated][half-translated]", "count-targets.prompt");
    for (const char *const *name = CHOICES("de", "fr", "es", "zh"); *name; name++) {
        g_autofree char *text =
            g_strconcat(ENOUGH "settings: {training.trials: 1}\nlanguage: ", *name, NULL);
        assert_warnings(text, "", "");
    }
    assert_warnings(ENOUGH
                    "language: es\ntasks:\n  t: {prompt: Which is sharper?, response: likert}\n",
                    "[half-translated]", "study.yaml:6: ");
    assert_warnings(
        ENOUGH
        "consent: Gloss, roughness, translucency, anisotropy, metallicity, sheen, haze, sparkle\n",
        "", "");
    g_autoptr(Study) study = study_open(scratch_file("study.yaml", ENOUGH), NULL);
    const SettingsRegistry *strings = study->registries->strings;
    g_autoptr(GString) whole = g_string_new(ENOUGH "strings:\n  language: de\n");
    for (int i = 0; i < registry_count(strings); i++)
        if (strchr(registry_setting(strings, i)->name, '.'))
            g_string_append_printf(whole, "  %s: Wort\n", registry_setting(strings, i)->name);
    assert_warnings(whole->str, "", "");
}

#define DOUBTFUL "edition: 2\nrepetitions: 5\nsettings: {" FEW_OBJECTS ", training.time: 1}\n"

static int strict_status(const char *text, const char *said) {
    g_auto(Outcome) outcome =
        run_program("sightline", "check", scratch_file("study.yaml", text), "--strict");
    assert_contains(outcome.status ? outcome.err : outcome.out, said);
    return outcome.status;
}

static void strict_and_accepted(void) {
    must_run("sightline", "check", scratch_file("study.yaml", DOUBTFUL));
    g_assert_cmpint(strict_status(DOUBTFUL, "the design has 2 warnings"), ==, 2);
    g_assert_cmpint(strict_status(DOUBTFUL "accept: {few-trails: Why}\n", "few-trials"), ==, 2);
    g_assert_cmpint(strict_status(DOUBTFUL "accept: {few-trials: true}\n", "takes a reason"), ==,
                    2);
    g_assert_cmpint(strict_status(DOUBTFUL "accept: {few-trials: A pilot, short-practice: {about: "
                                           "judge-depth, reason: No time}}\n",
                                  "has 1 warning"),
                    ==, 2);
    g_assert_cmpint(strict_status(DOUBTFUL "accept: {few-trials: A <pilot>, short-practice: "
                                           "[{about: count-targets, reason: No time}]}\n",
                                  "because:     No time"),
                    ==, 0);
}

static char *report_of(const char *text, const char *name) {
    const char *database = scratch_path(name), *page = scratch_path("report.html");
    must_run("sightline", "pilot", scratch_file("study.yaml", text), "--db", database, "--size",
             "64x48");
    must_run("sightline-analyze", "report", database, "--out", page);
    return read_file(page);
}

#define PILOTED "participants: 3\nrepetitions: 3\nsettings: {abstract.objects: 10}\n"

static void the_report_gives_reasons_and_limits(void) {
    g_autofree char *old = report_of(PILOTED "accept: {few-scenes: Only a <pilot>.}\n", "old.db");
    assert_contains(old, "Only a &lt;pilot&gt;.");
    assert_contains(old, "cannot tell practice and scenes apart");
    g_assert_null(strstr(old, "effect of practice on"));
    g_autofree char *rotated = report_of("edition: 2\n" PILOTED, "new.db");
    g_assert_null(strstr(rotated, "cannot tell practice"));
    assert_contains(rotated, "effect of practice on");
}

static void the_starter_is_sound(void) {
    must_run("sightline", "check", "starter", "--strict");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/review/no-effect", settings_without_effect);
    g_test_add_func("/review/same-conditions", conditions_that_look_the_same);
    g_test_add_func("/review/brightness", brightness);
    g_test_add_func("/review/same-panes", panes_that_look_the_same);
    g_test_add_func("/review/same-levels", levels_that_look_the_same);
    g_test_add_func("/review/answers", answers);
    g_test_add_func("/review/counts", counts);
    g_test_add_func("/review/translation", translation);
    g_test_add_func("/review/strict", strict_and_accepted);
    g_test_add_func("/review/report", the_report_gives_reasons_and_limits);
    g_test_add_func("/review/starter", the_starter_is_sound);
    return g_test_run();
}
