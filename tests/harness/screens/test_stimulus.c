#include "base/random.h"
#include "tests/harness/screens/rig.h"

static Rig *stimulus(const ResponseType *type) {
    const Question question = {type, .maximum = INFINITY, .step = 1, .keys = "ckr"};
    static const char *const letters[] = {"C", "K", "R", NULL};
    Rig *rig = rig_new((Screen){SCREEN_STIMULUS, "Which?", "Drag to turn.", .progress = -1,
                                .question = &question});
    rig->question.labels = letters;
    return rig_open(rig);
}

static void count_ignores_what_is_left_over(void) {
    g_autoptr(Rig) rig = stimulus(&number_response);
    feed(rig, (Input){INPUT_KEY_DOWN, .key = KEY_CHARACTER, .character = '9', .repeat = true});
    g_assert_null(key(rig, KEY_ENTER));
    characters(rig, "27");
    g_assert_null(key(rig, KEY_SPACE));
    g_assert_null(feed(rig, (Input){INPUT_KEY_DOWN, .key = KEY_ENTER, .repeat = true}));
    form_hide_scene(rig->form);
    g_assert_cmphex(pixel_at(rig, 10, 10), ==, 0xff000000 | COLOUR_BACKGROUND);
    g_assert_cmpfloat(key(rig, KEY_ENTER)->number, ==, 27);
}

static void choice_answers_at_once(void) {
    g_autoptr(Rig) rig = stimulus(&choice_response);
    g_assert_null(key(rig, KEY_ENTER));
    g_assert_null(characters(rig, "1"));
    g_assert_cmpint(characters(rig, "k")->options[0], ==, 1);
    vec2s buttons[4];
    g_assert_cmpint(find_targets(rig, -1, 845, buttons, 4), ==, 3);
    const Reply *reply = mouse(rig, INPUT_PRESS, buttons[2].x, buttons[2].y);
    g_assert_cmpint(reply->option_count, ==, 1);
    g_assert_cmpint(reply->options[0], ==, 2);
    rig->question.keys = NULL;
    g_assert_cmpint(characters(rig_open(rig), "3")->options[0], ==, 2);
    g_autoptr(Rig) button = stimulus(&button_response);
    g_assert_nonnull(key(button, KEY_SPACE));
    g_assert_nonnull(key(button, KEY_ENTER));
}

static void click_is_not_a_drag(void) {
    g_autoptr(Rig) rig = stimulus(&click_response);
    rig_add_cue(rig);
    g_assert_null(mouse(rig_open(rig), INPUT_RELEASE, 400, 300));
    g_assert_null(mouse(rig, INPUT_PRESS, 400, 300));
    const Reply *reply = mouse(rig, INPUT_RELEASE, 402, 301);
    g_assert_true(reply->point.x == 400 && reply->point.y == 300);
    mouse(rig, INPUT_PRESS, 400, 300);
    mouse(rig, INPUT_MOVE, 450, 300);
    g_assert_null(mouse(rig, INPUT_RELEASE, 400, 300));
    feed(rig, (Input){INPUT_PRESS, .repeat = true, .x = 400, .y = 300});
    g_assert_null(mouse(rig, INPUT_RELEASE, 400, 300));
    g_assert_null(click(rig, 60, 60));
    g_assert_null(click(rig, 400, form_scene_height(1280, 900)));
    g_assert_nonnull(click(rig, 400, form_scene_height(1280, 900) - 1));
}

static void navigation_paints_nothing(void) {
    const ResponseType *types[] = {&number_response, &choice_response, &button_response,
                                   &click_response};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        g_autoptr(Rig) rig = stimulus(types[i]);
        Painting first = look(rig);
        g_assert_cmpint(first.part_count, ==, 1);
        g_assert_cmpint(first.parts[0].y, ==, form_scene_height(1280, 900));
        for (Key which = KEY_LEFT; which <= KEY_PAGE_DOWN; which++)
            g_assert_null(key(rig, which));
        mouse(rig, INPUT_MOVE, 500, 200);
        mouse(rig, INPUT_PRESS, 600, 200);
        mouse(rig, INPUT_MOVE, 1230, 845); // over a button
        rig_resize(rig, 1280, 900);
        rig->time = 9;
        g_assert_false(look(rig).changed);
        g_assert_null(mouse(rig, INPUT_RELEASE, 1230, 845));
    }
}

static int painted_in_scene(Rig *rig, uint32_t mask, uint32_t value) {
    Painting painting = look(rig);
    int count = 0, width = rig->description.width;
    for (int i = 0; i < width * form_scene_height(width, rig->description.height); i++)
        count += (((const uint32_t *)painting.pixels)[i] & mask) == value;
    return count;
}

