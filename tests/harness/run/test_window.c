#include "base/random.h"
#include "base/settings/settings.h"
#include "tests/harness/desk.h"

#include <signal.h>
#include <sqlite3.h>
#include <string.h>

#define SMALL "abstract.objects: 30, frame_rate: 10"

enum {
    SCENE_ROWS = 360
};

static Image *picture_at(const char *name) {
    Image *image = image_read(scratch_path(name), NULL);
    g_assert_nonnull(image);
    return image;
}

static void test_four_tasks(void) {
    const char *database = desk_start_run(
        "four", "order: fixed\nsettings: {occlusion: dynamic-transparency, frame_rate: 5}\n"
                "factors:\n  scenario:\n"
                "    abstract: {scenario: abstract, tasks: [count-targets, identify-pattern]}\n"
                "    walkthrough: {scenario: walkthrough, tasks: [find-object, count-objects]}\n");
    desk_go_to("stimulus: How many red");
    desk_do("mousedown 1 mousemove 420 220 mouseup 1 sleep 1 key 2 9 BackSpace KP_Begin Num_Lock "
            "KP_1 Num_Lock KP_Enter");
    desk_go_to("stimulus: Which letter");
    g_assert_cmpstr(query(database, "SELECT answer FROM trials WHERE trial = 1"), ==, "251");
    desk_do("key k");
    desk_go_to("stimulus: Find");
    desk_do("keydown Up sleep 1 keyup Up sleep 1 key Return");
    desk_expect("map: ");
    desk_do("mousemove 340 150 click 1 key Return");
    desk_go_to("stimulus: How many objects");
    desk_do("key 4 Return");
    desk_finish_run();
    g_assert_cmpstr(
        query(database, "SELECT participant, task, status, iif(trial = 3, error_distance > 0, "
                        "answer), rotation_deg > 0, path_length > 0 FROM trials"),
        ==,
        "007|count-targets|answered|251|1|1\n007|identify-pattern|answered|K|0|0\n007|find-object|"
        "answered|1|0|1\n007|count-objects|answered|4|0|0");
    g_assert_cmpstr(
        query(database,
              "SELECT count(*) FROM trials WHERE time_s > 0 AND frames > 0 AND visibility_known "
              "AND coalesce(abs(relative_error - abs(answer - truth) / (truth * 1.0)), 0) < 1e-9"),
        ==, "4");
    g_assert_cmpstr(query(database, "SELECT time_s > 2, total_time_s > time_s, frame_worst_ms >= "
                                    "frame_median_ms FROM trials WHERE trial = 3"),
                    ==, "1|1|1");
    g_assert_cmpstr(query(database, "SELECT width, height, renderer LIKE '%OpenGL%', "
                                    "measured_refresh_hz > 0 FROM sessions"),
                    ==, "640|480|1|1");
    g_assert_false(g_file_test(scratch_path("four.db-wal"), G_FILE_TEST_EXISTS));
    g_autofree char *again = output_of("sightline", "run", "four.yaml", "--participant", "007");
    assert_contains(again, "already finished");
}

static void test_replay(void) {
    const char *database = desk_start_run(
        "replay", "settings: {occlusion: dynamic-transparency, transparency.mode: active, tasks: "
                  "[identify-pattern], frame_rate: 5}\n");
    desk_expect("page: ");
    desk_do("mousemove 280 170 key Return");
    desk_go_to("stimulus: ");
    g_autoptr(Image) first = desk_photograph();
    desk_do("mousedown 1 mousemove 450 300 mouseup 1 sleep 2");
    g_autoptr(Image) turned = desk_photograph();
    desk_do("key c");
    desk_finish_run();
    g_assert_cmpstr(
        query(database, "SELECT pointer_x, pointer_y FROM frames ORDER BY frame LIMIT 1"), ==,
        "280.0|170.0");
    // Rounded up, as a message may give it.
    const char *last = query(database, "SELECT max(shown_s) + 0.0005 FROM frames");
    must_run("sightline", "replay", database, "--participant", "007", "--out", "first.png");
    must_run("sightline", "replay", database, "--participant", "007", "--out", "last.png", "--at",
             last);
    g_autoptr(Image) replayed_first = picture_at("first.png"),
                     replayed_last = picture_at("last.png");
    size_t size = 4 * (size_t)DESK_WIDTH * DESK_HEIGHT;
    g_assert_true(memcmp(first->pixels, turned->pixels, size) != 0);
    g_assert_true(memcmp(first->pixels, replayed_first->pixels, size) == 0);
    g_assert_true(memcmp(turned->pixels, replayed_last->pixels, size) == 0);

    must_run("sightline", "replay", database, "--participant", "007", "--out", "trial.mp4");
    g_autofree char *video = output_of("ffprobe", "-v", "error", "-show_entries",
                                       "stream=width,height", "-of", "csv", "trial.mp4");
    assert_contains(video, "640,480");
}

