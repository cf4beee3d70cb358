// Where a scene lands on calibrated footage: against OpenCV's formulas, and against real corners.
#include "tests/shaders/occlusion/focus_context/fixtures.h"

#define BOARD                                                                                      \
    "occlusion=focus-context abstract.objects=5 video.board=9x6 video.square=0.025 "               \
    "video.grid=true "
#define GRID_ALONE "grid = buffer objects=grid; show grid colour=red"

// The mean of the grid's pixels near a place, which is a crossing's own middle.
static vec2s crossing_near(const Image *picture, vec2s place, int reach) {
    for (int round = 0; round < 8; round++) {
        vec3s sum = ORIGIN;
        for (int y = (int)place.y - reach; y <= (int)place.y + reach; y++)
            for (int x = (int)place.x - reach; x <= (int)place.x + reach; x++)
                if (colour_at(picture, x, y) == 0xff0000 &&
                    hypotf(x + 0.5f - place.x, y + 0.5f - place.y) < reach)
                    sum = glms_vec3_add(sum, XYZ(x + 0.5f, y + 0.5f, 1));
        g_assert_cmpfloat(sum.z, >, 0);
        place = XY(sum.x / sum.z, sum.y / sum.z);
    }
    return place;
}

// cv::projectPoints for the calibration and the pose below, which is a turn of 0.5 about Y.
static vec2s project(double x, double y) {
    double depth = -sin(0.5) * x + 0.3, u = (cos(0.5) * x - 0.1) / depth, v = (y - 0.05) / depth;
    double r2 = u * u + v * v;
    double radial = (1 - 0.3 * r2 + 0.1 * r2 * r2 + 0.02 * pow(r2, 3)) /
                    (1 + 0.05 * r2 + 0.01 * r2 * r2 + 0.03 * pow(r2, 3));
    return XY(250 * (u * radial + 2 * 0.01 * u * v - 0.02 * (r2 + 2 * u * u)) + 150,
              230 * (v * radial + 0.01 * (r2 + 2 * v * v) - 2 * 0.02 * u * v) + 110);
}

static void follows_the_formulas_at_any_size(void) {
    g_autoptr(Image) photo = image_new(320, 240);
    image_write_png(photo, scratch_path("photo.png"), NULL);
    // The grid is in the poses' coordinates, however the scene is placed in them.
    g_autoptr(Scene) scene = rig_scene(spell(
        BOARD "video.file=%s video.calibration=%s video.poses=%s video.scale=0.001 video.up=-z "
              "video.turn=30 video.origin=0.1,0.06,0.08",
        scratch_path("photo.png"),
        scratch_file(
            "lens.json",
            "{\"camera_matrix\": {\"rows\": 3, \"data\": [250, 0, 150, 0, 230, 110, 0, 0, 1]},\n"
            "\"distortion_coefficients\": [[-0.3, 0.1, 0.01, -0.02, 0.02, 0.05, 0.01, 0.03]]}"),
        scratch_file("poses.csv", "tx;ty;tz;rx;ry;rz\n-0,1;-0,05;0,3;0;0,5;0\n")));
    g_autoptr(Compositor) compositor = graph_compositor(scene, GRID_ALONE);
    Frame frame = {1000, 720, scene->start}; // three times the photo, with 20 pixels on each side
    g_autoptr(Image) picture = compositor_picture(compositor, &frame);
    vec2s bias = XY(0, 0);
    for (int column = 1; column < 8; column++)
        for (int row = 1; row < 5; row++) {
            vec2s expected = project(0.025 * column, 0.025 * row);
            expected = XY(20 + 3 * (expected.x + 0.5f), 3 * (expected.y + 0.5f));
            vec2s miss = glms_vec2_sub(crossing_near(picture, expected, 12), expected);
            g_assert_cmpfloat(glms_vec2_norm(miss), <, 1.5);
            bias = glms_vec2_muladds(miss, 1.0f / 28, bias);
        }
    g_assert_cmpfloat(glms_vec2_norm(bias), <, 0.25);
    // The scene's up is the poses' -Z, so 80 world units above its origin is on the board.
    vec2s pixel, expected = project(0.1, 0.06);
    g_assert_true(compositor_project(compositor, &frame, XYZ(0, 80, 0), &pixel));
    g_assert_cmpfloat(
        hypot(pixel.x - 20 - 3 * (expected.x + 0.5), pixel.y - 3 * (expected.y + 0.5)), <, 0.02);
}

