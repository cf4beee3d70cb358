// The responses that are given in the scene, worked by input and scored against analytic answers.
#include "harness/run/presentation.h"
#include "harness/window/offscreen.h"
#include "scenarios/scene/data_space.h"
#include "scenarios/scene/selection.h"
#include "scenarios/surface/view_cache.h"
#include "tests/trials/rig.h"
#include "trials/tasks/direction.h"
#include "trials/tasks/gauge.h"
#include "trials/tasks/pose.h"

#include <math.h>
#include <string.h>

#define BALL "scenario: particles, particles.set: grid, particles.side: 1"
#define WEDGE "scenario: model, model.file: wedge.obj"

static Renderer *renderer;
static const Size SIZE = {480, 400};

typedef struct {
    Study *study;
    Trial *trial;
    Presentation *shown;
} ShownTrial;

static void shown_clear(ShownTrial *shown) {
    g_clear_pointer(&shown->shown, presentation_free);
    g_clear_pointer(&shown->trial, trial_free);
    g_clear_pointer(&shown->study, study_close);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ShownTrial, shown_clear)

static char *protocol_of(const char *response, const char *settings) {
    return g_strdup_printf("edition: 2\ntasks: {probe: {prompt: Set it., response: %s}}\n"
                           "settings: {%s}\n",
                           response, settings);
}

static ShownTrial show(const char *response, const char *settings) {
    g_autofree char *text = protocol_of(response, settings);
    ShownTrial shown = {study_of(text)};
    const Protocol *protocol = shown.study->protocol;
    const Variant *variant = protocol->main->variants;
    GError *error = NULL;
    shown.trial =
        trial_new(variant->task, protocol->responses, variant->settings, protocol->strings, &error);
    g_assert_no_error(error);
    shown.shown = presentation_new(renderer, shown.trial, SIZE, &error);
    g_assert_no_error(error);
    return shown;
}

static void assert_refused(const char *response, const char *settings, const char *cause) {
    g_autofree char *text = protocol_of(response, settings);
    assert_contains(refusal_of(text), cause);
}

static const Reply *give(ShownTrial *shown, Input input) {
    input.time = 1000;
    return presentation_handle(shown->shown, &input);
}

static const Reply *press(ShownTrial *shown, Key key) {
    return give(shown, (Input){INPUT_KEY_DOWN, .key = key});
}

// In pixels, to the right and down.
static void drag(ShownTrial *shown, float x, float y) {
    give(shown, (Input){INPUT_PRESS, .x = 200, .y = 150});
    give(shown, (Input){INPUT_MOVE, .x = 200 + x, .y = 150 + y});
    give(shown, (Input){INPUT_RELEASE, .x = 200 + x, .y = 150 + y});
}

static Score confirm(ShownTrial *shown) {
    const Reply *reply = press(shown, KEY_ENTER);
    g_assert_nonnull(reply);
    return trial_score(shown->trial, reply);
}

static Image *picture(ShownTrial *shown) {
    Navigator navigator = presentation_navigator(shown->shown);
    Frame frame = presentation_live_frame(shown->shown, &navigator, 0);
    return presentation_picture(shown->shown, &frame, 0);
}

#define assert_measure(score, name, value, slack)                                                  \
    g_assert_cmpfloat_with_epsilon(score_get(&(score), name), value, slack)

