// Panes, sequences and clips, through the real programs and the real window.
#include "base/settings/settings.h"
#include "tests/harness/desk.h"

#include <string.h>

#define PANE(name) "      - {name: " name ", settings: {image.file: " name ".png}}\n"
#define TASK "tasks:\n  pick:\n    prompt: Which?\n    response: pane\n    panes:\n"

static void write_picture(const char *name, int width, uint32_t colour) {
    g_autoptr(Image) image = image_new(width, 60);
    for (int i = 0; i < 4 * width * 60; i++)
        image->pixels[i] = i % 4 == 3 ? 255 : colour >> (16 - 8 * (i % 4)) & 255;
    g_assert_true(image_write_png(image, scratch_path(name), NULL));
}

// Into the table `trials` of a database, which it returns.
static const char *exported(const char *name) {
    g_autofree char *database = g_strconcat(name, ".db", NULL);
    g_autofree char *import = g_strdup_printf(".import --csv %s-out/trials.csv trials", name);
    g_autofree char *folder = g_strconcat(name, "-out", NULL);
    g_autofree char *copy = g_strconcat(name, "-out/trials.db", NULL);
    must_run("sightline-analyze", "export", database, "--out", folder);
    must_run("sqlite3", copy, import);
    return scratch_path(copy);
}

static void test_balance(void) {
    scratch_file("rows.csv", "row,truth\n1,red\n2,red\n3,red\n4,blue\n5,blue\n6,blue\n");
    scratch_file("balance.yaml",
                 "participants: 6\ntrial_list: rows.csv\nvariables: [row]\n"
                 "settings: {scenario: image}\nfactors: {f: {a: {}, b: {}}}\n" TASK PANE(
                     "red") "      - {name: x, fixed: true, selectable: false, settings: "
                            "{scenario: vehicle}}\n" PANE("green") PANE("blue"));
    must_run("sightline", "pilot", "balance.yaml", "--db", "balance.db", "--size", "64x48");
    const char *trials = exported("balance");
    // The place of a name, as the number of bars before it.
    for (int i = 0; i < 2; i++)
        for (const char *const *name = CHOICES("'red'", "'green'", "'blue'", "truth"); *name;
             name++) {
            g_autofree char *place =
                g_strdup_printf("length(substr(panes, 1, instr(panes, %s))) - "
                                "length(replace(substr(panes, 1, instr(panes, %s)), '|', ''))",
                                *name, *name);
            g_autofree char *sql =
                g_strdup_printf("SELECT DISTINCT count(*) FROM trials GROUP BY %s, f, %s",
                                i ? "row" : "participant", place);
            g_assert_cmpstr(query(trials, sql), ==, "2");
        }
    g_assert_cmpstr(query(trials, "SELECT count(*), sum(panes GLOB '*|x|*|*'), sum(answer = 'x'), "
                                  "sum((position = '1') = (instr(panes, answer) = 1)) FROM trials"),
                    ==, "72|72|0|72");
    g_autofree char *plan = output_of("sightline", "plan", "balance.yaml", "--participants", "1");
    g_autofree char *last =
        g_strdup_printf(",%s\n", query(trials, "SELECT panes FROM trials LIMIT 1 OFFSET 11"));
    g_assert_true(g_str_has_suffix(plan, last));
    must_run("sightline", "replay", "balance.db", "--participant", "sim001", "--out", "pilot.png");
}

static void assert_refused(const char *protocol, const char *message) {
    scratch_file("bad.yaml", protocol);
    g_auto(Outcome) outcome = run_program("sightline", "check", "bad.yaml", "--size", "640x480");
    g_assert_cmpint(outcome.status, ==, 2);
    assert_contains(outcome.err, message);
}

static void test_refusals(void) {
    assert_refused(TASK PANE("red"), "at least two");
    assert_refused(TASK PANE("red") PANE("red"), "bad.yaml:7: two panes are named");
    assert_refused(TASK PANE("lost") PANE("gone"), "2 files do not exist");
    assert_refused(TASK "      - {name: a, settings: {truth: a}}\n", "holds for the whole trial");
    assert_refused("settings: {panes.order: [1, 1]}\n" TASK PANE("red") PANE("blue"), "once");
    assert_refused("settings: {panes.gap: 1}\n" TASK PANE("red") PANE("blue"), "has no effect");
    assert_refused("settings: {scenario: image}\n" TASK PANE("red") PANE("wide"),
                   "wide.png: it needs 400x60 pixels");
}

static void start_run(const char *name, const char *protocol) {
    g_autofree char *file = g_strconcat(name, ".yaml", NULL);
    g_autofree char *command = g_strdup_printf("run %s --verbose --size 640x480", file);
    scratch_file(file, protocol);
    desk_start(command);
    desk_go_to("stimulus");
}

static void finish_run(void) {
    desk_expect("page");
    desk_do("key Return");
    g_assert_cmpint(desk_finish(0), ==, 0);
}

static Image *replayed(const char *database, const char *trial, const char *at) {
    must_run("sightline", "replay", database, "--participant", "P001", "--trial", trial, "--at", at,
             "--out", "frame.png");
    return image_read(scratch_path("frame.png"), NULL);
}

