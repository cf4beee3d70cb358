// From the dynamic transparency and curved camera studies: find the one of its kind, then mark it
// on the floor plan.
#include "scenarios/modifiers/grid.h"
#include "scenarios/scene/floor_plan.h"
#include "trials/response/map_details.h"
#include "trials/tasks/common.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

// The stimulus only ends the search. The trial's question comes after it, on the map.
static void ask_on_map(Trial *trial, vec3s place) {
    const Settings *strings = trial->strings;
    MapDetails *map = arena_array(trial->arena, MapDetails, 1);
    *map = (MapDetails){scene_floor_plan(trial->scene), trial->scene->start, XY(place.x, place.z)};
    trial_ask(trial, "map",
              (Question){.tolerance = settings_number(trial->settings, "find.tolerance"),
                         .details = map});
    trial->truth =
        arena_take(trial->arena,
                   trial->question.type->store(&trial->question, &(Reply){.point = map->target}));
    Question *found = arena_array(trial->arena, Question, 1);
    found->type = response_named(trial->responses, "button");
    Screen *next = arena_array(trial->arena, Screen, 1);
    *next =
        (Screen){SCREEN_RESPONSE, settings_text(strings, "map.prompt"),
                 settings_text(strings, "map.controls"),
                 .buttons = {settings_text(strings, "map.confirm")}, .question = &trial->question};
    trial->screen.question = found;
    trial->screen.buttons[0] = settings_text(strings, "find-object.found");
    trial->screen.next = next;
}

static bool set_up(Trial *trial, GError **error) {
    if (!scene_floor_plan(trial->scene))
        return fail_input(error, NOWHERE,
                          "it has no floor plan. Use the scenario walkthrough or city.");
    int object = want_random_kind(trial, 1, 1, true);
    if (object < 0)
        return fail_input(error, NOWHERE, "no target is the only one of its kind. Add more kinds.");
    if (trial->scene->objects[object].moves)
        return fail_input(error, NOWHERE,
                          "the object to find moves, so it has no place to mark. Make a still "
                          "object the target.");
    trial_cue_object(trial, object);
    ask_on_map(trial, scene_object_centre(&trial->scene->objects[object]));
    return true;
}

static void remark_on_distance(Trial *trial, const Reply *reply, Score *score) {
    (void)reply;
    const FloorPlan *plan = scene_floor_plan(trial->scene);
    double share = score_get(score, "error_distance") / (plan->high.x - plan->low.x);
    trial->remark = remark_with(trial, "find-object.feedback", "percent", 100 * share);
}

static Reply simulate(const Trial *trial, Observer *observer) {
    observer_explore(observer, true);
    const FloorPlan *plan = scene_floor_plan(trial->scene);
    Reply reply = {0};
    if (!observer->found) {
        reply.point.x = random_between(&observer->random, plan->low.x, plan->high.x);
        reply.point.y = random_between(&observer->random, plan->low.y, plan->high.y);
        return reply;
    }
    // Distances are misjudged in proportion, and bearings drift with the way walked.
    vec2s place = ((const MapDetails *)trial->question.details)->target;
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
    .score = remark_on_distance,
    .simulate = simulate,
};