// Under parallel rays, a ball's slant is the arc sine of the distance from its middle.
static void test_gauge_on_a_ball(void) {
    for (int sample = 1; sample <= 5; sample++) {
        g_autofree char *settings =
            g_strdup_printf(BALL ", camera: orthographic, view.size: 400, "
                                 "display.picture_px: 500, gauge.sample: %d",
                            sample);
        g_auto(ShownTrial) shown = show("gauge", settings);
        const Gauge *gauge = shown.trial->question.details;
        g_assert_null(press(&shown, KEY_ENTER));
        vec2s offset = glms_vec2_divs(glms_vec2_subs(gauge->place, 0.5f), 0.4f);
        double slant = glm_deg(asinf(glms_vec2_norm(offset))), tilt = atan2f(-offset.y, offset.x);
        float pixels_a_degree = form_unit(SIZE.width, SIZE.height) / 0.3f;
        // Ten degrees too steep.
        drag(&shown, ((slant + 10) * cos(tilt) - gauge->start.x) * pixels_a_degree,
             -((slant + 10) * sin(tilt) - gauge->start.y) * pixels_a_degree);
        Score score = confirm(&shown);
        assert_measure(score, "place_number", sample, 0.01);
        assert_measure(score, "true_slant", slant, 0.05);
        assert_measure(score, "slant", slant + 10, 0.05);
        assert_measure(score, "tilt", fmod(tilt * 180 / G_PI + 360, 360), 0.05);
        assert_measure(score, "angular_error", 10, 0.05);
        assert_contains(shown.trial->remark, "10°");
    }
}

static int count_red(const Image *image) {
    int count = 0;
    for (const uint8_t *pixel = image->pixels;
         pixel < image->pixels + 4 * image->width * image->height; pixel += 4)
        count += pixel[0] > pixel[1] + 40;
    return count;
}

// The same attitude shows as much red against the surface's slope as along it.
static void test_gauge_never_sinks(void) {
    int counts[2];
    for (int i = 0; i < 2; i++) {
        g_auto(ShownTrial) shown = show("gauge", i ? BALL ", gauge.size: 60, gauge.place: 0.3 0.5"
                                                   : BALL ", gauge.size: 60, gauge.place: 0.7 0.5");
        drag(&shown, 1e5f, 0);
        drag(&shown, -50, 0);
        g_autoptr(Image) image = picture(&shown);
        counts[i] = count_red(image);
    }
    g_assert_cmpint(counts[0], >, 60);
    g_assert_cmpfloat_with_epsilon(counts[0], counts[1], 0.25 * counts[0]);
}

static void test_gauge_places(void) {
    g_auto(ShownTrial) first = show("gauge", WEDGE ", gauge.sample: 4, seed: 1");
    g_auto(ShownTrial) other = show(
        "gauge", WEDGE
        ", gauge.sample: 4, seed: 2, camera: orthographic, view.zoom: 0.8, shading: phong-shadows");
    const Gauge *a = first.trial->question.details, *b = other.trial->question.details;
    g_assert_cmpfloat(glms_vec3_distance(a->point, b->point), <, 1e-2);
    g_assert_cmpfloat(glms_vec2_distance(a->start, b->start), >, 1);
    assert_refused("gauge", BALL ", gauge.place: 0.01 0.01", "is on no surface");
    assert_refused("gauge", BALL ", gauge.place: 0 0 0", "is hidden");
    assert_refused("gauge", BALL ", trial.exposure: 2", "trial.time_limit");
    assert_refused("gauge", BALL ", truth: up", "is no normal");
}

static void test_gauge_on_a_picture(void) {
    g_autoptr(Image) file = image_new(100, 80);
    g_assert_true(image_write_png(file, scratch_path("empty.png"), NULL));
    g_auto(ShownTrial) shown = show(
        "gauge",
        "scenario: image, image.file: empty.png, gauge.size: 30, gauge.place: 25 60, truth: 30 90");
    const Gauge *gauge = shown.trial->question.details;
    float pixels_a_degree = form_unit(SIZE.width, SIZE.height) / 0.3f;
    drag(&shown, -gauge->start.x * pixels_a_degree, gauge->start.y * pixels_a_degree);
    g_autoptr(Image) image = picture(&shown);
    g_assert_cmpint(count_red(image), >, 40);
    Score score = confirm(&shown);
    assert_measure(score, "angular_error", 30, 0.01);
    assert_measure(score, "place_x", 0.255, 1e-6);
    assert_measure(score, "place_y", 60.5 / 80, 1e-6);
    assert_refused("gauge", "scenario: image, image.file: empty.png, gauge.place: 101 3",
                   "is no pixel");
    assert_refused("gauge", "scenario: image, image.file: empty.png, gauge.mask: empty.png",
                   "nothing but background");
}

