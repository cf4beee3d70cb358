// A click on the stimulus; a drag navigates instead.
#include "base/settings/capabilities.h"
#include "harness/run/presentation.h"
#include "harness/screens/state.h"
#include "scenarios/composition.h"
#include "scenarios/image/raster.h"
#include "scenarios/scene/data_space.h"
#include "scenarios/surface/surface.h"
#include "trials/protocol/question_source.h"
#include "trials/tasks/in_scene.h"
#include "trials/tasks/places.h"

#include <math.h>

#define USUAL_TOLERANCE 0.02 // of the stimulus's longest side

static bool clicks_scene(const Form *form, const Input *input, Reply *reply) {
    Canvas canvas = canvas_unmirrored(&form->canvas);
    vec2s at = form->pressed_at;
    if (input->kind != INPUT_RELEASE || !form->pressed || !form->may_click ||
        !rectangle_contains(canvas_pixels(&canvas, scene_area(&canvas)), at.x, at.y) ||
        rectangle_contains(canvas_pixels(&canvas, cue_frame(form)), at.x, at.y))
        return false;
    reply->point = at;
    return true;
}

static void find_object(Presentation *presentation, const Trace *trace, Reply *reply) {
    reply->object = presentation_pick(presentation, trace, reply->point);
}

// For built-in tasks. The question's details are the Scene, and its truth is a kind of object.

static const SceneObject *clicked(const Scene *scene, const Reply *reply) {
    return reply->object < 0 ? NULL : &scene->objects[reply->object];
}

static char *store_kind(const Question *question, const Reply *reply) {
    const SceneObject *object = clicked(question->details, reply);
    return g_strdup(!object ? "nothing" : object->kind ? object->kind : object->name);
}

static void score_kind(const Question *question, const Reply *reply, const char *truth,
                       Score *score) {
    const SceneObject *object = clicked(question->details, reply);
    score_set(score, "correct", object && g_strcmp0(object->kind, truth) == 0);
}

const ResponseType object_response = {
    "object",
    .widget = &(const Widget){.answers_at_once = clicks_scene, .resolve = find_object},
    .store = store_kind,
    .score = score_kind,
};

// For declared tasks. The reply's values are a point of the world, or the middle of a picture's
// pixel. Its number is 1 if the click met something there; else the point is only where the line of
// sight passes the truth, or NaN.

typedef struct {
    const Scene *scene;
    const Raster *raster; // or NULL
    bool straight;        // a pixel has one straight line of sight
    bool has_truth;
    NamedPlace truth;
    DataSpace space;
    double side, unit; // the stimulus's longest side, and what coordinates are rounded to
} ClickDetails;

static Reply reply_at(vec3s point, int object, bool met) {
    return (Reply){.number = met, .object = object, .values = {point.x, point.y, point.z}};
}

static vec3s point_of(const Reply *reply) {
    return XYZ(reply->values[0], reply->values[1], reply->values[2]);
}

// In the coordinates of the stimulus's file.
static double distance_between(const ClickDetails *details, vec3s a, vec3s b) {
    double from[3], to[3];
    data_from_world(&details->space, a, from);
    data_from_world(&details->space, b, to);
    return hypot(hypot(to[0] - from[0], to[1] - from[1]), to[2] - from[2]);
}

static double rounded(double number, double unit) {
    g_autofree char *text = isfinite(number) ? numbers_text(&number, 1, unit) : NULL;
    return text ? g_ascii_strtod(text, NULL) : NAN;
}

// A click beside a picture is no answer.
static bool clicks_place(const Form *form, const Input *input, Reply *reply) {
    const ClickDetails *details = form->question->details;
    bool clicks = clicks_scene(form, input, reply);
    if (!clicks || !details || !details->raster)
        return clicks;
    const Raster *raster = details->raster;
    const Canvas *canvas = &form->canvas;
    RasterPlacement placement =
        raster_place(raster, canvas->width, form_scene_height(canvas->width, canvas->height));
    vec2s pixel = raster_from_place(
        raster, placement, XY(floorf(reply->point.x) + 0.5f, floorf(reply->point.y) + 0.5f));
    if (pixel.x < 0 || pixel.y < 0 || pixel.x >= raster->width || pixel.y >= raster->height)
        return false;
    *reply = reply_at(XYZ(floorf(pixel.x) + 0.5f, floorf(pixel.y) + 0.5f, 0), -1, true);
    return true;
}

