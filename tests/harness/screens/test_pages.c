#include "tests/harness/screens/rig.h"
#include "tests/support/support.h"

static const Screen plain = {SCREEN_PAGE, "Title", "Words.", .progress = -1,
                             .buttons = {"Go on", "Stop"}};

static void buttons_work(void) {
    g_autoptr(Rig) rig = rig_open(rig_new(plain));
    g_assert_null(key(rig, KEY_ESCAPE));
    g_assert_cmpint(key(rig, KEY_ENTER)->button, ==, 0);
    key(rig, KEY_RIGHT);
    g_assert_cmpint(key(rig, KEY_SPACE)->button, ==, 1);
    key(rig, KEY_TAB);
    g_assert_cmpint(key(rig, KEY_ENTER)->button, ==, 0);
    vec2s buttons[3];
    g_assert_cmpint(find_targets(rig, -1, find_colour(rig, COLOUR_ACCENT).y + 20, buttons, 3), ==,
                    2);
    g_assert_cmpint(mouse(rig, INPUT_PRESS, buttons[1].x, buttons[1].y)->button, ==, 1);
    g_assert_null(mouse(rig, INPUT_RELEASE, buttons[1].x, buttons[1].y));
    g_assert_null(
        feed(rig, (Input){INPUT_PRESS, .repeat = true, .x = buttons[0].x, .y = buttons[0].y}));
    g_assert_null(click(rig, 5, 5));
}

static void consent_is_deliberate(void) {
    g_autoptr(Rig) rig = rig_new(plain);
    rig->screen.deliberate = true;
    g_assert_cmpint(find_colour(rig_open(rig), COLOUR_ACCENT).width, ==, 0);
    guint64 before = picture_hash(rig);
    g_assert_null(key(rig, KEY_SPACE));
    g_assert_null(key(rig, KEY_ENTER));
    g_assert_cmpuint(picture_hash(rig), !=, before);
    key(rig, KEY_TAB);
    g_assert_cmpint(key(rig, KEY_ENTER)->button, ==, 0);
    // Of all pairs of keys, only two agree.
    for (Key first = KEY_OTHER; first <= KEY_PAGE_DOWN; first++)
        for (Key second = KEY_ENTER; second <= KEY_SPACE; second++) {
            g_assert_null(key(rig_open(rig), first));
            const Reply *reply = key(rig, second);
            g_assert_cmpint(reply && reply->button == 0, ==,
                            second == KEY_ENTER && (first == KEY_LEFT || first == KEY_TAB));
        }
}

static void break_counts_down(void) {
    g_autoptr(Rig) rig = rig_new(plain);
    rig->screen.minimum_time = 3;
    rig_open(rig);
    int paintings = 0;
    for (int frame = 0; frame < 500; frame++) {
        rig->time = frame / 100.0;
        paintings += look(rig).changed;
        g_assert_cmpint(key(rig, KEY_ENTER) != NULL, ==, frame >= 300);
    }
    g_assert_cmpint(paintings, ==, 4);
    // The clock decides, not the frames that were painted.
    rig_open(rig)->time = 3;
    g_assert_nonnull(key(rig, KEY_ENTER));
}

static void countdown_moves_nothing(void) {
    g_autoptr(Rig) rig = rig_new(plain);
    rig->screen.minimum_time = 3;
    rig->screen.tone = TONE_RIGHT;
    settings_put(rig->strings, "form.wait", "Please rest.\n\nYou can go on in {time}");
    int top = find_colour(rig_open(rig), COLOUR_RIGHT).y;
    rig->time = 3;
    g_assert_cmpint(find_colour(rig, COLOUR_RIGHT).y, ==, top);
}