// A ring's inside counts as figure, so a drawing has the places of the shape that it outlines.
static void test_gauge_samples_a_figure(void) {
    for (int filled = 0; filled < 2; filled++) {
        g_autoptr(Image) file = image_new(100, 100);
        memset(file->pixels, 255, sizeof(uint32_t[100][100]));
        for (int y = 0; y < 100; y++)
            for (int x = 0; x < 100; x++)
                if (hypot(x - 30, y - 60) < 20 && (filled || hypot(x - 30, y - 60) > 18))
                    file->pixels[4 * (100 * y + x) + 1] = 0;
        g_assert_true(image_write_png(file, scratch_path(filled ? "disc.png" : "ring.png"), NULL));
    }
    for (int sample = 1; sample < 5; sample++) {
        vec2s places[2];
        for (int i = 0; i < 2; i++) {
            g_autofree char *settings =
                g_strdup_printf("scenario: image, image.file: %s.png, gauge.sample: %d",
                                i ? "disc" : "ring", sample);
            g_auto(ShownTrial) shown = show("gauge", settings);
            places[i] = ((const Gauge *)shown.trial->question.details)->place;
        }
        g_assert_true(glms_vec2_eqv(places[0], places[1]));
        g_assert_cmpfloat(glms_vec2_distance(places[0], XY(0.305f, 0.605f)), <, 0.2);
    }
}

static Image *fresh_picture(const char *response, const char *settings, const char *name,
                            const char *value) {
    g_autofree char *fixed = g_strdup_printf("%s, %s: %s", settings, name, value);
    g_auto(ShownTrial) shown = show(response, fixed);
    return picture(&shown);
}

static bool same_rows(const Image *a, const Image *b, int left, int right) {
    for (size_t y = 0; y < (size_t)form_scene_height(SIZE.width, SIZE.height); y++)
        if (memcmp(a->pixels + 4 * (y * a->width + left), b->pixels + 4 * (y * a->width + left),
                   4 * (size_t)(right - left)) != 0)
            return false;
    return true;
}

// The picture is that of a trial which was given the answer as its setting, and replay finds it
// again.
static void test_adjust(void) {
    scratch_file("dim.glsl", "uniform float gain = 0.5; // 0 to 1: How bright\nvec3 shade(Surface "
                             "surface) { return vec3(gain); }\n");
    static const char *const cases[][3] = {
        {"light.azimuth", "", WEDGE ", shading: phong-shadows, shadows.resolution: 128"},
        {"dim.gain", "", WEDGE ", shading: dim.glsl"},
        {"view.azimuth", "", WEDGE},
        {"view.zoom", ", minimum: 0.5, maximum: 2, spacing: logarithmic", BALL},
        {"abstract.objects", ", minimum: 10, maximum: 16", "view.framing: box"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i][0]);
        g_autofree char *response =
            g_strdup_printf("adjust, setting: %s%s", cases[i][0], cases[i][1]);
        g_auto(ShownTrial) shown = show(response, cases[i][2]);
        g_autoptr(Image) first = picture(&shown);
        drag(&shown, 1e4f, 0);
        give(&shown, (Input){INPUT_WHEEL, .y = -9});
        g_autoptr(Image) last = picture(&shown);
        Score score = confirm(&shown);
        g_autoptr(Image) wanted = fresh_picture("none", cases[i][2], cases[i][0], score.answer);
        g_assert_false(same_rows(first, last, 0, SIZE.width));
        g_assert_true(same_rows(last, wanted, 0, SIZE.width));
        presentation_rewind(shown.shown);
        g_autoptr(Image) again = picture(&shown);
        g_assert_true(same_rows(first, again, 0, SIZE.width));
    }
}