// Each is worked by mouse and keyboard, and its replay ends on what the window showed.
static void test_answers_in_the_scene(void) {
    const char *database = desk_start_run(
        "probes", "edition: 2\norder: fixed\ntasks:\n"
                  "  gauge: {prompt: Gauge, response: gauge}\n"
                  "  adjust: {prompt: Adjust, response: adjust, setting: view.azimuth}\n"
                  "  pose: {prompt: Pose, response: pose}\n"
                  "  point: {prompt: Point, response: direction, settings: {scenario: "
                  "walkthrough, walkthrough.objects: 5, truth: 1 2}}\n"
                  "settings: {abstract.objects: 10, frame_rate: 5}\n");
    Image *shown[3];
    for (int i = 0; i < 3; i++) {
        desk_go_to("stimulus: ");
        desk_do("mousemove 200 200 mousedown 1 mousemove 260 170 mouseup 1 key space Left click 4 "
                "sleep 1.5");
        shown[i] = desk_photograph();
        desk_do("key Return");
    }
    desk_go_to("stimulus: ");
    desk_do("keydown Left sleep 0.5 keyup Left sleep 0.5 key Return");
    desk_expect("direction: ");
    desk_do("key Down Left Return");
    desk_finish_run();
    for (int i = 0; i < 3; i++) {
        // A slow frame may show only after the answer.
        g_autofree char *last =
            g_strdup_printf("SELECT max(shown_s) FROM frames JOIN trials USING (attempt) WHERE "
                            "attempt = %d AND shown_s < total_time_s",
                            i + 1);
        must_run("sightline", "replay", database, "--participant", "007", "--trial",
                 CHOICES("1", "2", "3")[i], "--out", "last.png", "--at", query(database, last));
        g_autoptr(Image) replayed = picture_at("last.png");
        g_assert_true(memcmp(shown[i]->pixels, replayed->pixels,
                             sizeof(uint32_t[SCENE_ROWS][DESK_WIDTH])) == 0);
        image_free(shown[i]);
    }
    // The truth is from where the last frame stood and faced.
    g_assert_cmpstr(query(database,
                          "SELECT answer, abs(sin(radians(value) - yaw + atan2(x - 1, z - 2))) < "
                          "1e-4 FROM trials JOIN trial_values USING (attempt) JOIN frames USING "
                          "(attempt) WHERE name = 'true_direction' ORDER BY frame DESC LIMIT 1"),
                    ==, "175|1");
}

static void test_stray_input(void) {
    const char *database =
        desk_start_run("stray", "repetitions: 2\nsettings: {tasks: [identify-pattern], "
                                "trial.self_paced: false, frame_rate: 10}\n");
    desk_go_to("stimulus: ");
    desk_do("keydown x");
    desk_expect("stimulus: ");
    desk_do("sleep 1.2 keyup x key y");
    desk_finish_run();
    g_assert_cmpstr(query(database, "SELECT group_concat(answer) FROM trials"), ==, "X,Y");
    g_assert_cmpstr(
        query(database,
              "SELECT count(*) > 0 FROM inputs WHERE attempt = 2 AND kind = 'key_repeat'"),
        ==, "1");
}

static void test_other_keyboard(void) {
    // When an accented key is released, SDL 2.26 reads one byte past a text that it then discards.
    g_autofree char *options = g_strconcat(
        "suppressions=", scratch_file("sdl.txt", "interceptor_via_lib:libSDL2\n"), NULL);
    g_setenv("ASAN_OPTIONS", options, TRUE);
    must_run("setxkbmap", "fr");
    const char *database = desk_start_run(
        "french",
        "settings: {" SMALL
        "}\nafter: [{questionnaire: q, items: [{name: t, type: text, prompt: Ça va ?}]}]\n");
    desk_go_to("stimulus: ");
    desk_do("key ampersand agrave Return");
    desk_expect("question: Ça va");
    desk_do("sleep 0.5 key eacute t dead_circumflex e Return");
    desk_finish_run();
    must_run("setxkbmap", "us");
    g_unsetenv("ASAN_OPTIONS");
    g_assert_cmpstr(query(database, "SELECT t.answer, a.answer FROM trials t, answers a"), ==,
                    "10|étê");
}

static void test_pauses(void) {
    const char *database = desk_start_run("pauses", "repetitions: 2\nsettings: {" SMALL "}\n");
    desk_go_to("stimulus: ");
    g_autoptr(Image) stimulus = desk_photograph();
    gint64 start = g_get_monotonic_time();
    desk_do("search --class sightline windowfocus --sync sleep 0.5 search --maxdepth 0 --name .* "
            "windowfocus");
    desk_expect("page: Paused");
    g_autoptr(Image) paused = desk_photograph();
    g_assert_true(memcmp(stimulus->pixels, paused->pixels, 4) != 0);
    desk_do("sleep 2 search --class sightline windowfocus --sync");
    desk_do("mousemove 100 90 key Return");
    desk_expect("stimulus: ");
    desk_do("key 3 Return");
    desk_go_to("stimulus: ");
    double passed = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    g_assert_cmpfloat(
        g_ascii_strtod(query(database, "SELECT time_s FROM trials WHERE trial = 1"), NULL), <,
        passed - 1.9);
    desk_do("key Escape");
    desk_expect("page: Stop the study?");
    desk_do("key Right Return");
    g_assert_cmpint(desk_finish(0), ==, 0);
    g_assert_cmpstr(query(database, "SELECT status, pauses FROM trials"), ==,
                    "answered|1\naborted|1");
    // The mouse rested as the window opened, and moved only during the pause.
    g_assert_cmpstr(query(database, "SELECT DISTINCT pointer_x, pointer_y FROM frames WHERE "
                                    "attempt = 1 ORDER BY frame"),
                    ==, "320.0|200.0\n100.0|90.0");
}