// A page whose last block is a red picture.
static Rig *long_page(GString *text) {
    g_autoptr(Image) red = image_new(60, 60);
    for (int i = 0; i < 60 * 60; i++)
        red->pixels[4 * i] = red->pixels[4 * i + 3] = 255;
    g_assert_true(image_write_png(red, scratch_path("red.png"), NULL));
    for (int i = 0; i < 60; i++)
        g_string_append_printf(text, "Paragraph %d.\n\n", i);
    g_string_append(text, "![](red.png)");
    return rig_open(
        rig_new((Screen){SCREEN_PAGE, NULL, text->str, scratch_path(""), .buttons = {"Go on"}}));
}

static bool at_end(Rig *rig) {
    bool whole_picture = find_colour(rig, (Colour)0xff0000).height == 60;
    return whole_picture && find_colour(rig, COLOUR_CHOSEN).height < 30; // no "More below"
}

static void long_text_scrolls(void) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(Rig) rig = long_page(text);
    guint64 top = picture_hash(rig);
    Rectangle event = find_colour(rig, COLOUR_CHOSEN), thumb = find_colour(rig, COLOUR_FAINT);
    const Input ways[] = {{INPUT_KEY_DOWN, .key = KEY_DOWN},
                          {INPUT_KEY_DOWN, .key = KEY_PAGE_DOWN},
                          {INPUT_KEY_DOWN, .key = KEY_END},
                          {INPUT_WHEEL, .y = -1},
                          {INPUT_PRESS, .x = 640, .y = event.y + 10}};
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        g_assert_false(at_end(rig_open(rig)));
        for (int i = 0; i < 50; i++)
            g_assert_null(feed(rig, ways[way]));
        g_assert_true(at_end(rig));
    }
    float x = thumb.x + thumb.width - 3;
    mouse(rig_open(rig), INPUT_PRESS, x, 100);
    mouse(rig, INPUT_MOVE, 10, 2000);
    mouse(rig, INPUT_RELEASE, 10, 2000);
    mouse(rig, INPUT_MOVE, 10, 0);
    g_assert_true(at_end(rig));
    key(rig, KEY_HOME);
    g_assert_cmpuint(picture_hash(rig), ==, top);
    while (!key(rig, KEY_SPACE))
        g_assert_cmpuint(picture_hash(rig), !=, top);
    g_assert_true(at_end(rig));
}

static void shows_progress_and_tone(void) {
    g_autoptr(Rig) rig = rig_new((Screen){SCREEN_PAGE, "Title", .progress = 1, .tone = TONE_WRONG});
    Rectangle full = find_colour(rig_open(rig), COLOUR_ACCENT);
    g_assert_cmpint(find_colour(rig, COLOUR_WRONG).height, >, 30);
    g_assert_null(key(rig, KEY_ENTER));
    rig->screen.progress = 0.25;
    Rectangle part = find_colour(rig_open(rig), COLOUR_ACCENT);
    g_assert_cmpint(part.x, ==, full.x);
    g_assert_cmpfloat_with_epsilon(part.width, full.width / 4.0, 3);
    settings_put(rig->strings, "direction", "right-to-left");
    g_assert_cmpint(find_colour(rig_open(rig), COLOUR_ACCENT).x, ==, 1280 - part.x - part.width);
}

static void *hash_page(void *hash) {
    g_autoptr(Rig) rig = rig_open(rig_new(plain));
    *(guint64 *)hash = picture_hash(rig);
    return NULL;
}

static void any_thread_paints_alike(void) {
    guint64 here = 0, there = 1;
    hash_page(&here);
    g_thread_join(g_thread_new("painter", hash_page, &there));
    g_assert_cmpuint(here, ==, there);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pages/buttons", buttons_work);
    g_test_add_func("/pages/deliberate", consent_is_deliberate);
    g_test_add_func("/pages/countdown", break_counts_down);
    g_test_add_func("/pages/steady-countdown", countdown_moves_nothing);
    g_test_add_func("/pages/scrolling", long_text_scrolls);
    g_test_add_func("/pages/progress-and-tone", shows_progress_and_tone);
    g_test_add_func("/pages/thread", any_thread_paints_alike);
    return g_test_run();
}