static void test_adjust_one_pane(void) {
    static const char *const cases[] = {"light.key", "view.elevation",
                                        "particles.radius_scale, minimum: 0.5, maximum: 1"};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *response = g_strdup_printf(
            "adjust, pane: b, panes: [{name: a, fixed: true}, {name: b, fixed: true}], setting: %s",
            cases[i]);
        g_auto(ShownTrial) shown = show(response, "scenario: particles, particles.set: grid");
        drag(&shown, -1e4f, 0);
        g_autoptr(Image) low = picture(&shown);
        drag(&shown, 150, 0);
        g_autoptr(Image) high = picture(&shown);
        g_assert_true(same_rows(low, high, 0, SIZE.width / 2));
        g_assert_false(same_rows(low, high, SIZE.width / 2, SIZE.width));
    }
}

static void test_adjust_measures(void) {
    g_auto(ShownTrial) shown =
        show("adjust, setting: light.azimuth, minimum: 0, maximum: 360, spacing: circular",
             BALL ", truth: 350");
    Score score = trial_score(shown.trial, &(Reply){.number = 10});
    assert_measure(score, "error", 20, 1e-9);
    assert_measure(score, "correct", 1, 1e-9);
    g_assert_cmpfloat(fabs(remainder(score_get(&score, "start_value") - 350, 360)), >=, 54);
    assert_refused("adjust, setting: light.key", BALL ", shading: ambient-occlusion", "baked anew");
    assert_refused("adjust, setting: bake.samples", BALL ", shading: ambient-occlusion",
                   "baked anew");
    assert_refused("adjust, setting: particles.count", "scenario: particles", "frame's time");
    assert_refused("adjust, setting: seed", BALL, "frame's time");
    assert_refused("adjust, setting: transparency.share", BALL, "change nothing");
    assert_refused("adjust, setting: shading", BALL, "no number");
    assert_refused("adjust, setting: light.key", BALL ", truth: 9", "outside the range");
    assert_refused("adjust, setting: light.key, pane: b", BALL, "no pane");
}

static int views_worked;

static GBytes *count_view(const Scene *scene, const SightLines *lines) {
    (void)scene, (void)lines;
    views_worked++;
    return g_bytes_new(&views_worked, sizeof views_worked);
}

static int cached_view(const char *settings) {
    g_auto(ShownTrial) shown = show("gauge", settings);
    const Gauge *gauge = shown.trial->question.details;
    g_autoptr(GBytes) bytes = view_cache_get(count_view, shown.trial->scene, &gauge->lines);
    return *(const int *)g_bytes_get_data(bytes, NULL);
}

static void test_views_are_kept_apart(void) {
    g_assert_cmpint(cached_view(WEDGE), ==, 1);
    g_assert_cmpint(cached_view(WEDGE ", seed: 2"), ==, 1);
    g_assert_cmpint(cached_view(WEDGE ", view.azimuth: 12"), ==, 2);
    g_assert_cmpint(cached_view(WEDGE ", model.up: -y"), ==, 3);
}

static void test_direction(void) {
    g_auto(ShownTrial) shown =
        show("direction", "scenario: walkthrough, walkthrough.objects: 5, truth: 3 -4");
    g_assert_null(press(&shown, KEY_ENTER)); // ends the walk
    g_assert_null(press(&shown, KEY_ENTER)); // nothing is set
    press(&shown, KEY_DOWN);
    press(&shown, KEY_RIGHT);
    Reply reply = *press(&shown, KEY_ENTER);
    // Facing -X from (4, -5), it lies ahead and to the left.
    direction_stand(&reply, (Viewpoint){XYZ(4, 1, -5), GLM_PI_2f});
    Score score = trial_score(shown.trial, &reply);
    assert_measure(score, "pointed", -175, 1e-3);
    assert_measure(score, "true_direction", -45, 1e-3);
    assert_measure(score, "signed_error", -130, 1e-3);
    assert_measure(score, "angular_error", 130, 1e-3);
    assert_measure(score, "landmark_distance", G_SQRT2, 1e-5);
    assert_contains(shown.trial->remark, "left");
    assert_refused("direction", BALL, "no walk or ride");
}

