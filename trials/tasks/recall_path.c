// Path memory from the curved ray camera's study: ride a route, then pick it from four maps.
#include "scenarios/definition.h"
#include "scenarios/modifiers/grid.h"
#include "scenarios/scene/floor_plan.h"
#include "scenarios/scene/route_distractors.h"
#include "trials/response/map_details.h"
#include "trials/response/navigator.h"
#include "trials/tasks/common.h"

#include <math.h>

enum {
    PATHS = DISTRACTORS + 1,
    MOST_GLANCES = 120
};

static const char *const options[PATHS + 1] = {"A", "B", "C", "D"};

static const AnswerSetting *answer_setting(const Settings *settings) {
    static const AnswerSetting answers = {"recall.map", options};
    return settings_is(settings, "recall.map", "random") ? &answers : NULL;
}

// The participant only watches, so a bending camera previews the path instead of being steered.
static void adjust(Settings *settings) {
    if (navigator_steers(settings))
        settings_put(settings, "bend.steering", "false");
    if (scenario_chosen(settings)->prefer_ride)
        scenario_chosen(settings)->prefer_ride(settings);
}

static bool check_ride(const Trial *trial, const Route *route, GError **error) {
    double limit = settings_number(trial->settings, "trial.time_limit");
    if (!route || trial->scene->navigation != NAVIGATION_RIDE)
        return fail_input(error, NOWHERE,
                          "it has no ride. Use the scenario city or canyon, or set route.file.");
    if (grid_is_fixed(trial->scene))
        return fail_input(error, NOWHERE,
                          "a grid of fixed views does not show the ride. Set grid.views to 0, or "
                          "grid.own_view to true.");
    if (route->origin > 0)
        return fail_input(error, NOWHERE,
                          "the ride must be the whole route. Set route.start to 0.");
    if (trial->exposure > 0)
        return fail_input(error, NOWHERE,
                          "the scene shows for as long as the ride lasts. Set trial.exposure to 0, "
                          "and use route.duration.");
    if (limit > 0 && limit <= route_duration(route))
        return fail_input(
            error, NOWHERE,
            "the ride takes %.0f s, which leaves no time to answer. Raise trial.time_limit.",
            ceil(route_duration(route)));
    return true;
}

static bool set_up(Trial *trial, GError **error) {
    const Route *route = scene_route(trial->scene);
    if (!check_ride(trial, route, error))
        return false;
    Route **paths = arena_array(trial->arena, Route *, PATHS);
    if (!route_distractors_as_set(route, scene_floor_plan(trial->scene), trial->settings,
                                  &trial->random, paths))
        return fail_input(error, NOWHERE,
                          "its route has too few turns, or too little room, for three others like "
                          "it. Give it more of both.");
    for (int i = 0; i < DISTRACTORS; i++)
        arena_keep(trial->arena, paths[i], (GDestroyNotify)route_free);
    paths[DISTRACTORS] = (Route *)route;
    random_shuffle(&trial->random, paths, PATHS, sizeof(Route *));
    int right = 0;
    while (right < DISTRACTORS && paths[right] != route)
        right++;
    int place = answer_given(trial, "recall.map", right);
    paths[right] = paths[place];
    paths[place] = (Route *)route;
    set_up_choice(trial, options, "abcd", place);
    trial->exposure = trial->screen.minimum_time = route_duration(route);
    trial->screen.text = settings_text(trial->strings, "recall-path.controls");
    MapDetails *maps = arena_array(trial->arena, MapDetails, 1);
    *maps = (MapDetails){scene_floor_plan(trial->scene), trial->scene->start, .paths = paths};
    trial->question.type = response_named(trial->responses, "path");
    trial->question.details = maps;
    return true;
}

// How many pixels the picture has slid to the right. Moving ahead spreads it evenly both ways, so
// only a turn to the left does that.
static int slide_between(const Image *before, const Image *after) {
    int reach = before->width / 16, best = 0;
    int64_t least = INT64_MAX;
    for (int i = 0; i <= 2 * reach; i++) {
        int slide = i % 2 ? (i + 1) / 2 : -i / 2;
        int64_t difference = 0;
        for (int y = 0; y < before->height; y += 4) {
            const uint8_t *first = before->pixels + (size_t)4 * y * before->width;
            const uint8_t *second = after->pixels + (size_t)4 * y * before->width;
            for (int x = before->width / 4; x < 3 * before->width / 4; x++)
                difference += abs(first[4 * x + 1] - second[4 * (x + slide) + 1]);
        }
        if (difference < least) {
            least = difference;
            best = slide;
        }
    }
    return best;
}

static Image *see_at(Observer *observer, double time) {
    const Scene *scene = observer->trial->scene;
    observer->time = time;
    observer->viewpoint = scene->ride(scene, time);
    return observer_picture(observer);
}

// Radians a second to the left, as it looked from two pictures a moment apart.
static double turning_seen(Observer *observer, double time) {
    const double moment = 0.04;
    const Eyes *eyes = observer->eyes;
    g_autoptr(Image) before = see_at(observer, time);
    observer_trace(observer, time);
    g_autoptr(Image) after = see_at(observer, time + moment);
    return slide_between(before, after) / moment / MIN(eyes->width, eyes->height);
}

// Radians to the left over a stretch of a map's path, given as shares of its length.
static double turning_mapped(const Route *path, double from, double to) {
    vec3s before = route_direction(path, (float)(from * path->length));
    vec3s after = route_direction(path, (float)(to * path->length));
    return glms_vec3_cross(before, after).y;
}

// It remembers, with lapses, which way the picture slid when, and takes the map that agrees best.
static Reply simulate(const Trial *trial, Observer *observer) {
    const double between_glances = 1, remembered = 0.75, to_read_a_map = 1.2;
    const MapDetails *maps = trial->question.details;
    double agreement[PATHS] = {0};
    int glances = CLAMP((int)(trial->exposure / between_glances), 16, MOST_GLANCES), best = 0;
    for (int glance = 0; glance < glances; glance++) {
        double from = (double)glance / glances, to = (glance + 1.0) / glances;
        if (!random_chance(&observer->random, remembered))
            continue;
        double seen = turning_seen(observer, trial->exposure * (from + to) / 2);
        seen += 0.3 * random_normal(&observer->random);
        for (int path = 0; path < PATHS; path++)
            agreement[path] += seen * turning_mapped(maps->paths[path], from, to);
    }
    for (int path = 1; path < PATHS; path++)
        best = agreement[path] > agreement[best] ? path : best;
    observer->time = trial->exposure;
    observer_spend(observer, PATHS * to_read_a_map);
    return reply_choosing(best);
}

const Task recall_path_task = {
    .name = "recall-path",
    .measure = "correct",
    .typical_seconds = 35,
    .settings =
        (const Setting[]){
            {"recall.map", SETTING_CHOICE, .initial = "random",
             .choices = CHOICES("random", "A", "B", "C", "D"),
             .help = "Which of recall-path's maps shows the route. See trial.answers."},
            {0}},
    .strings =
        (const Setting[]){
            TASK_STRINGS(
                "recall-path", "Remember the way",
                "You will be carried along a route. **Remember where it turns, and which way.**\n\n"
                "- When the ride ends, four maps appear. On each, you start at the arrow and face "
                "the way that it points.\n"
                "- Click the map that shows your route, or press its letter.",
                "Remember the way, then pick its map."),
            STRING("recall-path.controls", "Click a map, or press its letter.",
                   "Below the prompt."),
            {0}},
    .adjust = adjust,
    .answer_setting = answer_setting,
    .set_up = set_up,
    .simulate = simulate,
};
