// Photos, sequences, video files and a mock camera, and what is refused of them.
#include "scenarios/modifiers/footage/footage.h"
#include "scenarios/modifiers/footage/live.h"
#include "scenarios/scenario.h"
#include "tests/shaders/occlusion/focus_context/fixtures.h"

#include <glib/gstdio.h>

#define FOCUS "occlusion=focus-context focus.preset=naive abstract.objects=5 "
#define LENS "camera_matrix: [20, 0, 8, 0, 20, 6, 0, 0, 1]\ndistortion_coefficients: [0, 0, 0, 0]\n"

// Frames of 16x12 whose top half has ten times their number as its red, and whose rest is blue.
static const char *write_frames(const char *folder, const int *numbers) {
    g_mkdir_with_parents(scratch_path(folder), 0700);
    g_autoptr(Image) image = image_new(16, 12);
    for (; *numbers; numbers++) {
        for (int i = 0; i < 16 * 12; i++)
            memcpy(image->pixels + 4 * i,
                   (uint8_t[]){i < 96 ? 10 * *numbers : 0, 0, i < 96 ? 0 : 255, 255}, 4);
        g_assert_true(
            image_write_png(image, scratch_path(spell("%s/%d.png", folder, *numbers)), NULL));
    }
    return scratch_path(folder);
}

static const char *eight_to_eleven(void) {
    return write_frames("clip", (const int[]){8, 9, 10, 11, 0});
}

// `numbers` has the frame that each tenth of a second must show.
static void assert_plays(const char *assignments, const int *numbers) {
    const char *condition = spell(FOCUS "%s", assignments);
    g_autoptr(Scene) scene = rig_scene(condition);
    g_autoptr(Compositor) compositor = rig_compositor(scene, condition);
    for (int i = 0; numbers[i]; i++) {
        g_autoptr(Image) picture =
            compositor_picture(compositor, &(Frame){32, 32, scene->start, i / 10.0});
        g_assert_cmphex(colour_at(picture, 1, 1), ==, 0);
        g_assert_cmphex(colour_at(picture, 1, 5), ==, 10 * numbers[i] << 16);
        g_assert_cmphex(colour_at(picture, 1, 26), ==, 0xff);
    }
}

static void pictures_play_by_the_clock(void) {
    const char *folder = eight_to_eleven();
    assert_plays(spell("video.file=%s/9.png", folder), (const int[]){9, 9, 0});
    assert_plays(spell("video.file=%s video.rate=10", folder), (const int[]){8, 9, 10, 11, 11, 0});
    assert_plays(
        spell("video.file=%s video.rate=10 video.start=1 video.frames=2 video.loop=true", folder),
        (const int[]){9, 10, 9, 10, 0});
}

static const char *poses(const char *column, const char *const *values) {
    g_autoptr(GString) table = g_string_new(spell("%s,rx,ry,rz,tx,ty,tz\n", column));
    for (; *values; values++)
        g_string_append_printf(table, "%s,0,0,0,0,0,900\n", *values);
    return spell("video.calibration=%s video.poses=%s", scratch_file("lens.yml", LENS),
                 scratch_file("poses.csv", table->str));
}

static void files_are_listed_for_hashing(void) {
    const char *folder = eight_to_eleven();
    const char *condition =
        spell("video.file=%s video.rate=10 %s", folder, poses("File", CHOICES("11.png", "8.png")));
    assert_plays(condition, (const int[]){11, 8, 0});
    g_autoptr(Settings) settings = rig_settings(condition);
    g_auto(GStrv) files = scene_files(settings, NULL);
    g_assert_cmpstrv(files, CHOICES(scratch_path("lens.yml"), scratch_path("poses.csv"),
                                    spell("%s/11.png", folder), spell("%s/8.png", folder)));
}

