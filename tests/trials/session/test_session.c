#include "base/text.h"
#include "harness/screens/widget.h"
#include "tests/trials/rig.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

static void test_consent(void) {
    g_auto(Rig) rig = rig_start(SMALL "consent: Do you agree?\ndebriefing: It was about cubes.\n");
    g_assert_true(rig_event(&rig)->screen.deliberate);
    rig_reply(&rig, (Reply){.button = 1});
    g_assert_cmpint(rig_skip_pages(&rig)->kind, ==, SESSION_EVENT_DONE);
    g_assert_false(g_file_test(rig.database, G_FILE_TEST_EXISTS));
    rig_restart(&rig);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_assert_cmpstr(rig_event(&rig)->screen.text, ==, "It was about cubes.");
    g_assert_cmpstr(query(rig.database, "SELECT id, finished_at NOT NULL FROM participants"), ==,
                    "P|1");
}

static void test_timed_displays(void) {
    g_auto(Rig) rig =
        rig_start("repetitions: 2\nsettings: {abstract.objects: 12, trial.fixation: 0.5, "
                  "trial.exposure: 1, trial.time_limit: 2}\nafter_trial: [{break: 30}]\n");
    const SessionEvent *event = rig_skip_pages(&rig);
    g_assert_true(event->fixation == 0.5 && event->exposure == 1 && event->time_limit == 2);
    rig_end_trial(&rig, TRIAL_TIMEOUT, 0);
    g_assert_cmpstr(rig_event(&rig)->screen.title, ==, "Time is up");
    rig_reply(&rig, (Reply){0});
    g_assert_cmpfloat(rig_event(&rig)->screen.minimum_time, ==, 30);
    rig_end_trial(&rig, TRIAL_ANSWERED, 1);
    g_assert_cmpstr(
        query(rig.database,
              "SELECT status, time_s, correct, relative_error = 1.0 / truth FROM trials"),
        ==, "timeout|||\nanswered|2.0|0|1");
}

static void test_pass_mark(void) {
    g_auto(Rig) rig = rig_start("settings: {abstract.objects: 12, training.pass_mark: 2}\n");
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_assert_cmpint(rig_event(&rig)->screen.tone, ==, TONE_RIGHT);
    rig_end_trial(&rig, TRIAL_ANSWERED, 1);
    g_assert_cmpint(rig_event(&rig)->screen.tone, ==, TONE_WRONG);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    rig_restart(&rig);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_assert_cmpstr(
        query(rig.database, "SELECT group_concat(training, ''), count(DISTINCT seed) FROM trials"),
        ==, "11110|5");
}

static void test_training_time(void) {
    g_auto(Rig) rig = rig_start("settings: {abstract.objects: 12, training.time: 4}\n");
    const double limits[] = {4, 2, INFINITY};
    for (int i = 0; i < 3; i++) {
        g_assert_cmpfloat(rig_skip_pages(&rig)->time_limit, ==, limits[i]);
        rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    }
    g_assert_true(session_finished(rig.session));
}

static void test_resume(void) {
    g_auto(Rig) rig = rig_start(SMALL "repetitions: 3\nbefore: [{page: Welcome, text: Hello}]\n");
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    rig_skip_pages(&rig);
    rig_restart(&rig);
    for (const char *const *title = CHOICES("Welcome back", "Welcome", "Count the red objects");
         *title; title++) {
        g_assert_cmpstr(rig_event(&rig)->screen.title, ==, *title);
        rig_reply(&rig, (Reply){0});
    }
    rig_end_trial(&rig, TRIAL_ABORTED, 0);
    g_assert_cmpint(rig_event(&rig)->kind, ==, SESSION_EVENT_DONE);

    g_autoptr(Progress) foreseen = session_foresee(
        &(SessionDescription){
            rig.study->protocol, rig.study->record, scratch_path("absent.db"), "Q", {1, 1}},
        NULL);
    g_assert_true(foreseen->slot == 1 && foreseen->step == 0);
    rig_restart(&rig);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_assert_cmpstr(query(rig.database, "SELECT trial, status, session FROM trials"), ==,
                    "1|answered|1\n2|aborted|1\n2|aborted|2\n2|answered|3\n3|answered|3");
    g_assert_cmpstr(query(rig.database, "SELECT count(DISTINCT seed) FROM trials"), ==, "5");
    g_assert_cmpstr(query(rig.database, "SELECT count(gap_s) FROM sessions"), ==, "2");
}

static void test_full_disk(void) {
    g_auto(Rig) rig = rig_start(SMALL);
    rig_skip_pages(&rig);
    g_autoptr(Trace) trace = trace_new(640, 480, 0);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1, before.rlim_max});
    bool stored =
        session_end_trial(rig.session,
                          &(Ending){TRIAL_ANSWERED, &(Reply){.number = 77}, 2, 2, trace}, NULL) ||
        session_retry(rig.session, NULL);
    setrlimit(RLIMIT_FSIZE, &before);
    g_assert_false(stored);
    g_assert_true(session_has_unsaved_answer(rig.session));
    g_assert_true(session_retry(rig.session, NULL));
    g_assert_cmpstr(query(rig.database, "SELECT answer, time_s FROM trials"), ==, "77|2.0");
}

