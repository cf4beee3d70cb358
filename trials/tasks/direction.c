#include "trials/tasks/direction.h"

#include "scenarios/scene/data_space.h"
#include "scenarios/scene/route.h"
#include "scenarios/scene/selection.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/common.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

static const double USUAL_TOLERANCE = 30; // degrees

const Setting direction_settings[] = {
    {"direction.announce", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether the prompt and the landmark's picture show during the walk or ride, or only "
             "after it."},
    {"direction.picture", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether a landmark that is an object is shown in the corner."},
    {"direction.least_time", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "How long the participant must walk before pointing. A ride always runs to its end."},
    {0}};

typedef struct {
    const Scene *scene;
    vec3s point;
    int object; // or -1
} Landmark;

static bool find_object(Trial *trial, const char *name, int *object, GError **error) {
    if (!*name) {
        *object = want_random_kind(trial, 1, 1, true);
        return *object >= 0 || fail_input(error, NOWHERE,
                                          "no target is the only one of its kind. Set truth to a "
                                          "landmark's name, or to a point.");
    }
    g_autoptr(GArray) found = selection_find(trial->scene, name);
    if (!found->len)
        return selection_refuse(trial->scene, trial->settings, "truth",
                                settings_location(trial->settings, "truth"), name, error);
    *object = g_array_index(found, int, 0);
    return found->len == 1 ||
           refuse_value(trial, "truth", error, "fits %u objects. Name one, such as \"%s\"",
                        found->len, trial->scene->objects[*object].name);
}

static bool find_landmark(Trial *trial, Landmark *landmark, GError **error) {
    const char *truth = settings_text(trial->settings, "truth");
    double numbers[3];
    int count = read_numbers(truth, numbers, 3);
    *landmark = (Landmark){trial->scene, .object = -1};
    trial->truth = truth;
    for (int i = 0; i < trial->scene->object_count; i++)
        trial->wanted[i] = false;
    if (count == 2)
        landmark->point = XYZ(numbers[0], trial->scene->start.position.y, numbers[1]);
    if (count == 3)
        landmark->point = scene_from_file(trial->scene, XYZ(numbers[0], numbers[1], numbers[2]));
    if (count >= 2)
        return true;
    if (!find_object(trial, truth, &landmark->object, error))
        return false;
    const SceneObject *object = &trial->scene->objects[landmark->object];
    landmark->point = scene_object_centre(object);
    trial->truth = object->name;
    trial->wanted[landmark->object] = true;
    bool pictured = settings_boolean(trial->settings, "direction.picture");
    if (pictured)
        trial_cue_object(trial, landmark->object);
    else if (!*truth)
        return refuse_value(trial, "direction.picture", error,
                            "leaves the landmark unknown. Set truth, and name it in the prompt");
    return !object->moves ||
           fail_input(error, NOWHERE, "the landmark %s moves. Set truth to one that stays.",
                      object->name);
}

static bool check_way(const Trial *trial, double wait, GError **error) {
    if (trial->scene->navigation == NAVIGATION_ORBIT)
        return fail_input(error, NOWHERE,
                          "there is no walk or ride to point after. Use the scenario walkthrough, "
                          "city or canyon, or set route.file.");
    if (trial->scene->pane_count)
        return fail_input(error, NOWHERE,
                          "straight ahead has a meaning in one view only. Set grid.views to 0.");
    return trial->exposure == 0 || trial->exposure >= wait ||
           refuse_value(trial, "trial.exposure", error,
                        "would cut short a way of %.0f s. Raise it, or remove it", ceil(wait));
}

bool direction_set_up(Trial *trial, GError **error) {
    const Route *route = scene_route(trial->scene);
    double wait = settings_number(trial->settings, "direction.least_time");
    if (route && trial->scene->navigation == NAVIGATION_RIDE)
        wait = fmax(wait, (route->length - route->origin) / route->speed);
    Landmark *landmark = arena_array(trial->arena, Landmark, 1);
    if (!check_way(trial, wait, error) || !find_landmark(trial, landmark, error))
        return false;
    trial->question.details = landmark;
    trial->solution = NULL;
    if (isnan(trial->question.tolerance))
        trial->question.tolerance = USUAL_TOLERANCE;
    Screen *dial = arena_array(trial->arena, Screen, 1);
    *dial =
        (Screen){SCREEN_RESPONSE, trial->screen.title,
                 settings_text(trial->strings, "direction.controls"), .question = &trial->question};
    Question *ready = arena_array(trial->arena, Question, 1);
    ready->type = response_named(trial->responses, "button");
    trial->screen.question = ready;
    trial->screen.buttons[0] = settings_text(trial->strings, "direction.ready");
    trial->screen.minimum_time = wait;
    trial->screen.next = dial;
    trial->screen.watched = true;
    trial->screen.hides_cue = !settings_boolean(trial->settings, "direction.announce");
    if (trial->screen.hides_cue)
        trial->screen.title = settings_text(trial->strings, "direction.walk");
    return true;
}

void direction_stand(Reply *reply, Viewpoint viewpoint) {
    for (int i = 0; i < 3; i++)
        reply->values[POINTED_FROM + i] = viewpoint.position.raw[i];
    reply->values[POINTED_YAW] = viewpoint.yaw;
}

char *direction_store(const Question *question, const Reply *reply) {
    (void)question;
    return numbers_text(&reply->values[POINTED_ANGLE], 1, 0.01);
}

// From where they stood, straight at the landmark.
static Viewpoint facing(const Landmark *landmark, const Reply *reply) {
    const double *from = reply->values + POINTED_FROM;
    vec3s eye = XYZ(from[0], from[1], from[2]), way = glms_vec3_sub(landmark->point, eye);
    return (Viewpoint){eye, atan2f(-way.x, -way.z), atan2f(way.y, hypotf(way.x, way.z))};
}

static double true_angle(const Landmark *landmark, const Reply *reply) {
    return remainder((reply->values[POINTED_YAW] - facing(landmark, reply).yaw) * 180 / G_PI, 360);
}

void direction_score(const Question *question, const Reply *reply, const char *truth,
                     Score *score) {
    (void)truth;
    const Landmark *landmark = question->details;
    double right = true_angle(landmark, reply);
    double error = remainder(reply->values[POINTED_ANGLE] - right, 360);
    SightLines lines = sight_lines(landmark->scene, facing(landmark, reply), false);
    SurfacePoint seen = surface_at(landmark->scene, &lines, XY(0.5f, 0.5f));
    vec3s way = glms_vec3_sub(landmark->point, lines.eye);
    score_set(score, "angular_error", fabs(error));
    score_set(score, "correct", fabs(error) <= question->tolerance);
    score_set(score, "signed_error", error);
    score_set(score, "pointed", reply->values[POINTED_ANGLE]);
    score_set(score, "true_direction", right);
    score_set(score, "landmark_distance", hypotf(way.x, way.z) * file_unit(landmark->scene));
    score_set(score, "landmark_hidden",
              seen.distance < 0.99f * glms_vec3_norm(way) &&
                  (seen.object < 0 || seen.object != landmark->object));
}

const char *direction_remark(Trial *trial, const Reply *reply, const Score *score) {
    (void)reply;
    double error = score_get(score, "signed_error");
    return remark_with(trial, error < 0 ? "direction.too_left" : "direction.too_right", "degrees",
                       fabs(error));
}

// It guesses at a landmark that it never saw.
Reply direction_simulate(const Trial *trial, Observer *observer) {
    const double scatter = 20, to_point = 3;
    const Landmark *landmark = trial->question.details;
    observer_explore(observer, false);
    observer->time = fmax(observer->time, trial->screen.minimum_time);
    if (trial->scene->navigation == NAVIGATION_RIDE)
        observer->viewpoint = trial->scene->ride(trial->scene, observer->time);
    observer->asked = observer->time;
    observer_spend(observer, to_point);
    Reply reply = {0};
    direction_stand(&reply, observer->viewpoint);
    double angle = landmark->object >= 0 && !observer->noticed[landmark->object]
                       ? random_between(&observer->random, -180, 180)
                       : true_angle(landmark, &reply) + scatter * random_normal(&observer->random);
    reply.values[POINTED_ANGLE] = remainder(angle, 360);
    return reply;
}