// Every gradient near a corner is at right angles to the way to it; this solves for that point.
static vec2s corner_near(const Image *photo, vec2s place) {
    for (int round = 0; round < 10; round++) {
        double xx = 0, xy = 0, yy = 0, bx = 0, by = 0;
        for (int y = (int)place.y - 7; y <= (int)place.y + 7; y++)
            for (int x = (int)place.x - 7; x <= (int)place.x + 7; x++) {
                double gx = *rig_pixel(photo, x + 1, y) - *rig_pixel(photo, x - 1, y);
                double gy = *rig_pixel(photo, x, y + 1) - *rig_pixel(photo, x, y - 1);
                double weight = exp(-pow(hypot(x + 0.5 - place.x, y + 0.5 - place.y) / 5, 2));
                xx += weight * gx * gx, xy += weight * gx * gy, yy += weight * gy * gy;
                bx += weight * gx * (gx * (x + 0.5) + gy * (y + 0.5));
                by += weight * gy * (gx * (x + 0.5) + gy * (y + 0.5));
            }
        place = XY((yy * bx - xy * by) / (xx * yy - xy * xy),
                   (xx * by - xy * bx) / (xx * yy - xy * xy));
    }
    return place;
}

static void lands_on_a_real_chessboard(void) {
    const char *folder = shared_path("data/scenes/ar_chessboard");
    if (!folder)
        return;
    g_autoptr(Scene) scene = rig_scene(spell(
        BOARD
        "video.file=%s video.calibration=%s/left_intrinsics.yml video.rate=1 video.scale=0.001",
        folder, folder));
    g_autoptr(Compositor) compositor = graph_compositor(scene, GRID_ALONE);
    double worst = 0, sum = 0;
    for (int i = 0; i < 13; i++) {
        g_autoptr(Image) photo =
            image_read(spell("%s/left%02d.jpg", folder, i + 1 + (i >= 9)), NULL);
        Frame frame = {640, 480, scene->start, i};
        g_autoptr(Image) picture = compositor_picture(compositor, &frame);
        g_assert_cmphex(colour_at(picture, 9, 9), ==, colour_at(photo, 9, 9));
        for (int corner = 0; corner < 54; corner++) {
            int column = corner % 9, row = corner / 9;
            vec2s pixel;
            g_assert_true(
                compositor_project(compositor, &frame, XYZ(25 * column, 25 * row, 0), &pixel));
            if (column % 8 && row % 5)
                g_assert_cmpfloat(glms_vec2_distance(crossing_near(picture, pixel, 7), pixel), <,
                                  1.5);
            double miss = glms_vec2_distance(corner_near(photo, pixel), pixel);
            sum += miss;
            worst = fmax(worst, miss);
        }
    }
    g_test_message("corners are missed by %.2f pixels on average, and %.2f at most",
                   sum / (13 * 54), worst);
    g_assert_cmpfloat(sum / (13 * 54), <, 0.4);
    g_assert_cmpfloat(worst, <, 2);
}

// Over the hidden object, the video's edges are drawn and nothing else of it.
static void preserves_the_edges_of_a_photo(void) {
    g_autoptr(Image) photo = image_new(100, 100);
    for (int i = 0; i < 100 * 100; i++)
        memset(photo->pixels + 4 * i, i % 100 < 50 ? 255 : 128, 4);
    image_write_png(photo, scratch_path("halves.png"), NULL);
    const char *condition = spell(
        "occlusion=focus-context scenario=vehicle vehicle.targets=* focus.colour=red "
        "focus.edge_colour=blue "
        "focus.edges=video-in-footprint video.board=2x2 video.square=6 video.file=%s "
        "video.calibration=%s",
        scratch_path("halves.png"),
        scratch_file(
            "halves.yml",
            "# A lens\n%YAML:1.0\n---\ncamera_matrix: [100, 0, 49.5, 0, 100, 49.5, 0, 0, 1]\n"
            "distortion_coefficients: [0, 0, 0, 0]\nextrinsic_parameters: [0, 0, 0, -3, -3, 30]"));
    for (int beneath = 0; beneath < 2; beneath++) {
        g_autoptr(Image) picture = condition_picture(
            spell("%s video.up=-z video.scale=3 video.origin=3,3,%d", condition, beneath ? 6 : -1),
            100, 100);
        g_assert_cmphex(colour_at(picture, 50, 5), ==, 0x808080); // beyond the board
        g_assert_cmphex(colour_at(picture, 50, 22), ==, 0x0000ff);
        g_assert_cmpint(colour_at(picture, 50, 50) == 0x0000ff, ==, beneath);
        g_assert_cmpint(rig_pixel(picture, 53, 50)[0], >, 2 * rig_pixel(picture, 53, 50)[1]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/registration/formulas", follows_the_formulas_at_any_size);
    g_test_add_func("/registration/chessboard", lands_on_a_real_chessboard);
    g_test_add_func("/registration/edges", preserves_the_edges_of_a_photo);
    return rig_run();
}