// Where two known points show gives the scale and the shift, whatever the display does to the view.
static bool find_place(Compositor *compositor, const Frame *frame, const Scene *scene,
                       const SightLines *lines, vec2s pixel, vec2s *place) {
    float depth = glms_vec3_norm(box_size(scene->bounds)) / 2;
    vec3s ahead = glms_vec3_add(lines->eye, glms_vec3_scale(lines->forward, depth));
    float step = sight_side_at(lines, ahead) / 8;
    vec3s aside =
        glms_vec3_add(ahead, glms_vec3_scale(glms_vec3_sub(lines->right, lines->up), step));
    vec2s middle, corner;
    if (!compositor_project(compositor, frame, ahead, &middle) ||
        !compositor_project(compositor, frame, aside, &corner))
        return false;
    vec2s steps = glms_vec2_div(glms_vec2_sub(pixel, middle), glms_vec2_sub(corner, middle));
    *place = glms_vec2_adds(glms_vec2_divs(steps, 8), 0.5f);
    return true;
}

static void find_point(Presentation *presentation, const Trace *trace, Reply *reply) {
    const ClickDetails *details = presentation->trial->question.details;
    if (details->raster)
        return;
    vec2s pixel = XY(floorf(reply->point.x) + 0.5f, floorf(reply->point.y) + 0.5f), place;
    int object = presentation_pick(presentation, trace, reply->point);
    Scene *scene = presentation->trial->scene;
    Frame frame = presentation_frame_at_press(presentation, trace);
    scene_set_time(scene, frame.time);
    SightLines lines = sight_lines(scene, frame.viewpoint, scene->view.parallel);
    *reply = reply_at(XYZ(NAN, NAN, NAN), object, false);
    if (!details->straight ||
        !find_place(presentation->compositor, &frame, scene, &lines, pixel, &place))
        return;
    vec3s across = glms_vec3_sub(glms_vec3_scale(lines.right, 2 * place.x - 1),
                                 glms_vec3_scale(lines.up, 2 * place.y - 1));
    vec3s origin = glms_vec3_add(lines.eye, glms_vec3_scale(across, lines.half_width));
    vec3s direction = glms_vec3_normalize(glms_vec3_add(
        lines.forward, glms_vec3_scale(across, lines.half_width > 0 ? 0 : lines.slope)));
    // The object that was picked may show through others.
    float distance =
        object < 0 ? INFINITY : scene_object_hit(&scene->objects[object], origin, direction);
    if (isfinite(distance)) {
        *reply =
            reply_at(glms_vec3_add(origin, glms_vec3_scale(direction, distance)), object, true);
        return;
    }
    SurfacePoint surface = surface_at(scene, &lines, place);
    float along = glms_vec3_dot(glms_vec3_sub(details->truth.point, origin), direction);
    if (isfinite(surface.distance))
        *reply = reply_at(surface.point, object, true);
    else if (details->has_truth)
        *reply = reply_at(glms_vec3_add(origin, glms_vec3_scale(direction, fmaxf(along, 0))),
                          object, false);
}

// An answer is of the truth's kind: an object's name, or else a point.
static char *store_place(const Question *question, const Reply *reply) {
    const ClickDetails *details = question->details;
    const SceneObject *object = clicked(details->scene, reply);
    bool wants_point = details->has_truth && details->truth.object < 0;
    if (object && !wants_point)
        return g_strdup(object->name);
    if (!reply->number || (details->has_truth && !wants_point))
        return g_strdup("nothing");
    double point[3];
    data_from_world(&details->space, point_of(reply), point);
    return numbers_text(point, details->raster ? 2 : 3, details->unit);
}

// To the nearest of the objects that the truth names.
static double distance_to_objects(const ClickDetails *details, const char *name, vec3s point) {
    double nearest = NAN;
    for (int i = 0; i < details->scene->object_count; i++) {
        const SceneObject *object = &details->scene->objects[i];
        if (object_is_called(object, name))
            nearest = fmin(nearest, distance_between(details, point, scene_object_centre(object)));
    }
    return nearest;
}

static void score_place(const Question *question, const Reply *reply, const char *truth,
                        Score *score) {
    const ClickDetails *details = question->details;
    vec3s point = point_of(reply);
    double place[3];
    data_from_world(&details->space, point, place);
    static const char *const names[] = {"click_x", "click_y", "click_z"};
    for (int axis = 0; reply->number && axis < (details->raster ? 2 : 3); axis++)
        score_set(score, names[axis], rounded(place[axis], details->unit));
    if (!truth)
        return;
    const SceneObject *object = clicked(details->scene, reply);
    bool named = details->truth.object >= 0,
         hit = named && object && object_is_called(object, truth);
    double distance = hit     ? 0
                      : named ? distance_to_objects(details, truth, point)
                              : distance_between(details, point, details->truth.point);
    distance = rounded(distance, details->unit);
    score_set(score, "correct", hit || distance <= question->tolerance);
    score_set(score, "error_distance", distance);
}