// Wherever they point, even at one pixel or into a corner, both badges show whole.
static void marks_stay_apart_and_on_screen(void) {
    g_autoptr(Rig) rig = stimulus(&choice_response);
    rig->screen.marks[rig->screen.mark_count++].label = "A";
    rig->screen.marks[rig->screen.mark_count++].label = "B";
    vec2s *marks = rig->description.marks;
    marks[0] = (vec2s){{200, 200}};
    marks[1] = (vec2s){{400, 200}};
    rig_resize(rig_open(rig), 640, 480);
    int height = form_scene_height(640, 480), usual = painted_in_scene(rig, 0xff800000, 0xff800000);
    Random random = random_stream(3, "marks");
    for (int round = 0; round < 150; round++) {
        for (int axis = 0; axis < 2; axis++) {
            float last = axis ? height - 1 : 639;
            marks[0].raw[axis] =
                glm_clamp(floor(random_between(&random, -last / 2, 1.5 * last)), 0, last);
            marks[1].raw[axis] = glm_clamp(
                marks[0].raw[axis] + random_below(&random, 1 + round) - round / 2.0f, 0, last);
        }
        rig_resize(rig, 640, 480);
        for (int i = 0; i < 2; i++)
            g_assert_cmphex(pixel_at(rig, (int)marks[i].x, (int)marks[i].y), ==,
                            0xff000000 | COLOUR_BRIGHT);
        g_assert_cmpfloat_with_epsilon(painted_in_scene(rig, 0xff800000, 0xff800000), usual,
                                       usual * 0.12);
        Painting painting = look(rig);
        int area = 0;
        for (int i = 0; i < painting.part_count; i++)
            area += painting.parts[i].y < height
                        ? painting.parts[i].width * painting.parts[i].height
                        : 0;
        g_assert_cmpint(area, <, 640 * height / 20);
    }
}

static void cue_is_exact_and_cross_is_central(void) {
    g_autoptr(Rig) rig = stimulus(&button_response);
    settings_put(rig->strings, "direction", "right-to-left");
    rig->description.height = 1024;
    rig_add_cue(rig);
    Rectangle paper = find_colour(rig_open(rig), (Colour)0xe8e8e8);
    g_assert_cmpint(paper.x, <, 30);
    g_assert_cmpint(paper.width, ==, form_cue_place(&rig->screen, 1280, 1024).side);
    g_autoptr(Rig) fixation = rig_open(rig_new((Screen){SCREEN_FIXATION}));
    Rectangle cross = find_colour(fixation, COLOUR_BRIGHT);
    g_assert_cmpint(2 * cross.x + cross.width, ==, 1280);
    g_assert_cmpint(2 * cross.y + cross.height, ==, form_scene_height(1280, 900));
    g_assert_null(key(fixation, KEY_ENTER));
    g_assert_null(click(fixation, 640, 400));
}

static void assert_point(const Reply *reply, float x, float y) {
    g_assert_nonnull(reply);
    g_assert_cmpfloat_with_epsilon(reply->point.x, x, 0.04);
    g_assert_cmpfloat_with_epsilon(reply->point.y, y, 0.04);
}

static void map_gives_world_points(void) {
    const MapDetails map = {&sample_plan, {{{2, 1, 3}}}};
    for (const char *const *direction = CHOICES("left-to-right", "right-to-left"); *direction;
         direction++) {
        g_autoptr(Rig) rig = rig_new(
            (Screen){SCREEN_RESPONSE, .question = &(Question){&map_response, .details = &map}});
        settings_put(rig->strings, "direction", *direction);
        Rectangle walls = find_colour(rig_open(rig), COLOUR_MUTED);
        g_assert_cmpint(walls.width, ==, walls.height);
        float left = walls.x + 2, top = walls.y + 2, scale = (walls.width - 4) / 16.0f;
        // The wall along x = 0 has a doorway around z = 0.
        g_assert_cmphex(pixel_at(rig, left + 8 * scale, top + 2 * scale) & 0xffffff, ==,
                        COLOUR_MUTED);
        g_assert_cmphex(pixel_at(rig, left + 8 * scale, top + 4 * scale) & 0xffffff, ==,
                        COLOUR_SURFACE);
        g_assert_cmphex(pixel_at(rig, left + 10 * scale, top + 7 * scale) & 0xffffff, ==,
                        COLOUR_ACCENT);
        click(rig, 5, 5);
        g_assert_null(key(rig, KEY_ENTER));
        key(rig, KEY_RIGHT);
        key(rig, KEY_UP);
        assert_point(key(rig, KEY_ENTER), 2.25f, 2.75f);
        g_assert_null(click(rig, left + 3 * scale, top + 14 * scale));
        Rectangle mark = find_colour(rig, COLOUR_ALERT);
        g_assert_cmpfloat_with_epsilon(mark.x + mark.width / 2.0, left + 3 * scale, 1.5);
        assert_point(key(rig, KEY_ENTER), -5, 10);
        mouse(rig, INPUT_PRESS, 640, 400);
        mouse(rig, INPUT_MOVE, 5000, top + scale);
        rig_resize(rig, 600, 900);
        assert_point(key(rig, KEY_ENTER), 8, -3);
    }
}

static int button_width(const ResponseType *type) {
    g_autoptr(Rig) rig = stimulus(type);
    rig_resize(rig, 640, 480);
    key(rig, KEY_TAB); // or the field's focus ring would have the button's colour
    return find_colour(rig, COLOUR_ACCENT).width;
}

static void wide_field_leaves_the_button_whole(void) {
    g_assert_cmpfloat_with_epsilon(button_width(&text_response), button_width(&number_response), 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stimulus/count", count_ignores_what_is_left_over);
    g_test_add_func("/stimulus/choice", choice_answers_at_once);
    g_test_add_func("/stimulus/click", click_is_not_a_drag);
    g_test_add_func("/stimulus/navigation", navigation_paints_nothing);
    g_test_add_func("/stimulus/marks", marks_stay_apart_and_on_screen);
    g_test_add_func("/stimulus/cue-and-cross", cue_is_exact_and_cross_is_central);
    g_test_add_func("/stimulus/map", map_gives_world_points);
    g_test_add_func("/stimulus/wide-field", wide_field_leaves_the_button_whole);
    return g_test_run();
}
