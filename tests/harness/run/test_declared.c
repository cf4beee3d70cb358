// Each response of a declared task, given in the real window.
#include "tests/harness/desk.h"

#include <string.h>

enum {
    SCENE_ROWS = 393 // of the desk's 480
};

static void answer(const char *screen, const char *actions) {
    desk_go_to(screen);
    desk_do(actions);
}

#define PICTURE "settings: {scenario: image, image.file: grey.png, frame_rate: 20}\n"

static void test_item_types(void) {
    const char *database = desk_start_run(
        "items",
        "tasks:\n"
        "  c: {prompt: C, response: choice, options: [x, y], keys: [f, j], settings: {truth: y}}\n"
        "  a: {prompt: A, response: choice, options: [x, y], keys: [left, right], settings: "
        "{truth: y}}\n"
        "  m: {prompt: M, response: multiple, options: [x, y, z], settings: {truth: [z, x]}}\n"
        "  r: {prompt: R, response: ranking, options: [x, y, z], settings: {truth: z|x|y}}\n"
        "  l: {prompt: L, response: likert}\n"
        "  s: {prompt: S, response: slider, tolerance: 5, settings: {truth: 45}}\n"
        "  n: {prompt: N, response: number, settings: {truth: 2}, follow_up: {name: sure, prompt: "
        "F}}\n"
        "  t: {prompt: T, response: text, settings: {truth: a cat}}\n"
        "settings: {abstract.objects: 5, frame_rate: 10}\n");
    answer("stimulus: C", "key 1 j");
    answer("stimulus: A", "key Left");
    answer("stimulus: M", "key 3 1 Return");
    answer("stimulus: R", "key 3 1 2 Return");
    answer("stimulus: L", "key 2 keydown Right sleep 0.2 keyup Right key Return");
    answer("stimulus: S", "key Left Return");
    answer("stimulus: N", "key 1 period 5 Return");
    answer("question: F", "key 4 Return");
    answer("stimulus: T", "key A space C a t sleep 1");
    g_autoptr(Image) typed = desk_photograph();
    desk_do("sleep 0.3 key Return");
    desk_finish_run();
    g_assert_cmpstr(query(database, "SELECT task, answer, correct, rotation_deg FROM trials"), ==,
                    "c|y|1|0.0\na|x|0|0.0\nm|x|z|1|0.0\nr|z|x|y|1|0.0\nl|3||0.0\ns|50|1|0.0\n"
                    "n|1.5|0|0.0\nt|A Cat|1|0.0");
    g_assert_cmpstr(query(database, "SELECT trial, item, answer FROM answers"), ==, "7|sure|4");

    must_run("sightline", "replay", database, "--participant", "007", "--trial", "8", "--out",
             "typed.png", "--at",
             query(database, "SELECT time_s - 0.15 FROM trials WHERE trial = 8"));
    g_autoptr(Image) replayed = image_read(scratch_path("typed.png"), NULL);
    size_t start = (size_t)4 * DESK_WIDTH * SCENE_ROWS,
           size = (size_t)4 * DESK_WIDTH * DESK_HEIGHT - start;
    g_assert_cmpmem(replayed->pixels + start, size, typed->pixels + start, size);
}

static void test_clicks(void) {
    scratch_file("balls.csv", "shape,name,x,y,z,radius\nsphere,near,1000,0,0,1\n"
                              "sphere,left,996,0,0,1\nsphere,right,1004,0,0,1\n");
    const char *database = desk_start_run(
        "clicks",
        "tasks:\n"
        "  pixel: {prompt: P, response: click, tolerance: 5, settings: {truth: 33 24}}\n"
        "  object: {prompt: O, response: click, settings: {scenario: shapes, truth: left}}\n"
        "  point: {prompt: Q, response: click, settings: {scenario: shapes, truth: 1000 0 1}}\n"
        "settings: {scenario: image, image.file: grey.png, shapes.file: balls.csv, view.azimuth: 0,"
        " view.elevation: 0, frame_rate: 10}\n");
    // The picture's corner is at 270, 146. A click beside it is no answer.
    answer("stimulus: P", "mousemove 100 100 click 1 sleep 0.5 mousemove 300 166 click 1");
    answer("stimulus: O", "sleep 0.6 mousemove 320 196 click 1");
    answer("stimulus: Q", "sleep 0.6 mousemove 320 196 click 1");
    desk_finish_run();
    g_assert_cmpstr(
        query(database, "SELECT answer, correct, error_distance FROM trials WHERE trial = 1"), ==,
        "30 20|1|5.0");
    // The middle ball's front is at 1000, 0, 1, which is the root of 17 from the left one's centre.
    g_assert_cmpstr(
        query(database,
              "SELECT answer, correct, round(error_distance, 1) FROM trials WHERE trial = 2"),
        ==, "near|0|4.1");
    g_assert_cmpstr(
        query(database, "SELECT correct, error_distance < 0.05 FROM trials WHERE trial = 3"), ==,
        "1|1");
    g_assert_cmpstr(query(database, "SELECT name, round(value, 1) + 0 FROM trial_values WHERE "
                                    "attempt = 3 AND name GLOB 'click_[xz]'"),
                    ==, "click_x|1000.0\nclick_z|1.0");
}

static void test_watching(void) {
    const char *database = desk_start_run(
        "watching", "tasks:\n"
                    "  timed: {prompt: W, response: choice, options: [x, y], ask: after,"
                    " settings: {trial.exposure: 2.5, trial.time_limit: 2}}\n"
                    "  free: {prompt: F, response: number, ask: after}\n"
                    "  silent: {response: none, settings: {trial.exposure: 0.3}}\n"
                    "  late: {prompt: L, response: number, ask: after,"
                    " settings: {trial.exposure: 0.3, trial.time_limit: 0.3}}\n" PICTURE);
    answer("stimulus: Look", "key 1");
    desk_expect("choice: W");
    desk_do("key 2");
    answer("stimulus: Look", "key 7 Return");
    desk_expect("number: F");
    desk_do("key 3 Return");
    desk_go_to("stimulus: Look");
    desk_go_to("stimulus: Look");
    desk_expect("number: L");
    desk_finish_run();
    g_assert_cmpstr(query(database, "SELECT status, answer, time_s < 2, total_time_s - time_s >= "
                                    "2.5 FROM trials WHERE trial = 1"),
                    ==, "answered|y|1|1");
    g_assert_cmpstr(
        query(database, "SELECT status, answer, time_s IS NULL FROM trials WHERE trial > 1"), ==,
        "answered|3|0\nanswered||1\ntimeout||1");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_autoptr(Image) grey = image_new(100, 100);
    memset(grey->pixels, 200, (size_t)4 * 100 * 100);
    g_assert_true(image_write_png(grey, scratch_path("grey.png"), NULL));
    desk_open();
    g_test_add_func("/declared/item-types", test_item_types);
    g_test_add_func("/declared/clicks", test_clicks);
    g_test_add_func("/declared/watching", test_watching);
    int status = g_test_run();
    desk_close();
    return status;
}
