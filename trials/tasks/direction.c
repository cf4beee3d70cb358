#include "trials/tasks/direction.h"

#include "scenarios/modifiers/view.h"
#include "scenarios/scene/data_space.h"
#include "scenarios/scene/route.h"
#include "scenarios/scene/selection.h"
#include "trials/tasks/common.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

static const double USUAL_TOLERANCE = 30; // degrees

const Setting direction_settings[] = {
    {"direction.announce", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether the prompt and the landmark's picture show during the walk or ride, or only "
             "after it. Several landmarks are never announced."},
    {"direction.picture", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether a landmark that is an object is shown in the corner."},
    {"direction.least_time", SETTING_NUMBER, "s", 0, 3600, "0",
     .help = "How long the participant must walk before pointing. A ride always runs to its end."},
    {"direction.landmarks", SETTING_INTEGER, NULL, 1, MOST_ANSWER_PARTS, "1",
     .help = "How many landmarks the participant points to after one walk or ride."},
    {"direction.from", SETTING_CHOICE, .initial = "end", .choices = CHOICES("end", "start"),
     .help = "Whether they point from where the way ended, or as if they stood at its start "
             "again, facing as they did then."},
    {0}};

G_STATIC_ASSERT((int)POINTED_YAW < (int)MOST_REPLY_VALUES);

static GArray *unique_targets(const Scene *scene) {
    GArray *found = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GHashTable) counts = count_kinds(scene);
    for (int id = 0; id < scene->object_count; id++) {
        const SceneObject *object = &scene->objects[id];
        if (object->target && object->kind &&
            GPOINTER_TO_INT(g_hash_table_lookup(counts, object->kind)) == 1)
            g_array_append_val(found, id);
    }
    return found;
}

static bool check_found(const Trial *trial, const char *pattern, const GArray *found, guint count,
                        GError **error) {
    if (!*pattern)
        return found->len >= count ||
               fail_input(error, settings_location(trial->settings, "direction.landmarks"),
                          "%u of the targets are the only ones of their kinds, and "
                          "direction.landmarks is %u. Set truth to the landmarks' names, or raise "
                          "walkthrough.landmarks.",
                          found->len, count);
    if (!found->len)
        return selection_refuse(trial->scene, trial->settings, "truth",
                                settings_location(trial->settings, "truth"), pattern, error);
    if (count == 1 && found->len > 1)
        return refuse_value(trial, "truth", error,
                            "fits %u objects. Name one, such as \"%s\", or set direction.landmarks",
                            found->len, trial->scene->objects[g_array_index(found, int, 0)].name);
    return found->len >= count ||
           refuse_value(trial, "truth", error,
                        "fits only %u of the objects. Name %u with | between, or lower "
                        "direction.landmarks",
                        found->len, count);
}

static bool find_objects(Trial *trial, Pointing *pointing, const char *pattern, GError **error) {
    g_autoptr(GArray) found =
        *pattern ? selection_find(trial->scene, pattern) : unique_targets(trial->scene);
    if (!check_found(trial, pattern, found, (guint)pointing->count, error))
        return false;
    if (!settings_boolean(trial->settings, "direction.picture") &&
        (!*pattern || pointing->count > 1))
        return refuse_value(trial, "direction.picture", error,
                            "leaves the landmark unknown. Set truth to a single one, and name it "
                            "in the prompt");
    random_shuffle(&trial->random, found->data, found->len, sizeof(int));
    for (int i = 0; i < pointing->count; i++) {
        int id = g_array_index(found, int, i);
        const SceneObject *object = &trial->scene->objects[id];
        if (object->moves)
            return fail_input(error, NOWHERE, "the landmark %s moves. Set truth to one that stays.",
                              object->name);
        pointing->landmarks[i] = (Landmark){scene_object_centre(object), id};
        trial->wanted[id] = true;
        trial->truth =
            i ? arena_format(trial->arena, "%s|%s", trial->truth, object->name) : object->name;
    }
    return true;
}

