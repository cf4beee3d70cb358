// Every kind of response, against what the core expects of it.
#include "harness/screens/state.h"
#include "tests/harness/screens/rig.h"

static const char *const fruit[] = {"apple", "pear", "plum", NULL};

static Question question_of(const ResponseType *type) {
    bool has_options = type->keys && g_strv_contains(type->keys, "options");
    return (Question){type,
                      "Which?",
                      .minimum = 1,
                      .maximum = 3,
                      .step = 1,
                      .labels = fruit,
                      .options = has_options ? fruit : NULL};
}

static void stored_answers_read_back(void) {
    g_autoptr(Arena) arena = arena_new();
    Random random = random_stream(1, "responses");
    for (ResponseList type = response_list; *type; type++)
        for (int round = 0; (*type)->guess && !(*type)->set_up && round < 50; round++) {
            Question question = question_of(*type);
            Reply first = (*type)->guess(&question, &random);
            Reply second = (*type)->guess(&question, &random);
            Score unscored = response_score(arena, &question, &first, NULL);
            g_assert_cmpint(unscored.count, ==, 0);
            Reply again = (*type)->parse(&question, unscored.answer);
            Score score = response_score(arena, &question, &again, unscored.answer);
            g_assert_cmpstr(score.answer, ==, unscored.answer);
            g_assert_true(score_correct(&score));
            score = response_score(arena, &question, &second, unscored.answer);
            g_assert_cmpint(score_correct(&score), ==, g_str_equal(score.answer, unscored.answer));
        }
}

static void items_work_under_a_stimulus(void) {
    g_autoptr(Arena) arena = arena_new();
    const char *const cases[][3] = {{"likert", "2", "2"},
                                    {"slider", "3", "3"},
                                    {"choice", "2", "pear"},
                                    {"multiple", "31", "apple|plum"},
                                    {"ranking", "312", "plum|apple|pear"},
                                    {"number", "2", "2"},
                                    {"text", "", "fig"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Question question = question_of(response_named(response_list, cases[i][0]));
        g_autoptr(Rig) rig = rig_open(rig_new((Screen){SCREEN_STIMULUS, .question = &question}));
        type_text(rig, INPUT_TEXT, "fig");
        const Reply *reply = characters(rig, cases[i][1]);
        g_assert_cmphex(pixel_at(rig, 640, form_scene_height(1280, 900) - 1), ==, 0);
        reply = reply ? reply : key(rig, KEY_ENTER);
        g_assert_nonnull(reply);
        g_assert_cmpstr(response_score(arena, &question, reply, NULL).answer, ==, cases[i][2]);
    }
}

static Rectangle probe_bounds(const Form *form) {
    return (Rectangle){form->look.entry.own[0], 100, 20, 20};
}

static void draw_probe(const Form *form, const Canvas *canvas, Area scene) {
    (void)scene;
    Area area = {form->look.entry.own[0], 100, 20, 20};
    canvas_zone(canvas, ZONE_FIELD, area);
    canvas_fill(canvas, area, 0, COLOUR_ALERT);
}

static bool drag_probe(Form *form, const Input *input) {
    bool drags = form->held == ZONE_FIELD && input->kind == INPUT_MOVE;
    if (drags)
        form->look.entry.own[0] = (int)input->x;
    return drags;
}

static Complaint answer_probe(Form *form, Reply *reply) {
    reply->values[0] = form->look.entry.own[0];
    return COMPLAINT_NONE;
}

static void a_new_type_draws_over_the_scene(void) {
    const Widget widget = {.handle = drag_probe,
                           .answer = answer_probe,
                           .draw_over_scene = draw_probe,
                           .bounds_over_scene = probe_bounds};
    const ResponseType probe = {"probe", .widget = &widget};
    g_autoptr(Rig) rig =
        rig_open(rig_new((Screen){SCREEN_STIMULUS, .question = &(Question){&probe}}));
    g_assert_cmphex(pixel_at(rig, 10, 110), ==, 0xff000000 | COLOUR_ALERT);
    mouse(rig, INPUT_PRESS, 10, 110);
    mouse(rig, INPUT_MOVE, 300, 110);
    g_assert_cmphex(pixel_at(rig, 10, 110), ==, 0);
    g_assert_cmphex(pixel_at(rig, 310, 110), ==, 0xff000000 | COLOUR_ALERT);
    g_assert_cmpfloat(key(rig, KEY_ENTER)->values[0], ==, 300);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/responses/read-back", stored_answers_read_back);
    g_test_add_func("/responses/under-a-stimulus", items_work_under_a_stimulus);
    g_test_add_func("/responses/over-the-scene", a_new_type_draws_over_the_scene);
    return g_test_run();
}
