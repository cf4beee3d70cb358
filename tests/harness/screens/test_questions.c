#include "tests/harness/screens/rig.h"

static const char *const fruit[] = {"Apple", "Pear", "Plum", NULL};

static const Reply *confirm(Rig *rig) {
    return key(rig, KEY_ENTER);
}

static double number_after(Rig *rig, const char *typed) {
    characters(rig_open(rig), typed);
    const Reply *reply = confirm(rig);
    return reply ? reply->number : -999;
}

static void assert_options(const Reply *reply, const char *expected) {
    g_assert_nonnull(reply);
    g_autoptr(GString) found = g_string_new(NULL);
    for (int i = 0; i < reply->option_count; i++)
        g_string_append_printf(found, i ? " %d" : "%d", reply->options[i]);
    g_assert_cmpstr(found->str, ==, expected);
}

// The first button is the lowest thing in the accent colour.
static const Reply *click_continue(Rig *rig) {
    Rectangle accent = find_colour(rig, COLOUR_ACCENT);
    return click(rig, 300, accent.y + accent.height - 10);
}

static void required_or_optional(void) {
    for (ResponseList each = response_list; *each; each++) {
        const ResponseType *type = *each;
        if (!type->read || type->set_up || type->no_answer) // not for questionnaires
            continue;
        g_autoptr(Rig) rig = rig_ask((Question){type, .maximum = 2, .step = 1, .labels = fruit});
        guint64 before = picture_hash(rig);
        g_assert_null(confirm(rig));
        g_assert_cmpuint(picture_hash(rig), !=, before);
        rig->question.optional = true;
        g_assert_true(confirm(rig_open(rig))->skipped);
        characters(rig, type == &ranking_response ? "123" : "1");
        type_text(rig, INPUT_TEXT, "1");
        g_assert_false(confirm(rig)->skipped);
        key(rig, KEY_TAB);
        key(rig, KEY_TAB);
        g_assert_true(confirm(rig)->skipped);
    }
}

static void likert_by_keys(void) {
    g_autoptr(Rig) rig = rig_ask((Question){&likert_response, .minimum = -3, .maximum = 10});
    g_assert_cmpfloat(number_after(rig, "0"), ==, 0);
    g_assert_cmpfloat(number_after(rig, "10"), ==, 10);
    g_assert_cmpfloat(number_after(rig, "14"), ==, 4);
    g_assert_cmpfloat(number_after(rig, "-2"), ==, -2);
    g_assert_cmpfloat(number_after(rig, "-7"), ==, -999);
    characters(rig_open(rig), "1");
    rig->time = 2;
    characters(rig, "0");
    key(rig, KEY_LEFT);
    g_assert_cmpfloat(confirm(rig)->number, ==, -1);
    key(rig, KEY_END);
    key(rig, KEY_RIGHT);
    g_assert_cmpfloat(confirm(rig)->number, ==, 10);
    key(rig, KEY_BACKSPACE);
    g_assert_null(confirm(rig));
}

static void likert_by_mouse(void) {
    g_autoptr(Rig) rig = rig_ask((Question){&likert_response, .minimum = 1, .maximum = 5});
    characters(rig, "1");
    int row = find_colour(rig, COLOUR_ACCENT).y + 20;
    vec2s points[6];
    g_assert_cmpint(find_targets(rig, -1, row, points, 6), ==, 5);
    for (int i = 0; i < 5; i++) {
        g_assert_null(click(rig, points[i].x, points[i].y));
        g_assert_cmpfloat(click_continue(rig)->number, ==, i + 1);
    }
    settings_put(rig->strings, "direction", "right-to-left");
    click(rig_open(rig), points[0].x, points[0].y);
    g_assert_cmpfloat(confirm(rig)->number, ==, 5);
    key(rig, KEY_RIGHT);
    g_assert_cmpfloat(confirm(rig)->number, ==, 4);
}

static void likert_with_long_labels_is_a_list(void) {
    const char *word = "Donaudampfschifffahrtsgesellschaftskapitänsmütze";
    g_autoptr(Rig) rig =
        rig_ask((Question){&likert_response, .maximum = 2, .labels = CHOICES(word, "b", "c")});
    key(rig, KEY_DOWN);
    key(rig, KEY_DOWN);
    g_assert_cmpfloat(confirm(rig)->number, ==, 1);
    g_assert_cmpint(find_colour(rig, COLOUR_CHOSEN).width, >, 700);
}

