#include "tests/scenarios/particles/fixtures.h"

// With the light along the cube's diagonal, nothing inside is lit, and shadows are all one grey.
// The last two rows are catch trials, whose images are meant to be identical.
static const char *write_study(const char *other_shading) {
    scratch_file("pairs.csv", "pair.first,pair.second,light.azimuth,light.elevation\n"
                              "hollow,full,45,35\nhollow,full,10,11\nfull,same,10,11\n"
                              "core,core,10,11\n");
    g_autofree char *text = g_strdup_printf(
        "title: Pairs\nparticipants: 2\nrepetitions: 1\ntrial_list: pairs.csv\nscenes: shared\n"
        "order: interleaved\n"
        "settings: {scenario: particles, tasks: [same-different], pair.view: angles,\n"
        "  pair.azimuth: 10, pair.elevation: 11, light.lamp: 0, light.sky_gradient: 0}\n"
        "factors:\n  shading:\n    shadows: {shading: phong-shadows}\n"
        "    other: {shading: %s, bake.samples: 16}\n",
        other_shading);
    return scratch_file("study.yaml", text);
}

static int count_warnings(const Outcome *outcome) {
    g_assert_cmpint(outcome->status, ==, 0);
    g_auto(GStrv) parts = g_strsplit(outcome->err, "identical in every condition", -1);
    return MAX((int)g_strv_length(parts) - 1, 0);
}

static void check_warns_of_identical_images(void) {
    g_auto(Outcome) shadows = run_program("sightline", "check", write_study("phong-shadows"));
    g_assert_cmpint(count_warnings(&shadows), ==, 1);
    assert_contains(shadows.err, "pairs.csv:2: the two images of the pair hollow and full");
    g_auto(Outcome) occlusion = run_program("sightline", "check", write_study("ambient-occlusion"));
    g_assert_cmpint(count_warnings(&occlusion), ==, 0);
}

static void the_bundled_studies_have_their_sizes(void) {
    g_auto(Outcome) screening = run_program("sightline", "check", "shading-screening");
    g_assert_cmpint(count_warnings(&screening), ==, 0);
    assert_contains(screening.out, "68 for each participant");
    // The other's pairs are among these, so they too have views that agree and images that differ.
    g_autofree char *screened = read_file(source_path("studies/shading-screening-pairs.csv"));
    g_autofree char *list = read_file(source_path("studies/shading-pairs.csv"));
    g_auto(GStrv) rows = g_strsplit(g_strstrip(list), "\n", -1);
    g_assert_cmpint(g_strv_length(rows), ==, 1 + 28);
    for (char **row = rows; *row; row++)
        assert_contains(screened, *row);
}

// Two simulated participants find what is lit and miss what is not, and the next study takes that.
static void a_screening_makes_the_next_list(void) {
    must_run("sightline", "pilot", write_study("phong-shadows"), "--db", "screening.db");
    g_assert_cmpstr(query(scratch_path("screening.db"),
                          "select count(*) from trials where settings like '%trial.side=right%'"),
                    ==, "8");
    must_run("sightline", "new", "next", "--from", "shading");
    must_run("sightline-analyze", "lookalikes", "screening.db", "--out", "next/found.csv");
    g_autofree char *protocol = read_file(scratch_path("next/study.yaml"));
    g_auto(GStrv) parts = g_strsplit(protocol, "shading-pairs.csv", -1);
    g_autofree char *changed = g_strjoinv("found.csv", parts);
    g_autofree char *said =
        output_of("sightline", "check", scratch_file("next/study.yaml", changed));
    assert_contains(said, "24 measured trials, 3 for each participant");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/studies/identical", check_warns_of_identical_images);
    g_test_add_func("/studies/bundled", the_bundled_studies_have_their_sizes);
    g_test_add_func("/studies/next-list", a_screening_makes_the_next_list);
    return g_test_run();
}