static bool find_landmarks(Trial *trial, Pointing *pointing, GError **error) {
    const Scene *scene = trial->scene;
    double numbers[3];
    trial->truth = settings_text(trial->settings, "truth");
    int count = read_numbers(trial->truth, numbers, 3);
    for (int i = 0; i < scene->object_count; i++)
        trial->wanted[i] = false;
    if (count < 2)
        return find_objects(trial, pointing, trial->truth, error);
    pointing->landmarks[0] =
        (Landmark){count == 2 ? XYZ(numbers[0], scene->start.position.y, numbers[1])
                              : scene_from_file(scene, XYZ(numbers[0], numbers[1], numbers[2])),
                   -1};
    return pointing->count == 1 ||
           refuse_value(trial, "truth", error,
                        "is a single point. Name objects, or remove direction.landmarks");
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

double direction_seconds(const Settings *settings) {
    const double usual_way = 40, to_point = 5;
    double way = fmax(usual_way, settings_number(settings, "direction.least_time"));
    double exposure = settings_number(settings, "trial.exposure");
    return (exposure > 0 ? fmin(way, exposure) : way) +
           to_point * settings_integer(settings, "direction.landmarks");
}

// A screen for each landmark. The first one's picture is the trial's, which may show on the way.
static const Screen *dials_for(Trial *trial, const Pointing *pointing) {
    Screen *dials = arena_array(trial->arena, Screen, pointing->count);
    for (int i = pointing->count; i-- > 0;) {
        int object = pointing->landmarks[i].object;
        if (object >= 0 && settings_boolean(trial->settings, "direction.picture"))
            trial_cue_object(trial, object);
        dials[i] = (Screen){SCREEN_RESPONSE,
                            trial->screen.title,
                            settings_text(trial->strings, "direction.controls"),
                            .question = &trial->question,
                            .part = i,
                            .cue = i ? trial->cue : NULL,
                            .next = i + 1 < pointing->count ? &dials[i + 1] : NULL};
    }
    return dials;
}

bool direction_set_up(Trial *trial, GError **error) {
    const Settings *settings = trial->settings;
    const Route *route = scene_route(trial->scene);
    double wait = settings_number(settings, "direction.least_time");
    if (route && trial->scene->navigation == NAVIGATION_RIDE)
        wait = fmax(wait, (route->length - route->origin) / route->speed);
    Pointing *pointing = arena_array(trial->arena, Pointing, 1);
    *pointing = (Pointing){trial->scene, .count = settings_integer(settings, "direction.landmarks"),
                           .from_start = settings_is(settings, "direction.from", "start")};
    if (!check_way(trial, wait, error) || !find_landmarks(trial, pointing, error))
        return false;
    trial->question.details = pointing;
    trial->solution = NULL;
    if (isnan(trial->question.tolerance))
        trial->question.tolerance = USUAL_TOLERANCE;
    Question *ready = arena_array(trial->arena, Question, 1);
    ready->type = response_named(trial->responses, "button");
    trial->screen.next = dials_for(trial, pointing);
    trial->screen.question = ready;
    trial->screen.buttons[0] = settings_text(trial->strings, "direction.ready");
    trial->screen.minimum_time = wait;
    trial->screen.counts_down = trial->scene->navigation == NAVIGATION_WALK;
    trial->screen.watched = true;
    trial->screen.hides_cue =
        pointing->count > 1 || !settings_boolean(settings, "direction.announce");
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
    const Pointing *pointing = question->details;
    return numbers_text(reply->values, pointing->count, 0.01);
}

static Viewpoint standpoint(const Pointing *pointing, const Reply *reply) {
    const double *from = reply->values + POINTED_FROM;
    return pointing->from_start
               ? view_moved(pointing->scene, 0)
               : (Viewpoint){XYZ(from[0], from[1], from[2]), reply->values[POINTED_YAW]};
}

// The measures of one landmark.
static Score score_part(const Pointing *pointing, const Reply *reply, int part) {
    const Landmark *landmark = &pointing->landmarks[part];
    Viewpoint from = standpoint(pointing, reply);
    vec3s way = glms_vec3_sub(landmark->point, from.position);
    Viewpoint facing = {from.position, atan2f(-way.x, -way.z), atan2f(way.y, hypotf(way.x, way.z))};
    double right = remainder(((double)from.yaw - facing.yaw) * 180 / G_PI, 360);
    double error = remainder(reply->values[part] - right, 360);
    SightLines lines = sight_lines(pointing->scene, facing, false);
    SurfacePoint seen = surface_at(pointing->scene, &lines, XY(0.5f, 0.5f));
    Score score = {0};
    score_set(&score, "angular_error", fabs(error));
    score_set(&score, "signed_error", error);
    score_set(&score, "pointed", reply->values[part]);
    score_set(&score, "true_direction", right);
    score_set(&score, "landmark_distance", hypotf(way.x, way.z) * file_unit(pointing->scene));
    score_set(&score, "landmark_hidden",
              seen.distance < 0.99f * glms_vec3_norm(way) &&
                  (seen.object < 0 || seen.object != landmark->object));
    return score;
}

void direction_score(const Question *question, const Reply *reply, const char *truth,
                     Score *score) {
    (void)truth;
    const Pointing *pointing = question->details;
    // The mean of several directions would say nothing.
    const char *const *names =
        pointing->count > 1 ? CHOICES("angular_error", "landmark_distance", "landmark_hidden")
                            : CHOICES("angular_error", "signed_error", "pointed", "true_direction",
                                      "landmark_distance", "landmark_hidden");
    Score parts[MOST_ANSWER_PARTS];
    for (int i = 0; i < pointing->count; i++)
        parts[i] = score_part(pointing, reply, i);
    for (; *names; names++) {
        double sum = 0;
        for (int i = 0; i < pointing->count; i++)
            sum += score_get(&parts[i], *names);
        score_set(score, *names, sum / pointing->count);
    }
    score_set(score, "correct", score_get(score, "angular_error") <= question->tolerance);
}

static void note_parts(Trial *trial, const Pointing *pointing, const Reply *reply) {
    for (int i = 0; i < pointing->count; i++) {
        Score part = score_part(pointing, reply, i);
        for (int j = 0; j < part.count; j++) {
            g_autofree char *column = g_strdup_printf("%s_%d", part.measures[j].name, i + 1);
            trial_note_number(trial, g_intern_string(column),
                              "That measure for one landmark, by its place in truth",
                              part.measures[j].value);
        }
    }
}

const char *direction_remark(Trial *trial, const Reply *reply, const Score *score) {
    const Pointing *pointing = trial->question.details;
    if (pointing->count > 1)
        note_parts(trial, pointing, reply);
    return remark_with(trial,
                       pointing->count > 1                    ? "direction.mean_error"
                       : score_get(score, "signed_error") < 0 ? "direction.too_left"
                                                              : "direction.too_right",
                       "degrees", score_get(score, "angular_error"));
}

// It guesses at a landmark that it never saw.
Reply direction_simulate(const Trial *trial, Observer *observer) {
    const double scatter = 20, to_point = 3;
    const Pointing *pointing = trial->question.details;
    observer_explore(observer, false);
    observer->time = fmax(observer->time, trial->screen.minimum_time);
    if (trial->scene->navigation == NAVIGATION_RIDE)
        observer->viewpoint = trial->scene->ride(trial->scene, observer->time);
    observer->asked = observer->time;
    Reply reply = {0};
    direction_stand(&reply, observer->viewpoint);
    for (int i = 0; i < pointing->count; i++) {
        int object = pointing->landmarks[i].object;
        Score part = score_part(pointing, &reply, i);
        observer_spend(observer, to_point);
        reply.values[i] = remainder(object >= 0 && !observer->noticed[object]
                                        ? random_between(&observer->random, -180, 180)
                                        : score_get(&part, "true_direction") +
                                              scatter * random_normal(&observer->random),
                                    360);
    }
    return reply;
}
