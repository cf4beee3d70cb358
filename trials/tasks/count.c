// From the dynamic transparency and curved camera studies: how many red objects are there, and how
// many of the kind shown?
#include "scenarios/modifiers/grid.h"
#include "trials/tasks/common.h"

enum {
    LARGEST_COUNT = 99999
};

// Asks how many of the wanted objects there are.
static void set_up_count(Trial *trial) {
    trial_ask(trial, "number", (Question){.maximum = LARGEST_COUNT, .step = 1});
    int count = 0;
    for (int i = 0; i < trial->scene->object_count; i++)
        count += trial->wanted[i];
    trial->truth = trial->solution = arena_format(trial->arena, "%d", count);
}

static Reply simulate(const Trial *trial, Observer *observer) {
    const double slip = 0.015; // of losing count at each object
    observer_explore(observer, false);
    int count = 0;
    for (int i = 0; i < trial->scene->object_count; i++) {
        if (!trial->wanted[i] || !observer->noticed[i])
            continue;
        count++;
        if (random_chance(&observer->random, slip))
            count += random_chance(&observer->random, 0.5) ? 1 : -1;
    }
    return (Reply){.number = count};
}

static bool set_up_targets(Trial *trial, GError **error) {
    const Scene *scene = trial->scene;
    int count = 0;
    for (int i = 0; i < scene->object_count; i++) {
        vec3s colour = scene->objects[i].colour;
        trial->wanted[i] = colour.x > 0.8f && colour.y < 0.2f && colour.z < 0.2f;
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
    .set_up = set_up_targets,
    .simulate = simulate,
};

static bool set_up_objects(Trial *trial, GError **error) {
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
    .set_up = set_up_objects,
    .simulate = simulate,
};