static void slider_moves_in_steps(void) {
    g_autoptr(Rig) rig =
        rig_ask((Question){&slider_response, .minimum = -0.3, .maximum = 0.7, .step = 0.1});
    Rectangle track = find_colour(rig, COLOUR_FAINT);
    for (int i = 0; i <= 10; i++) {
        click(rig, track.x + track.width * i / 10.0f, track.y + 3);
        g_assert_cmpfloat(confirm(rig)->number, ==, (i - 3) / 10.0);
    }
    mouse(rig, INPUT_PRESS, 640, track.y);
    mouse(rig, INPUT_MOVE, -50, 0);
    mouse(rig, INPUT_RELEASE, -50, 0);
    mouse(rig, INPUT_MOVE, 640, track.y);
    g_assert_cmpfloat(confirm(rig)->number, ==, -0.3);
    key(rig_open(rig), KEY_LEFT);
    g_assert_cmpfloat(confirm(rig)->number, ==, 0.2);
    key(rig, KEY_RIGHT);
    g_assert_cmpfloat(confirm(rig)->number, ==, 0.3);
    settings_put(rig->strings, "direction", "right-to-left");
    click(rig_open(rig), track.x, track.y);
    g_assert_cmpfloat(confirm(rig)->number, ==, 0.7);
}

static void slider_takes_typed_fractions(void) {
    g_autoptr(Rig) rig =
        rig_ask((Question){&slider_response, .minimum = -10, .maximum = 50, .step = 0.5});
    g_assert_cmpfloat(number_after(rig, "2.5"), ==, 2.5);
    g_assert_cmpfloat(number_after(rig, "7.5"), ==, 7.5);
    g_assert_cmpfloat(number_after(rig, "-0.5"), ==, -0.5);
    g_assert_cmpfloat(number_after(rig, ".5"), ==, 0.5);
    g_assert_cmpfloat(number_after(rig, "50.5"), ==, 50);
    rig_open(rig);
    for (const char *const *slowly = CHOICES("3", ".", "5"); *slowly; slowly++, rig->time += 2)
        characters(rig, *slowly);
    g_assert_cmpfloat(confirm(rig)->number, ==, 3.5);
}

static void options_by_keys_and_mouse(void) {
    const ResponseType *types[] = {&choice_response, &multiple_response, &ranking_response};
    const char *expected[] = {"1", "0 1 2", "2 0 1"};
    for (int i = 0; i < 3; i++) {
        g_autoptr(Rig) rig = rig_ask((Question){types[i], .labels = fruit});
        characters(rig, "23212");
        assert_options(confirm(rig), expected[i]);
        rig_open(rig);
        for (const char *step = "vvv ^^ v "; *step; step++)
            key(rig, *step == ' ' ? KEY_SPACE : (*step == 'v' ? KEY_DOWN : KEY_UP));
        assert_options(confirm(rig), expected[i]);
        vec2s rows[4];
        g_assert_cmpint(find_targets(rig_open(rig), 700, -1, rows, 4), ==, 3);
        for (const char *row = "201"; *row; row++)
            click(rig, 700, rows[*row - '0'].y);
        assert_options(click_continue(rig), expected[i]);
    }
}

static void ranking_must_be_whole(void) {
    g_autoptr(Rig) rig = rig_ask((Question){&ranking_response, .optional = true, .labels = fruit});
    characters(rig, "21");
    g_assert_null(confirm(rig));
    key(rig, KEY_BACKSPACE);
    characters(rig, "31");
    assert_options(confirm(rig), "1 2 0");
}

static void fifty_options_scroll(void) {
    const char *labels[MOST_OPTIONS + 1] = {0};
    for (int i = 0; i < MOST_OPTIONS; i++)
        labels[i] = fruit[i % 3];
    g_autoptr(Rig) rig = rig_ask((Question){&multiple_response, .labels = labels});
    characters(rig, "47");
    key(rig, KEY_SPACE);
    Rectangle chosen = find_colour(rig, COLOUR_CHOSEN);
    g_assert_cmpint(chosen.width, >, 700);
    click(rig, 700, chosen.y - 30);
    rig_resize(rig, 640, 480);
    assert_options(confirm(rig), "45 46");
}