// Each dial has its own picture, and adds its own angle to the one answer.
static void test_direction_to_several(void) {
    g_auto(ShownTrial) shown = show(
        "direction", "scenario: walkthrough, walkthrough.objects: 5, walkthrough.landmarks: 5, "
                     "direction.landmarks: 3, direction.from: start, view.azimuth: 90");
    g_assert_true(shown.trial->screen.hides_cue);
    const Key keys[] = {KEY_RIGHT, KEY_DOWN, KEY_LEFT};
    const double angles[] = {5, 180, -5};
    const Reply *answer = press(&shown, KEY_ENTER);
    g_autoptr(Image) before = NULL;
    for (int i = 0; i < 3; i++) {
        g_assert_null(answer);
        Image *now = picture(&shown);
        g_assert_true(!before || memcmp(before->pixels, now->pixels,
                                        (size_t)4 * SIZE.width * SIZE.height) != 0);
        image_free(before);
        before = now;
        g_assert_null(press(&shown, KEY_ENTER)); // the last arrow is gone
        press(&shown, keys[i]);
        answer = press(&shown, KEY_ENTER);
    }
    Reply reply = *answer;
    direction_stand(&reply, (Viewpoint){XYZ(4, 1, -5), 1}); // which does not count
    Score score = trial_score(shown.trial, &reply);
    g_assert_cmpstr(score.answer, ==, "5 180 -5");
    g_auto(GStrv) names = g_strsplit(shown.trial->truth, "|", -1);
    g_assert_cmpuint(g_strv_length(names), ==, 3);
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        g_autoptr(GArray) found = selection_find(shown.trial->scene, names[i]);
        vec3s at = scene_object_centre(&shown.trial->scene->objects[g_array_index(found, int, 0)]);
        // Facing -X from the origin, -Z is on the right.
        double error = fabs(remainder(angles[i] - glm_deg(atan2f(-at.z, -at.x)), 360));
        const ValueRecord *note = &g_array_index(shown.trial->notes, ValueRecord, 6 * i);
        g_assert_true(g_str_has_prefix(note->column.name, "angular_error_"));
        g_assert_cmpfloat_with_epsilon(note->number, error, 1e-3);
        sum += error;
    }
    assert_measure(score, "angular_error", sum / 3, 1e-3);
    assert_measure(score, "landmark_hidden", 1, 1e-9);
    assert_contains(shown.trial->remark, "average");
}

static void test_walk_counts_down(void) {
    g_auto(ShownTrial) shown =
        show("direction", "scenario: walkthrough, walkthrough.objects: 5, direction.least_time: 9");
    Frame frame = presentation_first_frame(shown.shown);
    g_autoptr(Image) first = presentation_picture(shown.shown, &frame, 0);
    g_autoptr(Image) later = presentation_picture(shown.shown, &frame, 2);
    g_assert_cmpint(memcmp(first->pixels, later->pixels, (size_t)4 * SIZE.width * SIZE.height), !=,
                    0);
}