static void test_staircases(void) {
    g_auto(Rig) rig = rig_start("staircases:\n"
                                "  low: {setting: abstract.objects, start: 10, step: 4, harder: "
                                "higher, down: 1, reversals: 4}\n"
                                "  high: {setting: abstract.objects, start: 38, step: 4, harder: "
                                "higher, down: 1, reversals: 4}\n");
    for (int i = 0; rig_skip_pages(&rig)->kind == SESSION_EVENT_TRIAL; i++) {
        rig_end_trial(&rig, TRIAL_ANSWERED, rig_event(&rig)->trial->scene->object_count > 24);
        if (i == 5)
            rig_restart(&rig);
    }
    g_assert_cmpstr(
        query(rig.database, "SELECT staircase, threshold, reversals FROM thresholds ORDER BY 1"),
        ==, "high|24.0|4\nlow|24.0|4");
    g_assert_cmpstr(
        query(rig.database, "SELECT count(DISTINCT staircase) FROM trials WHERE trial <= 2"), ==,
        "2");
    must_run("sightline-analyze", "export", rig.database, "--out", "thresholds");
    g_autofree char *exported = read_file(scratch_path("thresholds/thresholds.csv"));
    assert_contains(exported, ",24,");
}

static void test_changed_protocol(void) {
    g_auto(Rig) rig = rig_start(SMALL "repetitions: 2\nbefore: [{page: Helo}]\n");
    rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_clear_pointer(&rig.session, session_free);
    g_autoptr(Study) changed =
        study_of("settings: {abstract.objects: 13}\nrepetitions: 2\nbefore: [{page: Helo}]\n");
    g_autoptr(GError) error = NULL;
    g_assert_null(session_new(
        &(SessionDescription){changed->protocol, changed->record, rig.database, "P", {1, 1}},
        &error));
    assert_contains(error->message, "abstract.objects=12");
    assert_contains(error->message, "abstract.objects=13");

    study_close(rig.study);
    rig.study = study_of(SMALL "repetitions: 2\nparticipants: 5\nbefore: [{page: Hello}]\nstrings: "
                               "{button.continue: Weiter}\n");
    rig_restart(&rig);
    g_assert_cmpstr(rig_event(&rig)->screen.buttons[0], ==, "Weiter");
    g_assert_cmpstr(query(rig.database, "SELECT count(*), max(participants) FROM protocols"), ==,
                    "2|5");
}

// Among 30 objects, many seeds hide none wholly.
#define OFTEN_UNSUITABLE                                                                           \
    "settings: {tasks: [judge-depth], depth.question: inside, abstract.objects: 30}\n"

static void test_unsuitable_scenes(void) {
    g_auto(Rig) rig = rig_start(OFTEN_UNSUITABLE "repetitions: 12\n");
    const Variant *variant = rig.study->protocol->main->variants;
    g_autoptr(Schedule) planned = schedule_new(rig.study->protocol, 1);
    int unsuitable = 0;
    for (const Step *step = planned->steps; step < planned->steps + planned->count; step++) {
        if (step->kind != STEP_TRIAL)
            continue;
        g_autoptr(Settings) settings = settings_copy(variant->settings);
        settings_put(settings, "seed", number_text(step->seed).text);
        g_autoptr(Trial) own =
            trial_new(variant->task, response_list, settings, rig.study->protocol->strings, NULL);
        int shown = settings_integer(rig_skip_pages(&rig)->trial->settings, "seed");
        g_assert_cmpint(shown == step->seed, ==, own != NULL);
        rig_end_trial(&rig, TRIAL_ANSWERED, 0);
        g_assert_cmpstr(
            query(rig.database, "SELECT seed FROM trials ORDER BY attempt DESC LIMIT 1"), ==,
            number_text(shown).text);
        unsuitable = own ? unsuitable : step->seed;
    }
    g_assert_cmpint(unsuitable, !=, 0);
    g_assert_cmpstr(query(rig.database, "SELECT count(DISTINCT seed) FROM trials"), ==, "12");

    g_autofree char *list = g_strdup_printf("seed\n1\n%d\n", unsuitable);
    scratch_file("seeds.csv", list);
    const char *message = refusal_of(OFTEN_UNSUITABLE "trial_list: seeds.csv\n");
    assert_contains(message, "no view wholly hides");
    assert_contains(message, number_text(unsuitable).text);
}

// Practice has scenes of its own, which `check` has not tried.
static void test_unsuitable_practice(void) {
    scratch_file("named.csv", "seed,training.trials,training.scenes\n1,30,30\n");
    g_auto(Rig) rig = rig_start(OFTEN_UNSUITABLE "trial_list: named.csv\n");
    for (int i = 0; i < 30 + 1; i++)
        rig_end_trial(&rig, TRIAL_ANSWERED, 0);
    g_assert_cmpstr(query(rig.database, "SELECT seed FROM trials WHERE NOT training"), ==, "1");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/session/consent", test_consent);
    g_test_add_func("/session/timed-displays", test_timed_displays);
    g_test_add_func("/session/pass-mark", test_pass_mark);
    g_test_add_func("/session/training-time", test_training_time);
    g_test_add_func("/session/resume", test_resume);
    g_test_add_func("/session/full-disk", test_full_disk);
    g_test_add_func("/session/staircases", test_staircases);
    g_test_add_func("/session/changed-protocol", test_changed_protocol);
    g_test_add_func("/session/unsuitable-scenes", test_unsuitable_scenes);
    g_test_add_func("/session/unsuitable-practice", test_unsuitable_practice);
    return g_test_run();
}
