// From the dynamic transparency and curved camera studies: how many objects of the shown kind are
// there?
#include "scenarios/modifiers/grid.h"
#include "trials/session/strings.h"
#include "trials/tasks/common.h"

static bool set_up(Trial *trial, GError **error) {
    int object = want_random_kind(trial, 2, G_MAXINT, true);
    if (object < 0)
        object = want_random_kind(trial, 1, G_MAXINT, true);
    if (object < 0)
        return fail_input(error, NOWHERE, "it has no targets to count. Make some objects targets.");
    trial_cue_object(trial, object);
    set_up_count(trial);
    return true;
}

const Task count_objects_task = {
    .name = "count-objects",
    .measure = "relative_error",
    .typical_seconds = 90,
    .strings =
        (const Setting[]){
            TASK_STRINGS(
                "count-objects", "Count the objects",
                "The upper left corner will show an object. **Count how many of that kind "
                "there are** in the whole scene.\n\n"
                "- Drag with the mouse to turn.\n"
                "- Move with the arrow keys. Inside a building, you can walk through walls.\n"
                "- Type the number and press `Enter`.",
                "How many objects like the one in the corner are there?"),
            {0}},
    .adjust = grid_free_corner,
    .set_up = set_up,
    .simulate = simulate_count,
};