static void test_direction_refusals(void) {
    const char *const cases[][2] = {{"direction.landmarks: 4", "walkthrough.landmarks"},
                                    {"direction.landmarks: 2, truth: 3 4", "single point"},
                                    {"direction.landmarks: 2, truth: floor", "fits only 1"},
                                    {"direction.landmarks: 2, direction.picture: false", "unknown"},
                                    {"walkthrough.landmarks: 4", "at least 6"},
                                    {"walkthrough.landmarks: 6", "to be 6"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *settings =
            g_strconcat("scenario: walkthrough, walkthrough.objects: 5, ", cases[i][0], NULL);
        assert_refused("direction", settings, cases[i][1]);
    }
    assert_refused("direction",
                   "scenario: walkthrough, walkthrough.objects: 20, walkthrough.landmarks: 17",
                   "need 18 kinds");
}

static Box box_of(const SceneObject *object) {
    return box_placed(object->mesh->bounds, object->transform);
}

// The ground lies as asked, stays where it is, and stops the object.
static void test_pose_over_ground(void) {
    g_auto(ShownTrial) shown =
        show("pose", WEDGE ", ground.show: true, ground.gap: 0.5, ground.size: 3, "
                           "pose.target: hidden, pose.start_distance: 0, pose.start_angle: 0");
    const Scene *scene = shown.trial->scene;
    Box wedge = box_of(&scene->objects[0]), ground = box_of(&scene->objects[1]);
    g_assert_cmpfloat_with_epsilon(wedge.low.y - ground.high.y, 50, 0.2);
    g_assert_cmpfloat_with_epsilon(box_size(ground).x, 300, 0.01);
    drag(&shown, 0, 1000);
    g_autoptr(Image) image = picture(&shown);
    g_assert_cmpfloat_with_epsilon(box_centre(box_of(&scene->objects[0])).y, ground.high.y, 0.01);
    g_assert_cmpfloat(box_of(&scene->objects[1]).high.y, ==, ground.high.y);
    assert_refused("gauge", BALL ", ground.show: true", "goes under meshes");
    assert_refused("pose", WEDGE ", ground.show: true, ground.colour: muddy", "ground.colour");
}

static void test_pose_measures(void) {
    g_auto(ShownTrial) shown = show("pose", WEDGE ", truth: 0 0 0 90 0 0, pose.resize: true");
    // A quarter turn about Y and one about X are a third of a turn apart.
    vec3s place = scene_from_file(shown.trial->scene, XYZ(3, 0, -4));
    Score score =
        trial_score(shown.trial, &(Reply){.values = {place.x, place.y, place.z, 0, 90, 0, 1.25}});
    g_assert_cmpstr(score.answer, ==, "3 0 -4 0 90 0 1.25");
    assert_measure(score, "error_distance", 5, 1e-4);
    assert_measure(score, "angular_error", 120, 1e-3);
    assert_measure(score, "size_error", 0.25, 1e-6);
    Random random = random_stream(1, "turns");
    for (int i = 0; i < 200; i++) {
        ObjectPose pose = {{[POSE_YAW] = 40, i ? 0 : 90, 10}}, again = {0};
        mat4s turn = i ? placement_tumbled(ORIGIN, 1, &random) : pose_rotation(&pose);
        pose_set_rotation(&again, turn);
        for (int axis = 0; axis < 3; axis++)
            g_assert_cmpfloat(glms_vec4_distance(pose_rotation(&again).col[axis], turn.col[axis]),
                              <, 1e-3);
    }
    assert_refused("pose", WEDGE ", pose.lock: [x, y, z, yaw, pitch, roll]", "nothing to change");
    assert_refused("pose", WEDGE ", pose.lock: [y], pose.start: 1 20 3", "cannot be changed");
    assert_refused("pose", BALL, "no object to move");
}

static vec2s object_pixel(ShownTrial *shown) {
    g_autoptr(Image) image = picture(shown);
    Frame frame = presentation_first_frame(shown->shown);
    vec2s pixel = {0};
    compositor_project(shown->shown->compositor, &frame,
                       scene_object_centre(shown->trial->scene->objects), &pixel);
    return pixel;
}

static void test_pose_follows_the_mouse(void) {
    g_auto(ShownTrial) shown = show("pose", WEDGE ", pose.start_distance: 0");
    vec2s before = object_pixel(&shown);
    drag(&shown, 20, -10);
    give(&shown, (Input){INPUT_WHEEL, .y = 2});
    g_assert_cmpfloat(glms_vec2_distance(object_pixel(&shown), glms_vec2_add(before, XY(20, -10))),
                      <, 0.5);
    Score score = confirm(&shown);
    assert_measure(score, "angular_error", 60, 0.01);
    g_assert_cmpfloat(score_get(&score, "error_depth"), >, 0);
}

// Whatever is done, what is locked stays and all else can be changed.
static void test_pose_locks(void) {
    const char *const names[] = {"x", "y", "z", "yaw", "pitch", "roll"};
    Random random = random_stream(2, "locks");
    for (int locks = 0; locks < 63; locks += 1 + random_below(&random, 6)) {
        g_autoptr(GString) settings =
            g_string_new(WEDGE ", view.azimuth: 0, view.elevation: 0, pose.lock: [");
        for (int i = 0; i < 6; i++)
            if (locks >> i & 1)
                g_string_append_printf(settings, "%s,", names[i]);
        g_auto(ShownTrial) shown = show("pose", g_string_append(settings, "]")->str);
        const Docking *docking = shown.trial->question.details;
        for (int mode = 0; mode < 2; mode++) {
            drag(&shown, 7, -4);
            give(&shown, (Input){INPUT_WHEEL, .y = 1});
            press(&shown, KEY_SPACE);
        }
        const Reply *reply = press(&shown, KEY_ENTER);
        for (int i = 0; i < 6; i++) {
            g_assert_cmpint(fabs(reply->values[i] - docking->start.values[i]) < 1e-4, ==,
                            locks >> i & 1);
            g_assert_true(!(locks >> i & 1) || reply->values[i] == docking->target.values[i]);
        }
    }
}

// Everyone gets the same places in each condition, and the report maps them.
static void test_pilot_and_report(void) {
    scratch_file(
        "pilot.yaml",
        "edition: 2\nparticipants: 2\nrepetitions: 2\ntasks:\n"
        "  gauge: {prompt: Set it., response: gauge}\n"
        "  adjust: {prompt: Set it., response: adjust, setting: light.key, settings: {truth: 1}}\n"
        "  pose: {prompt: Set it., response: pose}\n"
        "settings: {" WEDGE "}\nfactors: {light: {dim: {light.sky: 0.1}, bright: {}}}\n");
    must_run("sightline", "pilot", "pilot.yaml", "--db", "pilot.db");
    const char *database = scratch_path("pilot.db");
    g_assert_cmpstr(
        query(database, "SELECT count(*) FROM trial_values WHERE name = 'place_x' GROUP BY value"),
        ==, "4\n4");
    g_assert_cmpstr(query(database, "SELECT count(*) FROM thumbnails"), ==, "1");
    g_assert_cmpstr(query(database, "SELECT count(*) FROM trials WHERE correct IS NOT NULL"), ==,
                    "24");
    must_run("sightline-analyze", "report", "pilot.db", "--out", "pilot.html");
    g_autofree char *report = read_file(scratch_path("pilot.html"));
    assert_contains(report, "The mean gauge at each place");
    assert_contains(report, "data:image/png");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_autoptr(Offscreen) offscreen = offscreen_open(NULL);
    renderer = offscreen_renderer(offscreen);
    scratch_file("wedge.obj",
                 "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    g_test_add_func("/in-scene/gauge/ball", test_gauge_on_a_ball);
    g_test_add_func("/in-scene/gauge/never-sinks", test_gauge_never_sinks);
    g_test_add_func("/in-scene/gauge/places", test_gauge_places);
    g_test_add_func("/in-scene/gauge/picture", test_gauge_on_a_picture);
    g_test_add_func("/in-scene/gauge/figure", test_gauge_samples_a_figure);
    g_test_add_func("/in-scene/adjust/as-if-set", test_adjust);
    g_test_add_func("/in-scene/adjust/one-pane", test_adjust_one_pane);
    g_test_add_func("/in-scene/adjust/measures", test_adjust_measures);
    g_test_add_func("/in-scene/views-are-kept-apart", test_views_are_kept_apart);
    g_test_add_func("/in-scene/direction", test_direction);
    g_test_add_func("/in-scene/direction-to-several", test_direction_to_several);
    g_test_add_func("/in-scene/walk-counts-down", test_walk_counts_down);
    g_test_add_func("/in-scene/direction-refusals", test_direction_refusals);
    g_test_add_func("/in-scene/pose-over-ground", test_pose_over_ground);
    g_test_add_func("/in-scene/pose/measures", test_pose_measures);
    g_test_add_func("/in-scene/pose/follows", test_pose_follows_the_mouse);
    g_test_add_func("/in-scene/pose/locks", test_pose_locks);
    g_test_add_func("/in-scene/pilot", test_pilot_and_report);
    return g_test_run();
}
