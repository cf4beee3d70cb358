// Two forms get the same random inputs. One is painted after each, as in a run; the other only at
// the end, as in a replay that skips ahead.
#include "base/random.h"
#include "tests/harness/screens/samples.h"

static Input random_input(Random *random, const Rig *rig) {
    static const char *const texts[] = {"", "a", " ", "e\u0301", "中文", "سلام", "\xe4\xb8", "\n"};
    Input input = {0};
    input.kind =
        random_chance(random, 0.4) ? INPUT_KEY_DOWN : random_below(random, INPUT_WHEEL + 1);
    input.key =
        random_chance(random, 0.3) ? KEY_CHARACTER : random_below(random, KEY_PAGE_DOWN + 1);
    input.character = "0112234.-ck"[random_below(random, 11)];
    input.shift = random_chance(random, 0.2);
    input.repeat = random_chance(random, 0.15);
    input.x = random_between(random, -20, rig->description.width + 20);
    input.y = input.kind == INPUT_WHEEL ? random_between(random, -3, 3)
                                        : random_between(random, -20, rig->description.height + 20);
    g_strlcpy(input.text, texts[random_below(random, G_N_ELEMENTS(texts))], sizeof input.text);
    return input;
}

static void assert_valid(const Rig *rig, const Reply *reply) {
    const Question *question = &rig->question;
    int labels = question->labels ? (int)g_strv_length((char **)question->labels) : 0;
    guint64 seen = 0;
    for (int i = 0; i < reply->option_count; i++) {
        g_assert_true(reply->options[i] >= 0 && reply->options[i] < labels);
        g_assert_false(seen >> reply->options[i] & 1);
        seen |= (guint64)1 << reply->options[i];
    }
    g_assert_true(!reply->skipped || question->optional);
    g_assert_true(rig->screen.kind != SCREEN_PAGE || rig->screen.buttons[reply->button]);
    g_assert_cmpfloat(rig->time, >=, rig->screen.minimum_time);
    if (rig->screen.kind != SCREEN_QUESTION || reply->skipped)
        return;
    if (question->type == &text_response)
        g_assert_true(*reply->text && g_utf8_validate(reply->text, -1, NULL));
    else if (question->type == &ranking_response)
        g_assert_cmpint(reply->option_count, ==, labels);
    else if (question->type == &choice_response || question->type == &multiple_response)
        g_assert_cmpint(reply->option_count, >, 0);
    else
        g_assert_true(reply->number >= question->minimum && reply->number <= question->maximum &&
                      fmod(reply->number, MAX(question->step, 1)) == 0);
}

static void assert_parts_hold_the_paint(Rig *rig) {
    Painting painting = look(rig);
    int width = rig->description.width, height = rig->description.height;
    for (int i = 0; i < painting.part_count; i++) {
        Rectangle part = painting.parts[i];
        Rectangle inside = rectangle_intersection(part, (Rectangle){0, 0, width, height});
        g_assert_cmpmem(&inside, sizeof inside, &part, sizeof part);
        for (int j = 0; j < i; j++)
            g_assert_cmpint(rectangle_intersection(part, painting.parts[j]).width, ==, 0);
    }
    int scene_height = form_scene_height(width, height);
    for (int i = 0; i < width * height; i++) {
        int x = i % width, y = i / width, part = 0;
        uint32_t pixel = ((const uint32_t *)painting.pixels)[i];
        while (pixel && part < painting.part_count &&
               !rectangle_contains(painting.parts[part], x, y))
            part++;
        g_assert_true(part < painting.part_count && (y < scene_height || pixel >> 24 == 255));
    }
}

static void exercise(int index, int language, Random *random) {
    g_autoptr(Rig) live = sample_open(index, language, 640, 480);
    g_autoptr(Rig) replay = sample_open(index, language, 640, 480);
    for (int step = 0; step < 160; step++) {
        if (random_chance(random, 0.015)) {
            int width = 2 + random_below(random, 800), height = 2 + random_below(random, 800);
            rig_resize(live, width, height);
            rig_resize(replay, width, height);
        }
        replay->time = live->time += random_unit(random);
        Input input = random_input(random, live);
        const Reply *reply = feed(live, input), *again = feed(replay, input);
        look(live);
        g_assert_cmpint(reply != NULL, ==, again != NULL);
        if (!reply || !again)
            continue;
        g_assert_false(input.repeat);
        assert_valid(live, reply);
        g_assert_true(reply->button == again->button && reply->number == again->number &&
                      glms_vec2_eqv(reply->point, again->point));
        g_assert_cmpmem(reply->options, sizeof reply->options, again->options,
                        sizeof again->options);
        g_assert_cmpstr(reply->text, ==, again->text);
    }
    g_assert_cmpuint(picture_hash(live), ==, picture_hash(replay));
    assert_parts_hold_the_paint(live);
}

static void replies_are_valid_and_replay_agrees(void) {
    for (int seed = 0; seed < (g_test_thorough() ? 60 : LANGUAGE_COUNT); seed++) {
        Random random = random_stream(seed, "inputs");
        for (int index = 0; index < SAMPLE_COUNT; index++)
            exercise(index, seed % LANGUAGE_COUNT, &random);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/random-input/valid-and-replayable", replies_are_valid_and_replay_agrees);
    return g_test_run();
}
