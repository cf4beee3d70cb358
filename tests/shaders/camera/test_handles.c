// The overhead pane's handles, and the settings that it saves.
#include "harness/view/handles.h"
#include "tests/shaders/camera/paper.h"
#include "tests/shaders/rig.h"

static Editor random_editor(Random *random) {
    Editor editor = {random_turns(random, 2),
                     .heading = heading_of((Viewpoint){XYZ(1, 2, 3), 0.7f, -0.3f}, false),
                     .optics = {1, 0.1f, 500}, .arm = 6};
    editor.chosen = random_below(random, 2);
    return editor;
}

// Change what a handle stands for, and dragging the handle to its new place must make that change.
static void test_handles_go_where_they_are_dragged(void) {
    Random random = random_stream(1, "handles");
    for (int round = 0; round < 120; round++) {
        Editor editor = random_editor(&random), wanted = editor;
        Handle handle = round % HANDLE_COUNT;
        Turn *turn = &wanted.turns.turns[editor.chosen];
        if (handle == HANDLE_VIEWPOINT) {
            turn->angle = -0.8f * turn->angle;
            turn->setback = 1.3f;
        }
        turn->distance += handle == HANDLE_CORNER ? 3 : 0;
        turn->transition += handle == HANDLE_START || handle == HANDLE_END ? 2 : 0;
        turn->tilt = handle == HANDLE_TILT ? 0.3f : turn->tilt;
        turn->fan = handle == HANDLE_FAN ? 0.6f : turn->fan;
        vec3s goals[HANDLE_COUNT], places[HANDLE_COUNT];
        editor_handles(&wanted, goals);
        editor_drag(&editor, handle, goals[handle]);
        editor_handles(&editor, places);
        for (int k = 0; k < HANDLE_COUNT; k++)
            g_assert_cmpfloat(glms_vec3_distance(places[k], goals[k]), <, 0.02);
    }
}

static void test_any_edit_can_be_saved(void) {
    Random random = random_stream(2, "edits");
    Editor editor = random_editor(&random);
    g_autoptr(Settings) settings = rig_settings("");
    for (int round = 0; round < 400; round++) {
        int action = random_below(&random, HANDLE_COUNT + 3);
        editor.chosen = random_below(&random, editor.turns.count);
        if (action < HANDLE_COUNT)
            editor_drag(&editor, action,
                        random_point(&random, (Box){XYZ(-80, -80, -80), XYZ(80, 80, 80)}));
        else if (action == HANDLE_COUNT)
            editor_roll_turn(&editor);
        else
            (action % 2 ? editor_add_turn : editor_remove_turn)(&editor);
        g_autofree char *text = turns_text(&editor.turns);
        settings_put(settings, "bend.turns", text);
        Turns turns;
        g_autoptr(GError) error = NULL;
        turns_read(settings, &turns, &error);
        g_assert_no_error(error);
        g_autofree char *again = turns_text(&turns);
        g_assert_cmpstr(again, ==, text);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/handles/dragging", test_handles_go_where_they_are_dragged);
    g_test_add_func("/handles/saving", test_any_edit_can_be_saved);
    return rig_run();
}