static void test_deadlines(void) {
    const char *database = desk_start_run(
        "deadlines",
        "settings: {" SMALL ", trial.fixation: 0.3, trial.exposure: 0.5, trial.time_limit: 1}\n");
    desk_go_to("stimulus: ");
    desk_expect("page: Time is up");
    desk_do("key Return");
    desk_finish_run();
    g_assert_cmpstr(query(database, "SELECT status, correct, total_time_s, (SELECT max(time_s) < "
                                    "0.5 FROM frames) FROM trials"),
                    ==, "timeout||1.0|1");
}

static void test_locked(void) {
    const char *database = desk_start_run("locked", "settings: {" SMALL "}\n");
    desk_go_to("stimulus: ");
    g_auto(Outcome) second = run_program("sightline", "run", "locked.yaml", "--participant", "007");
    g_assert_cmpint(second.status, !=, 0);
    assert_contains(second.err, "007");
    sqlite3 *other = NULL;
    sqlite3_open(database, &other);
    g_assert_cmpint(sqlite3_exec(other, "BEGIN EXCLUSIVE", NULL, NULL, NULL), ==, SQLITE_OK);
    desk_do("key 6 Return");
    desk_expect("page: Please call the experimenter");
    sqlite3_close(other);
    desk_do("key Return");
    desk_finish_run();
    g_assert_cmpstr(query(database, "SELECT answer FROM trials"), ==, "6");
}

// An answer is confirmed once the next screen shows.
static void test_kills(void) {
    const int kills = 5;
    Random random = random_stream(1, "kills");
    const char *database = NULL;
    for (int i = 0; i < kills; i++) {
        database = desk_start_run("kills", "repetitions: 20\nsettings: {" SMALL
                                           ", trial.self_paced: false}\n");
        desk_go_to("stimulus: ");
        desk_do("key 1 Return");
        desk_expect("stimulus: ");
        desk_do("key --delay 1 2 Return");
        g_usleep((gulong)random_below(&random, 20000));
        g_assert_cmpint(desk_finish(SIGKILL), ==, -1);
    }
    g_assert_cmpstr(query(database, "SELECT sum(answer = '1'), count(*) = max(trial) FROM trials "
                                    "WHERE status = 'answered'"),
                    ==, "5|1");
    g_assert_cmpstr(query(database, "SELECT count(*) = count(DISTINCT seed) FROM trials"), ==, "1");
}

static void test_small_display(void) {
    scratch_file("small.yaml", "settings: {" SMALL "}\n");
    desk_start("run small.yaml --windowed --verbose");
    desk_expect("page: ");
    g_assert_cmpint(desk_finish(SIGTERM), ==, 0);
    g_assert_cmpstr(
        query(scratch_path("small.db"), "SELECT width <= 640, height <= 480 FROM sessions"), ==,
        "1|1");

    // Without a display the next run gets no further than its warning.
    g_auto(Outcome) next =
        run_program("env", "-u", "DISPLAY", program_path("sightline"), "run", "small.yaml");
    assert_contains(next.err, "P001 has not finished");
}

static void test_browsing(void) {
    scratch_file("browse.yaml",
                 "factors: {size: {few: {abstract.objects: 5}, many: {abstract.objects: 50}}}\n");
    desk_start("view browse.yaml --size 640x480");
    for (const char *const *level = (const char *const[]){"size=few", "size=many", NULL}; *level;
         level++) {
        must_run("sightline", "view", "browse.yaml", "--condition", *level, "--screen", "--size",
                 "640x480", "--out", "expected.png");
        g_autoptr(Image) expected = picture_at("expected.png");
        g_assert_true(desk_shows(expected, SCENE_ROWS));
        desk_do("key n");
    }
    desk_do("key Escape");
    g_assert_cmpint(desk_finish(0), ==, 0);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/window/four-tasks", test_four_tasks);
    g_test_add_func("/window/replay", test_replay);
    g_test_add_func("/window/answers-in-the-scene", test_answers_in_the_scene);
    g_test_add_func("/window/stray-input", test_stray_input);
    g_test_add_func("/window/other-keyboard", test_other_keyboard);
    g_test_add_func("/window/pauses", test_pauses);
    g_test_add_func("/window/deadlines", test_deadlines);
    g_test_add_func("/window/locked", test_locked);
    g_test_add_func("/window/kills", test_kills);
    g_test_add_func("/window/small-display", test_small_display);
    g_test_add_func("/window/browsing", test_browsing);
    desk_open();
    int status = g_test_run();
    desk_close();
    return status;
}