static Reply parse_place(const Question *question, const char *answer) {
    const ClickDetails *details = question->details;
    NamedPlace place;
    place_read(details->scene, answer, NOWHERE, &place, NULL);
    return reply_at(place.point, place.object, true);
}

static Reply guess_place(const Question *question, Random *random) {
    const ClickDetails *details = question->details;
    const Scene *scene = details->scene;
    if (details->raster) {
        int x = random_below(random, details->raster->width);
        return reply_at(XYZ(x + 0.5f, random_below(random, details->raster->height) + 0.5f, 0), -1,
                        true);
    }
    int object = random_below(random, scene->object_count + 1) - 1;
    if (object >= 0)
        return reply_at(scene_object_centre(&scene->objects[object]), object, true);
    vec3s point;
    for (int axis = 0; axis < 3; axis++)
        point.raw[axis] = (float)random_between(random, scene->bounds.low.raw[axis],
                                                scene->bounds.high.raw[axis]);
    return reply_at(point, -1, !scene->object_count);
}

static bool read_click(const QuestionSource *source, Question *question, GError **error) {
    if (!settings_given(source->values, "tolerance"))
        question->tolerance = NAN; // it depends on the stimulus
    return refuse_key(source->map, "optional", question->type, error);
}

static void measure_stimulus(ClickDetails *details) {
    const Raster *raster = details->raster;
    double low[3], high[3];
    details->space =
        raster ? (DataSpace){{-0.5, -0.5, 0}, {1, 1, 1}} : scene_lab_space(details->scene);
    data_from_world(&details->space, details->scene->bounds.low, low);
    data_from_world(&details->space, details->scene->bounds.high, high);
    for (int axis = 0; axis < 3; axis++)
        details->side = fmax(details->side, fabs(high[axis] - low[axis]));
    if (raster)
        details->side = MAX(raster->width, raster->height);
    details->unit = raster ? 1e-3 : pow(10, floor(log10(fmax(details->side, 1e-30))) - 5);
}

static bool set_up_click(Trial *trial, GError **error) {
    const Scene *scene = trial->scene;
    Location where = settings_location(trial->settings, "truth");
    ClickDetails *details = arena_array(trial->arena, ClickDetails, 1);
    *details = (ClickDetails){scene, scene_raster(scene),
                              !scene->pane_count &&
                                  !settings_capable(trial->settings, "camera", BENDS_RAYS),
                              trial->truth != NULL};
    measure_stimulus(details);
    trial->question.details = details;
    if (composition_count(scene))
        return fail_input(error, trial->task->declared->map->where,
                          "a click needs one stimulus. To pick among panes, use `response: pane`.");
    if (trial->truth && !place_read(scene, trial->truth, where, &details->truth, error))
        return false;
    bool point = trial->truth && details->truth.object < 0;
    if (point && !details->straight && !details->raster)
        return fail_input(
            error, where,
            "a click is traced to a point along one straight line of sight. Set camera "
            "to pinhole and grid.views to 0, or name an object as the truth.");
    if (isnan(trial->question.tolerance))
        trial->question.tolerance = point ? USUAL_TOLERANCE * details->side : 0;
    for (int i = 0; trial->truth && i < scene->object_count; i++)
        trial->wanted[i] = !point && object_is_called(&scene->objects[i], trial->truth);
    if (point) // coordinates would tell a participant nothing
        trial->solution = NULL;
    return true;
}

const ResponseType click_response = {
    "click",
    .typical_seconds = 4,
    .measures_anyway = true,
    .measures =
        (const Measurement[]){
            {"correct", .reported = true},
            {"error_distance", .reported = true},
            {"click_x", NULL,
             "Where the click fell: a picture's pixel from the left, or x in the scene's file"},
            {"click_y", NULL,
             "Where the click fell: a picture's pixel from the top, or y in the scene's file"},
            {"click_z", NULL, "Where the click fell: z in the scene's file"},
            {0}},
    .read = read_click,
    .widget = &(const Widget){.answers_at_once = clicks_place, .resolve = find_point},
    .store = store_place,
    .parse = parse_place,
    .score = score_place,
    .guess = guess_place,
    .set_up = set_up_click,
};
