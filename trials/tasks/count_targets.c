// T1 of the dynamic transparency study: how many red objects are there?
#include "trials/session/strings.h"
#include "trials/tasks/common.h"

static bool set_up(Trial *trial, GError **error) {
    const Scene *scene = trial->scene;
    int count = 0;
    for (int i = 0; i < scene->object_count; i++) {
        vec3s colour = scene->objects[i].colour;
        trial->wanted[i] = colour.r > 0.8f && colour.g < 0.2f && colour.b < 0.2f;
        count += trial->wanted[i] && scene->objects[i].target;
    }
    set_up_count(trial);
    return count > 0 || fail_input(error, NOWHERE,
                                   "it has no red targets. Choose other `tasks`, such as "
                                   "count-objects or pick-target.");
}

const Task count_targets_task = {
    .name = "count-targets",
    .measure = "relative_error",
    .typical_seconds = 48,
    .strings =
        (const Setting[]){
            TASK_STRINGS("count-targets", "Count the red objects",
                         "You will see a cloud of objects. **Count the red ones.** Some may lie "
                         "behind others.\n\n"
                         "- Drag with the mouse to turn the scene.\n"
                         "- Type the number and press `Enter`.",
                         "How many red objects are there?"),
            {0}},
    .set_up = set_up,
    .simulate = simulate_count,
};