static void missing_frames_are_named(void) {
    const char *whole = spell(FOCUS "video.file=%s ", eight_to_eleven());
    assert_refusal(spell(FOCUS "video.file=%s", write_frames("gap", (const int[]){1, 2, 4, 5, 0})),
                   "2.png: frame 3 is missing");
    assert_refusal(spell("%s video.start=2 video.frames=3", whole), "frame 4 is missing");
    assert_refusal(spell("%s%s", whole, poses("file", CHOICES("8.png", "7.png"))),
                   "poses.csv:3: the frame \"7.png\" is missing");
    assert_refusal(spell("%s%s", whole, poses("frame", CHOICES("0", "1", "2"))),
                   "3 poses for 4 frames, so a pose is missing");
    assert_refusal(spell("%s%s", whole, poses("frame", CHOICES("0", "1", "3", "4"))),
                   "poses.csv:4: this is frame 3");
    scratch_file("gap/3.png", "no picture");
    assert_refusal(spell(FOCUS "video.file=%s", scratch_path("gap")), "3.png");
}

static void meaningless_settings_are_refused(void) {
    const char *whole = spell(FOCUS "video.file=%s ", eight_to_eleven());
    assert_refusal(spell("%s occlusion=none", whole), "video.file has no effect");
    assert_refusal(spell("%s video.error_angle=1", whole), "needs footage that is registered");
    assert_refusal(spell("%s camera=curved %s", whole, poses("frame", CHOICES("0"))),
                   "straight rays");
    const char *const lenses[][2] = {
        {"distortion_coefficients: [0, 0, 0, 0]", "camera_matrix must be given"},
        {LENS "distortion_model: equidistant", "bad.yml:3: only OpenCV's usual model"},
        {LENS "image_width: 100\nimage_height: 20", "for pictures of 100x20"},
        {"\ncamera_matrix: [1, x]", "bad.yml:2: camera_matrix holds \"x\""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(lenses); i++)
        assert_refusal(spell("%s%s video.calibration=%s", whole, poses("frame", CHOICES("0")),
                             scratch_file("bad.yml", lenses[i][0])),
                       lenses[i][1]);
}

static void video_files_play_every_frame(void) {
    g_autofree char *program = g_find_program_in_path("ffmpeg");
    if (!program) {
        g_test_skip("ffmpeg is not installed");
        return;
    }
    const char *video = scratch_path("-a:b$(c).mkv");
    must_run("ffmpeg", "-framerate", "5", "-start_number", "8", "-i",
             spell("%s/%%d.png", eight_to_eleven()), "-c:v", "png", spell("file:%s", video));
    assert_plays(spell("video.file=%s", video), (const int[]){8, 8, 9, 9, 10, 10, 11, 11, 11, 0});
    assert_plays(spell("video.file=%s video.start=1 video.frames=2 video.rate=10", video),
                 (const int[]){9, 10, 10, 0});
    assert_refusal(spell(FOCUS "video.file=%s video.frames=5", video), "frame 4 is missing");
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_file_get_contents(video, &bytes, &size, NULL);
    g_file_set_contents(scratch_path("cut.mkv"), bytes, (gssize)size - 200, NULL);
    assert_refusal(spell(FOCUS "video.file=%s", scratch_path("cut.mkv")), "ffmpeg cannot read");
    // A playlist would play a file that is not hashed.
    g_file_set_contents(scratch_path("whole.mkv"), bytes, (gssize)size, NULL);
    assert_refusal(spell(FOCUS "video.file=%s",
                         scratch_file("list.mp4", "ffconcat version 1.0\nfile whole.mkv\n")),
                   "ffmpeg cannot read");
}

// The programs on the PATH are only these for the rest of the test.
static void use_mock_ffmpeg(const char *script) {
    g_mkdir_with_parents(scratch_path("mock"), 0700);
    g_remove(scratch_path("mock/ffmpeg"));
    if (script)
        g_chmod(scratch_file("mock/ffmpeg", script), 0700);
    g_setenv("PATH", scratch_path("mock"), TRUE);
}

static void check_finds_that_ffmpeg_is_missing(void) {
    g_autofree char *path = g_strdup(g_getenv("PATH"));
    scratch_file("film.mp4", "");
    const char *study =
        scratch_file("study.yaml", "title: Film\nsettings:\n  tasks: [count-targets]\n"
                                   "  occlusion: focus-context\n  video.file: film.mp4\n");
    use_mock_ffmpeg(NULL);
    g_auto(Outcome) outcome = run_program("sightline", "check", study);
    g_setenv("PATH", path, TRUE);
    g_assert_cmpint(outcome.status, ==, 2);
    assert_contains(outcome.err, "study.yaml:5: reading");
    assert_contains(outcome.err, "needs the ffmpeg program");
}

static void a_camera_shows_its_latest_picture(void) {
    g_autofree char *path = g_strdup(g_getenv("PATH"));
    use_mock_ffmpeg("#!/bin/sh\necho '[v4l2 @ 0x1] Device or resource busy' >&2\nexit 1\n");
    assert_refusal(FOCUS "video.camera=3", "ffmpeg cannot read camera 3 (Device or resource busy)");
    // It gives two pictures of one pixel, and ends.
    use_mock_ffmpeg(
        spell("#!/bin/sh\necho \"$@\" >'%s'\nfor pixel in AAAA zzzz; do\n"
              "printf 'P7\\nWIDTH 1\\nHEIGHT 1\\nDEPTH 4\\nENDHDR\\n%%s' $pixel\ndone\n",
              scratch_path("arguments")));
    g_autoptr(Scene) scene = rig_scene(FOCUS "video.camera=3");
    g_setenv("PATH", path, TRUE);
    g_autofree char *arguments = read_file(scratch_path("arguments"));
    assert_contains(arguments, "-protocol_whitelist file ");
#ifndef __APPLE__
    assert_contains(arguments, "-f v4l2 -i /dev/video3 ");
#endif
    g_autoptr(Compositor) compositor = rig_compositor(scene, FOCUS "video.camera=3");
    uint32_t seen = 0x414141;
    for (int i = 0; i < 3000 && seen == 0x414141; i++, g_usleep(10000)) {
        g_autoptr(Image) picture =
            compositor_picture(compositor, &(Frame){32, 32, scene->start, i});
        seen = colour_at(picture, 0, 0);
    }
    g_assert_cmphex(seen, ==, 0x7a7a7a);
}

static GAsyncQueue *warnings;

static void keep_warning(const char *text) {
    g_async_queue_push(warnings, g_strdup(text));
}

static void assert_warns(const char *expected) {
    g_autofree char *warning = g_async_queue_timeout_pop(warnings, (guint64)30 * G_USEC_PER_SEC);
    g_assert_nonnull(warning);
    assert_contains(warning, expected);
}

static void a_camera_that_pauses_or_stops_warns(void) {
    g_autofree char *path = g_strdup(g_getenv("PATH"));
    use_mock_ffmpeg("#!/bin/sh\npicture() { printf 'P7\\nWIDTH 1\\nHEIGHT 1\\nENDHDR\\nAAAA'; }\n"
                    "picture; picture; /bin/sleep 2; picture; picture\n"
                    "echo 'No such device' >&2; exit 1\n");
    warnings = g_async_queue_new_full(g_free);
    GPrintFunc before = g_set_printerr_handler(keep_warning);
    Live *live = live_open(4, 0, 0, NULL);
    g_setenv("PATH", path, TRUE);
    g_assert_nonnull(live);
    assert_warns("warning: camera 4 gave no picture for ");
    assert_warns("a trial starts it again. ffmpeg cannot read camera 4 (No such device)");
    g_set_printerr_handler(before);
    g_clear_pointer(&warnings, g_async_queue_unref);
    live_unref(live);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/footage/pictures", pictures_play_by_the_clock);
    g_test_add_func("/footage/files", files_are_listed_for_hashing);
    g_test_add_func("/footage/missing", missing_frames_are_named);
    g_test_add_func("/footage/refusals", meaningless_settings_are_refused);
    g_test_add_func("/footage/video", video_files_play_every_frame);
    g_test_add_func("/footage/no-ffmpeg", check_finds_that_ffmpeg_is_missing);
    g_test_add_func("/footage/stopped-camera", a_camera_that_pauses_or_stops_warns);
    g_test_add_func("/footage/camera", a_camera_shows_its_latest_picture);
    return rig_run();
}
