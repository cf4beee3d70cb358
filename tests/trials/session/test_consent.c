// The record of who agreed to what, and following a station while someone is running.
#include "tests/trials/rig.h"

#include <string.h>

#define PROTOCOL SMALL "repetitions: 4\nconsent: {file: consent.md}\n"

static void change_words(Rig *rig, const char *words) {
    g_clear_pointer(&rig->session, session_free);
    scratch_file("consent.md", words);
    study_close(rig->study);
    rig->study = study_of(PROTOCOL);
    rig_restart(rig);
}

static void test_asked_again(void) {
    scratch_file("consent.md", "One hour.");
    g_auto(Rig) rig = rig_start(PROTOCOL);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    rig_restart(&rig);
    g_assert_false(rig_event(&rig)->screen.deliberate);

    change_words(&rig, "Two hours.");
    g_assert_true(rig_event(&rig)->screen.deliberate);
    rig_reply(&rig, (Reply){.button = 1});
    assert_contains(rig_event(&rig)->screen.text, "earlier answers");
    g_assert_cmpstr(query(rig.database, "SELECT count(*) FROM sessions"), ==, "2");

    rig_restart(&rig);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_clear_pointer(&rig.session, session_free);
    must_run("sightline", "exclude", rig.database, "P", "--reason", "late");
    must_run("sightline", "merge", rig.database, "--out", "merged.db");
    must_run("sightline-analyze", "export", "merged.db", "--out", "export");
    g_autofree char *table = read_file(scratch_path("export/consent.csv"));
    g_assert_true(g_regex_match_simple("^participant,agreed_at,text,.*\nP,2[^,]+,One hour\\.,.*\n"
                                       "P,2[^,]+,Two hours\\.,.*\n$",
                                       table, 0, 0));
    must_run("sightline", "withdraw", "merged.db", "P");
    g_assert_cmpstr(query(scratch_path("merged.db"), "SELECT count(*) FROM consents"), ==, "0");
}

static void test_changed_picture(void) {
    must_run("cp", source_path("studies/templates/pictures/renders/red-dim-ours.png"), "form.png");
    scratch_file("consent.md", "![The form](form.png)");
    g_auto(Rig) rig = rig_start(PROTOCOL);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    change_words(&rig, "![The form](form.png)");
    g_assert_false(rig_event(&rig)->screen.deliberate);
    must_run("cp", source_path("studies/templates/pictures/renders/blue-dim-ours.png"), "form.png");
    change_words(&rig, "![The form](form.png)");
    g_assert_true(rig_event(&rig)->screen.deliberate);
}

static void test_watch(void) {
    g_auto(Rig) rig = rig_start(SMALL "repetitions: 9\n");
    for (int i = 0; i < 4; i++)
        rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_auto(Outcome) watch =
        run_program("sh", "-c",
                    "\"$0\" status --watch \"$1\" absent.db >watch & "
                    "until [ -s watch ]; do sleep 0.1; done; kill $!; wait $! && cat watch",
                    program_path("sightline"), rig.database);
    g_assert_cmpint(watch.status, ==, 0);
    g_assert_true(
        g_regex_match_simple("P +running .* 50%, 4 trials done, .* min left", watch.out, 0, 0));
    assert_contains(watch.out, "absent.db: waiting");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/consent/asked-again", test_asked_again);
    g_test_add_func("/consent/changed-picture", test_changed_picture);
    g_test_add_func("/consent/watch", test_watch);
    return g_test_run();
}
