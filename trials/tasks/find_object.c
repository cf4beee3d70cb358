// From the dynamic transparency and curved camera studies: find the one of its kind, then mark it
// on the floor plan.
#include "base/text.h"
#include "scenarios/modifiers/grid.h"
#include "scenarios/scene/floor_plan.h"
#include "trials/session/strings.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/common.h"

#include <math.h>

static vec2s wanted_place(const Trial *trial) {
    vec3s centre = scene_object_centre(&trial->scene->objects[trial->portrait]);
    return (vec2s){{centre.x, centre.z}};
}

static const char *place_text(Trial *trial, vec2s place) {
    return arena_format(trial->arena, "x=%s z=%s", number_text(round(place.x * 1e3) / 1e3).text,
                        number_text(round(place.y * 1e3) / 1e3).text);
}

static bool set_up(Trial *trial, GError **error) {
    if (!scene_floor_plan(trial->scene))
        return fail_input(error, NOWHERE,
                          "it has no floor plan. Use the scenario walkthrough or city.");
    trial->portrait = want_random_kind(trial, 1, 1, true);
    if (trial->portrait < 0)
        return fail_input(error, NOWHERE, "no target is the only one of its kind. Add more kinds.");
    if (trial->scene->objects[trial->portrait].moves)
        return fail_input(error, NOWHERE,
                          "the object to find moves, so it has no place to mark. Make a still "
                          "object the target.");
    trial->screen.response = RESPOND_BUTTON;
    trial->screen.buttons[0] = task_string(trial->task, trial->strings, "found");
    trial->then_map = true;
    trial->truth = place_text(trial, wanted_place(trial));
    return true;
}

// The measure is the distance. `correct` serves feedback, pass marks and staircases.
static Score score(Trial *trial, const Reply *reply) {
    const FloorPlan *plan = scene_floor_plan(trial->scene);
    double distance = glms_vec2_distance(reply->point, wanted_place(trial));
    double share = distance / (plan->high.x - plan->low.x);
    trial->remark =
        arena_take(trial->arena, text_fill(task_string(trial->task, trial->strings, "feedback"),
                                           "percent", number_text(round(100 * share)).text, NULL));
    return (Score){place_text(trial, reply->point),
                   share <= settings_number(trial->settings, "find.tolerance"), NAN, distance};
}

static Reply simulate(const Trial *trial, Observer *observer) {
    observer_explore(observer, true);
    const FloorPlan *plan = scene_floor_plan(trial->scene);
    Reply reply = {0};
    if (!observer->noticed[trial->portrait]) {
        reply.point.x = random_between(&observer->random, plan->low.x, plan->high.x);
        reply.point.y = random_between(&observer->random, plan->low.y, plan->high.y);
        return reply;
    }
    // Distances are misjudged in proportion, and bearings drift with the way walked.
    vec2s place = wanted_place(trial);
    vec2s viewer = {{observer->viewpoint.position.x, observer->viewpoint.position.z}};
    double spread = 0.15 * glms_vec2_distance(place, viewer) +
                    0.2 * sqrt(observer->walked * (plan->high.x - plan->low.x) / 16);
    reply.point.x = place.x + spread * random_normal(&observer->random);
    reply.point.y = place.y + spread * random_normal(&observer->random);
    reply.point.x = CLAMP(reply.point.x, plan->low.x, plan->high.x);
    reply.point.y = CLAMP(reply.point.y, plan->low.y, plan->high.y);
    return reply;
}

const Task find_object_task = {
    .name = "find-object",
    .measure = "error_distance",
    .typical_seconds = 50,
    .settings =
        (const Setting[]){
            {"find.tolerance", SETTING_NUMBER, NULL, 0, 1, "0.15",
             .help = "A mark within this share of the floor plan's width counts as correct."},
            {0}},
    .strings =
        (const Setting[]){
            TASK_STRINGS(
                "find-object", "Find the object",
                "The upper left corner will show an object. There is exactly one like it. "
                "**Find it, and remember where it is.**\n\n"
                "- Drag with the mouse to turn.\n"
                "- Walk with the arrow keys. Inside a building, you can walk through walls.\n"
                "- Press `Enter` once you have found it.\n"
                "- Then mark its place on a floor plan, which shows where you started and "
                "which way you faced.",
                "Find the object shown in the corner."),
            STRING("find-object.found", "Found it", "Ends the search."),
            STRING("find-object.feedback",
                   "Your mark was off by **{percent}%** of the floor plan's width.", "Feedback."),
            {0}},
    .adjust = grid_free_corner,
    .set_up = set_up,
    .score = score,
    .simulate = simulate,
};
