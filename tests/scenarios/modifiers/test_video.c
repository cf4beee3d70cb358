// A video's own times and shape, and calibrations in XML.
#include "scenarios/modifiers/footage/calibration.h"
#include "scenarios/modifiers/footage/frame_sequence.h"
#include "tests/scenarios/fixtures.h"

// 20 frames of 32x24, at 30 a second before the filter. NULL without ffmpeg.
static const char *encode(const char *name, const char *filter) {
    g_autofree char *program = g_find_program_in_path("ffmpeg");
    if (!program) {
        g_test_skip("ffmpeg is not installed");
        return NULL;
    }
    must_run("ffmpeg", "-f", "lavfi", "-i", "testsrc=s=32x24:r=30", "-frames:v", "20", "-vf",
             filter, "-vsync", "passthrough", "-c:v", "mpeg4", name);
    return scratch_path(name);
}

static void varying_rate_is_kept(void) {
    const char *path = encode("slower.mp4", "setpts='if(lt(N,10),N,3*N-20)'");
    if (!path)
        return;
    FrameSequence *whole = frame_sequence_from_video(path, 0, 0, NULL);
    g_assert_cmpuint(whole->frames->len, ==, 20);
    for (int i = 0; i < 20; i++) {
        double start = (i < 10 ? i : 3 * i - 20) / 30.0;
        g_assert_cmpfloat_with_epsilon(whole->times[i], start, 1e-4);
        g_assert_cmpint(frame_sequence_index(whole, start, 0, false), ==, i);
        g_assert_cmpint(frame_sequence_index(whole, whole->times[20] + start + 0.01, 0, true), ==,
                        i);
    }
    g_assert_cmpint(frame_sequence_index(whole, 99, 0, false), ==, 19);
    FrameSequence *part = frame_sequence_from_video(path, 9, 3, NULL);
    g_assert_cmpfloat_with_epsilon(part->times[3], 7 / 30.0, 1e-4);
    frame_sequence_unref(whole);
    frame_sequence_unref(part);
}

static void assert_shape(const char *path, int width, int height) {
    FrameSequence *sequence = frame_sequence_from_video(path, 0, 0, NULL);
    const Image *frame = sequence->frames->pdata[0];
    g_assert_cmpint(frame->width, ==, width);
    g_assert_cmpint(frame->height, ==, height);
    g_assert_cmpint(sequence->stored_width * sequence->stored_height, ==, 32 * 24);
    g_assert_cmpfloat(sequence->times[7], ==, 7 / 30.0);
    frame_sequence_unref(sequence);
}

static void pixels_become_square(void) {
    const char *wide = encode("wide.mp4", "setsar=3/2");
    if (!wide)
        return;
    assert_shape(wide, 48, 24);
    assert_shape(encode("tall.mkv", "setsar=1/2"), 32, 48);
    g_auto(Outcome) newer =
        run_program("ffmpeg", "-display_rotation", "90", "-i", wide, "-c", "copy", "turned.mp4");
    if (newer.status != 0)
        must_run("ffmpeg", "-i", wide, "-c", "copy", "-metadata:s:v", "rotate=90", "turned.mp4");
    assert_shape(scratch_path("turned.mp4"), 24, 48);
}

static bool parse_xml(const char *more, Calibration *calibration, GError **error) {
    g_autoptr(GArray) poses = g_array_new(FALSE, FALSE, sizeof(Pose));
    g_autofree char *text = g_strdup_printf(
        "<?xml version=\"1.0\"?>\n<opencv_storage>\n<image_Width>640</image_Width>\n"
        "<camera_matrix type_id=\"opencv-matrix\"><rows>3</rows><cols>3</cols><dt>d</dt><data>\n"
        "5.35e+02 0. 320. 0. 530. 240. 0. 0. 1.</data></camera_matrix>\n%s</opencv_storage>\n",
        more);
    return calibration_parse(text, "lens.xml", calibration, poses, error);
}

static void xml_is_read(void) {
    Calibration lens;
    g_assert_true(parse_xml("", &lens, NULL));
    g_assert_true(lens.width == 640 && lens.fx == 535 && lens.cy == 240 && lens.k[0] == 0);
    g_assert_true(parse_xml("<distCoeffs><rows>5</rows><data>-0.25 0 0 0 2</data></distCoeffs>",
                            &lens, NULL));
    g_assert_true(lens.k[0] == -0.25 && lens.k[2] == 2);
    const char *const faults[][2] = {{"<D><data>1 0 0 0</data></D>", "must be given"},
                                     {"<fisheye_model>1</fisheye_model>", "lens.xml:6: only"},
                                     {"<open>", "not valid XML"}};
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(parse_xml(faults[i][0], &lens, &error));
        assert_contains(error->message, faults[i][1]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/video/rate", varying_rate_is_kept);
    g_test_add_func("/video/shape", pixels_become_square);
    g_test_add_func("/video/xml", xml_is_read);
    return g_test_run();
}
