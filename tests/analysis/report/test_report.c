#include "tests/analysis/pair_study.h"
#include "tests/analysis/results.h"
#include "tests/support/sample_study.h"

#define MARKUP "<marquee>&amp;</marquee>{body}"

static const char *full; // the words of the report on an eventful study

static char *replaced(const char *text, const char *pattern, const char *replacement) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
    return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

static int count_of(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static int files_in(const char *name) {
    g_autoptr(GDir) folder = g_dir_open(scratch_path(name), 0, NULL);
    int count = 0;
    while (g_dir_read_name(folder))
        count++;
    return count;
}

static void has_every_part(void) {
    const char *parts[] = {
        "Simulated data. These participants",
        "expertise|between subjects|novice, expert|",
        "novice, inactive, abstract|4|24|3|1|1|1|1|",
        "24 of 216 trials timed out",
        "|scenario (tasks differ)|",
        "Linear mixed model of",
        "9 simulated participants took part: 8 finished, 0 did not finish, 1 excluded",
        "P09|excluded|&lt;marquee&gt;&amp;amp;&lt;/marquee&gt;{body}|",
        "Those who finished fill 1 whole square",
        "1 participant failed an attention check",
        "Task judge-depth (depth)",
        "Pooled error (count objects)",
        "Threshold of transparency.opacity",
        "exact sign test showed no significant difference in rated ease between the 2 levels of "
        "transparency",
        "exact rank-sum test",
        "the effect of block on relative time was not significant",
        "this report cannot tell practice and scenes apart",
        "Paths in find-object",
        "Frame times differed between conditions: a median of 50.00 ms"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(full, parts[i]);
}

static void its_commands_give_its_numbers(void) {
    g_autoptr(GRegex) command =
        g_regex_new("^sightline-analyze ((anova|mixed) .*)$", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int seen = 0;
    for (g_regex_match(command, full, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        if (seen++ % 3 != 0) // a sample keeps this quick
            continue;
        g_autofree char *arguments = g_match_info_fetch(match, 1),
                        *said = analyzed("%s --apa", arguments);
        g_autofree char *numbers = replaced(said, "^.*?, ((F|χ²)\\(.*?), p .*", "\\1");
        assert_contains(full, numbers);
    }
    g_assert_cmpint(seen, >=, 15);
}

static void figures_are_saved_twice(void) {
    g_assert_cmpint(files_in("full-figures"), ==, 2 * count_of(full, "\nFigure "));
    g_autofree char *pdf = read_file(scratch_path("full-figures/01-all-tasks-response-time.pdf"));
    g_autofree char *svg = read_file(scratch_path("full-figures/01-all-tasks-response-time.svg"));
    g_assert_true(g_str_has_prefix(pdf, "%PDF-"));
    // One dot in the first colour for each participant without transparency.
    g_assert_cmpint(count_of(svg, "rgb(0%,44.70") + count_of(svg, "rgb(0%, 44.70"), ==, 8);
}

// Runs in a copy of the report, and puts what the browser made of it into the title.
static const char probe[] =
    "const count = (selector, test) => "
    "[...document.querySelectorAll(selector)].filter(test).length;"
    "const target = (link, name) => document.getElementById(link.getAttribute(name).slice(1));"
    "onload = () => document.title = JSON.stringify({"
    "  figures: count('figure svg', svg => svg.getBoundingClientRect().height > 40),"
    "  dangling: count('use', use => !target(use, 'xlink:href')) +"
    "            count('a', link => !target(link, 'href')),"
    "  repeated: count('[id]', element => document.getElementById(element.id) !== element),"
    "  overflowing: count('html, .table', box => box.scrollWidth > box.clientWidth),"
    "  foreign: count('script, img:not(.stimulus), link, iframe, marquee', () => true) - 1,"
    "  fetched: performance.getEntriesByType('resource').length});";

static char *run_chromium(const char *program, const char *action, const char *page) {
    g_autofree char *profile = g_strconcat("--user-data-dir=", scratch_path("profile"), NULL);
    g_autofree char *address = g_filename_to_uri(scratch_path(page), NULL, NULL);
    // Its sandbox cannot start as root, as in most containers. No host name resolves.
    return output_of("timeout", "200", program, "--headless", "--no-sandbox", "--disable-gpu",
                     "--disable-dev-shm-usage", "--disable-background-networking",
                     "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=900,900", profile,
                     action, address);
}

static void works_in_chromium(void) {
    g_autofree char *program = g_find_program_in_path("chromium");
    if (!program) {
        g_test_skip("chromium is not installed");
        return;
    }
    g_autofree char *html = read_file(scratch_path("full.html"));

    // The page forbids scripts, so the copy that is probed goes without that rule.
    g_autoptr(GString) probed = g_string_new(html);
    g_assert_cmpint(g_string_replace(probed, "http-equiv=\"Content-Security-Policy\"", "", 1), ==,
                    1);
    g_string_append_printf(probed, "<script>%s</script>", probe);
    scratch_file("probed.html", probed->str);
    g_autofree char *document = run_chromium(program, "--dump-dom", "probed.html");
    g_autofree char *title = g_strndup(strstr(document, "<title>"), 200);
    g_autofree char *expected = g_strdup_printf("{\"figures\":%d,\"dangling\":0,\"repeated\":0,"
                                                "\"overflowing\":0,\"foreign\":0,\"fetched\":0}",
                                                count_of(full, "\nFigure "));
    assert_contains(title, expected);
    g_free(run_chromium(program, "--print-to-pdf=printed.pdf", "full.html"));
    g_autofree char *printed = read_file(scratch_path("printed.pdf"));
    g_assert_true(g_str_has_prefix(printed, "%PDF-"));
    g_autofree char *counts = output_of("grep", "-a", "-c", "/Type /Page$", "printed.pdf");
    double pages = g_ascii_strtod(counts, NULL);
    g_assert_cmpfloat(pages, >=, 8);
    g_assert_cmpfloat(pages, <=, 1.5 * count_of(full, "\nFigure "));
}

static void finds_order_effects_in_real_people(void) {
    const char *path =
        sample_database("real.db", (Sample){.participants = 4, .frames = 2, .real = true});
    query(path, "UPDATE trials SET time_s = time_s * (1 + (block = 1)) * (1 + (trial % 3 = 1))");
    query(path, "UPDATE study SET design = design || "
                "'trials main: scenes and rows rotate through the places' || char(10)");
    const char *words = report_words("real");
    assert_contains(words, "The effect of block on relative time was significant, F(3, 6)");
    assert_contains(words, "The effect of practice on relative time was significant");
    g_assert_null(strstr(words, "imulated participant"));
    g_assert_null(strstr(words, "Simulated data. "));
    g_assert_null(strstr(words, "Warning"));

    // Nothing of those who are gone may stay behind in the figures.
    scratch_file("real-figures/01-my-own.svg", "mine");
    query(path, "UPDATE participants SET exclusion = 'gone'");
    assert_contains(report_words("real"), "no measured trials");
    g_assert_cmpint(files_in("real-figures"), ==, 1);
}

static void copes_with_a_study_just_begun(void) {
    Sample sample = {.frames = 2};
    sample_run(scratch_path("begun.db"), sample, "first", SAMPLE_TO_THE_END);
    sample_run(scratch_path("begun.db"), sample, "second", 4);
    const char *words = report_words("begun");
    assert_contains(words, "The orders are not balanced");
    assert_contains(words, "no degrees of freedom for error");
    assert_contains(words, "second (lacks ");
    g_assert_null(strstr(words, "significant,"));
}

static void reports_the_studies_of_pairs(void) {
    matching_database("matching.db");
    const char *words = report_words("matching");
    assert_contains(words, "the effect of shading on proportion correct was significant");
    assert_contains(words, "uncorrected F(2, 14) = 30.54");
    assert_contains(words, "(Holm-adjusted)");
    // Seven agree and one reverses them: the rank sums are 22, 16 and 10.
    assert_contains(words, "χ²(2, N = 8) = 9.00");
    screening_database("screening.db");
    words = report_words("screening");
    assert_contains(words, "Of the 4 pairs that differ, most participants took 2 for the same");
    assert_contains(words, "|kind1|different|5 of 8|");
}

// P01 lacks a cell, and still counts in the model.
static void simple_effects_are_the_models(void) {
    const char *path = sample_database("simple.db", (Sample){.participants = 5, .frames = 1});
    query(path,
          "DELETE FROM answers; DELETE FROM plan_lines; UPDATE tasks SET measure = NULL;"
          "UPDATE trials SET task = 'count-targets', time_s = time_s + 500 * (condition IS 2);"
          "DELETE FROM trials WHERE section != 'main' OR participant = 'P01' AND condition = 3");
    g_autofree char *csv = analyzed("mixed simple.db --given scenario --table contrasts --csv");
    g_autofree char *expected =
        g_strdup_printf(") = −%.2f, ", -csv_number(csv, "abstract,", "statistic"));
    const char *simple =
        strstr(report_words("simple"), "Simple effects of transparency at each level of scenario");
    g_assert_nonnull(simple);
    assert_contains(simple, expected);
    assert_contains(simple, "(Holm-adjusted)");
}

static void says_why_a_measure_is_not_analysed(void) {
    const char *path = sample_database("typo.db", (Sample){.participants = 1, .frames = 1});
    query(path, "DELETE FROM trials; UPDATE answers SET value = 1e60 WHERE item = 'age'");
    assert_contains(report_words("typo"), "Not analysed: value is 1e+60 here");
}

static void never_replaces_a_database(void) {
    assert_refused("report full.db --out full.db", "this is a database");
    assert_refused("report full.db --out report.pdf", "is a web page");
    assert_refused("report full.html", "not a database");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    const char *path = sample_database("full.db", (Sample){.participants = 9,
                                                           .between = true,
                                                           .staircase = true,
                                                           .timeouts = true,
                                                           .slow_active = true,
                                                           .comment = MARKUP});
    query(path, "UPDATE participants SET exclusion = '" MARKUP "' WHERE id = 'P09';"
                "UPDATE participants SET flag = '" MARKUP "' WHERE id = 'P01';"
                "UPDATE study SET title = '</title>" MARKUP "';"
                "UPDATE questions SET prompt = '" MARKUP "';"
                "UPDATE answers SET answer = '" MARKUP
                "' WHERE item = 'preference' AND participant = 'P02'");
    full = report_words("full");
    g_test_add_func("/report/parts", has_every_part);
    g_test_add_func("/report/commands", its_commands_give_its_numbers);
    g_test_add_func("/report/figures", figures_are_saved_twice);
    g_test_add_func("/report/chromium", works_in_chromium);
    g_test_add_func("/report/order", finds_order_effects_in_real_people);
    g_test_add_func("/report/just-begun", copes_with_a_study_just_begun);
    g_test_add_func("/report/pairs", reports_the_studies_of_pairs);
    g_test_add_func("/report/simple-effects", simple_effects_are_the_models);
    g_test_add_func("/report/reasons", says_why_a_measure_is_not_analysed);
    g_test_add_func("/report/refusals", never_replaces_a_database);
    return g_test_run();
}