static void numbers_are_checked(void) {
    g_autoptr(Rig) rig =
        rig_ask((Question){&number_response, .minimum = -5, .maximum = 99, .step = 1});
    g_assert_cmpfloat(number_after(rig, "0x42"), ==, 42);
    g_assert_cmpfloat(number_after(rig, "-5"), ==, -5);
    for (const char *const *bad =
             CHOICES("100", "-6", "1.5", "-", "1-2", "1..", "99999999999999999999");
         *bad; bad++)
        g_assert_cmpfloat(number_after(rig, *bad), ==, -999);
    rig->question.step = 0;
    g_assert_cmpfloat(number_after(rig, "1.5"), ==, 1.5);
    key(rig, KEY_BACKSPACE);
    characters(rig, "25");
    type_text(rig, INPUT_TEXT, "25");
    g_assert_cmpfloat(confirm(rig)->number, ==, 1.25);
    vec2s steppers[3];
    g_assert_cmpint(find_targets(rig, -1, find_colour(rig, COLOUR_WELL).y + 20, steppers, 3), ==,
                    2);
    rig_open(rig);
    for (const char *step = "11101"; *step; step++)
        click(rig, steppers[*step - '0'].x, steppers[0].y);
    g_assert_cmpfloat(click_continue(rig)->number, ==, 3);
}

static void text_edits_by_grapheme(void) {
    g_autoptr(Rig) rig = rig_ask((Question){&text_response});
    type_text(rig, INPUT_TEXT, " ae\u0301中\U0001f1f8\U0001f1ea");
    key(rig, KEY_BACKSPACE);
    key(rig, KEY_LEFT);
    key(rig, KEY_LEFT);
    type_text(rig, INPUT_TEXT, "<&\x01");
    key(rig, KEY_DELETE);
    characters(rig, "7");
    g_assert_cmpstr(confirm(rig)->text, ==, "a<&中");
    key(rig, KEY_END);
    g_assert_null(feed(rig, (Input){INPUT_KEY_DOWN, .key = KEY_ENTER, .shift = true}));
    type_text(rig, INPUT_TEXT, "z");
    key(rig, KEY_HOME);
    key(rig, KEY_UP);
    type_text(rig, INPUT_TEXT, "1");
    key(rig, KEY_DOWN);
    key(rig, KEY_END);
    type_text(rig, INPUT_TEXT, "2");
    Rectangle field = find_colour(rig, COLOUR_WELL);
    click(rig, field.x + 600, field.y + 25);
    type_text(rig, INPUT_TEXT, "3");
    g_assert_cmpstr(confirm(rig)->text, ==, "1 a<&中3\nz2");
}

static void text_composes_and_runs_backwards(void) {
    g_autoptr(Rig) rig = rig_ask((Question){&text_response});
    guint64 empty = picture_hash(rig);
    type_text(rig, INPUT_COMPOSE, "nihao");
    g_assert_cmpuint(picture_hash(rig), !=, empty);
    g_assert_null(confirm(rig));
    type_text(rig, INPUT_TEXT, "你好");
    g_assert_cmpstr(confirm(rig)->text, ==, "你好");
    type_text(rig_open(rig), INPUT_TEXT, "אב");
    key(rig, KEY_RIGHT);
    type_text(rig, INPUT_TEXT, "ג");
    key(rig, KEY_END);
    type_text(rig, INPUT_TEXT, "ד");
    g_assert_cmpstr(confirm(rig)->text, ==, "אגבד");
}

static void text_stops_at_its_limit(void) {
    g_autoptr(Rig) rig = rig_ask((Question){&text_response});
    for (int i = 0; i <= LONGEST_TEXT_ANSWER / 25; i++)
        type_text(rig, INPUT_TEXT, "é twenty-five characters.");
    g_assert_cmpint(g_utf8_strlen(confirm(rig)->text, -1), ==, LONGEST_TEXT_ANSWER);
    g_assert_cmpint(find_colour(rig, COLOUR_CHOSEN).width, <, 100); // scrolled to the caret
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/questions/required-or-optional", required_or_optional);
    g_test_add_func("/questions/likert/keys", likert_by_keys);
    g_test_add_func("/questions/likert/mouse", likert_by_mouse);
    g_test_add_func("/questions/likert/list", likert_with_long_labels_is_a_list);
    g_test_add_func("/questions/slider", slider_moves_in_steps);
    g_test_add_func("/questions/slider-fractions", slider_takes_typed_fractions);
    g_test_add_func("/questions/options/keys-and-mouse", options_by_keys_and_mouse);
    g_test_add_func("/questions/options/ranking", ranking_must_be_whole);
    g_test_add_func("/questions/options/fifty", fifty_options_scroll);
    g_test_add_func("/questions/number", numbers_are_checked);
    g_test_add_func("/questions/text/graphemes", text_edits_by_grapheme);
    g_test_add_func("/questions/text/scripts", text_composes_and_runs_backwards);
    g_test_add_func("/questions/text/limit", text_stops_at_its_limit);
    return g_test_run();
}