static const uint8_t *pixel_at(const Image *image, int x, int y) {
    return image->pixels + 4 * (y * image->width + x);
}

static void test_picking(void) {
    start_run("picking",
              "repetitions: 2\nsettings: {scenario: image, truth: red, trial.self_paced: "
              "false}\n" TASK PANE("red") PANE("blue") "    keys: [f, j]\n");
    g_autoptr(Image) seen = desk_photograph();
    bool red_left = pixel_at(seen, 160, 200)[0] == 255;
    g_assert_cmpmem(pixel_at(seen, 480, 200), 3, red_left ? "\0\0\xff" : "\xff\0\0", 3);
    desk_do("mousemove 480 100 click 1");
    desk_expect("stimulus");
    desk_do("key f");
    finish_run();
    g_assert_cmpstr(
        query(exported("picking"), "SELECT panes, answer, position, correct FROM trials"), ==,
        red_left ? "red|blue|blue|2|0\nblue|red|blue|1|0" : "blue|red|red|2|1\nred|blue|red|1|1");
    g_autoptr(Image) again = replayed("picking.db", "1", "0");
    g_assert_cmpmem(again->pixels, 4 * 640 * 380, seen->pixels, 4 * 640 * 380);
}

static bool half_differs(const Image *a, const Image *b, int half) {
    bool differs = false;
    for (int y = 0; y < 380; y++)
        differs |= memcmp(pixel_at(a, 320 * half, y), pixel_at(b, 320 * half, y), 4 * 320) != 0;
    return differs;
}

static void test_cameras(void) {
    for (int linked = 0; linked < 2; linked++) {
        const char *name = linked ? "linked" : "apart";
        g_autofree char *protocol = g_strdup_printf(
            "settings: {abstract.objects: 9, panes.linked: %d}\n" TASK
            "      - {name: a}\n      - {name: b, settings: {shading: phong-shadows}}\n",
            linked);
        g_autofree char *database = g_strconcat(name, ".db", NULL);
        start_run(name, protocol);
        desk_do("mousemove 400 100 mousedown 1 mousemove 250 150 mouseup 1 sleep 1.5 key 1");
        finish_run();
        g_autoptr(Image) before = replayed(database, "1", "0");
        g_autoptr(Image) after = replayed(database, "1", "1.4");
        g_assert_true(half_differs(before, after, 1));
        g_assert_cmpint(half_differs(before, after, 0), ==, linked);
    }
}

// The first key comes before the second interval, and does not count.
static void test_sequence(void) {
    start_run("sequence", "settings: {scenario: image, panes: {layout: sequence, order: [2, 1], "
                          "duration: 0.8, gap: 0.8, mask: noise}}\n" TASK PANE("red") PANE("blue"));
    desk_do("key 1 sleep 2.9 key 2");
    finish_run();
    g_assert_cmpstr(query(exported("sequence"),
                          "SELECT panes, answer, abs(interval_1_s - 0.8) < 0.3, "
                          "abs(interval_2_s - 0.8) < 0.3 FROM trials"),
                    ==, "blue|red|red|1|1");
    g_autoptr(Image) first = replayed("sequence.db", "1", "0.1");
    g_autoptr(Image) mask = replayed("sequence.db", "1", "1.2");
    g_autoptr(Image) second = replayed("sequence.db", "1", "2.0");
    g_assert_cmpmem(pixel_at(first, 320, 200), 3, "\0\0\xff", 3);
    g_assert_true(memcmp(pixel_at(mask, 0, 9), pixel_at(mask, 100, 9), 400) != 0);
    g_assert_cmpmem(pixel_at(second, 320, 200), 3, "\xff\0\0", 3);
}

// At 5 frames a second, most of a clip's 30 can never show. The question follows its end.
static void test_late_frames(void) {
    must_run("ffmpeg", "-nostdin", "-f", "lavfi", "-i", "testsrc=d=1:s=64x48:r=30", "a.mp4");
    start_run("clip", "settings: {scenario: clip, clip.file: a.mp4, frame_rate: 5}\ntasks:\n"
                      "  seen: {prompt: Seen, response: choice, options: [a, b], ask: after}\n");
    desk_expect("choice");
    desk_do("key 2");
    finish_run();
    g_assert_cmpstr(
        query(exported("clip"), "SELECT answer, late_frames + 0 BETWEEN 15 AND 29 FROM trials"), ==,
        "b|1");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    write_picture("red.png", 20, 0xff0000);
    write_picture("green.png", 20, 0x00ff00);
    write_picture("blue.png", 20, 0x0000ff);
    write_picture("wide.png", 400, 0);
    g_test_add_func("/panes/balance", test_balance);
    g_test_add_func("/panes/refusals", test_refusals);
    g_test_add_func("/panes/picking", test_picking);
    g_test_add_func("/panes/cameras", test_cameras);
    g_test_add_func("/panes/sequence", test_sequence);
    g_test_add_func("/panes/late-frames", test_late_frames);
    desk_open();
    int status = g_test_run();
    desk_close();
    return status;
}
