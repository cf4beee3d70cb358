// The static depth test: in a still view, which of two marked objects is nearer?
// inside_or_front.c and depth_points.c have its other forms.
#include "trials/tasks/common.h"
#include "trials/tasks/depth_points.h"
#include "trials/tasks/depth_view.h"

#include <math.h>

enum {
    MOST_CANDIDATES = 48,
    POINTS_TRIED = 12,
    RING_RAYS = 6,
    VIEWS_COMPARED_WALKING = 6
};

// The radius of the room about a mark, in shares of the picture's shorter side.
static const float MARK_ROOM = 0.005f;

static const char *const labels[] = {"A", "B", NULL};

typedef struct {
    int object;
    vec3s point; // on its surface, where the mark points
    // "Nearer" can mean the marked point or the middle, from the eye or along the view.
    float distances[3];
} Candidate;

typedef struct {
    Candidate near, far;
    Viewpoint viewpoint;
    float misfit; // from the wanted difference
} DepthPair;

static bool eligible(const SceneObject *object, bool targets_only) {
    return object->kind && (object->target || !targets_only);
}

// The distance at which a ray meets the object, if no other eligible one is before it; or INFINITY.
static float hit_first(const Scene *scene, int object, bool targets_only, vec3s eye,
                       vec3s direction) {
    float distance = scene_object_hit(&scene->objects[object], eye, direction);
    for (int i = 0; isfinite(distance) && i < scene->object_count; i++)
        if (i != object && eligible(&scene->objects[i], targets_only) &&
            scene_object_hit(&scene->objects[i], eye, direction) <= distance)
            return INFINITY;
    return distance;
}

static bool fills_ring(const Scene *scene, int object, bool targets_only, vec3s eye,
                       vec3s direction) {
    mat4s about = placement_along(ORIGIN, direction);
    float slope = MARK_ROOM * 2 * tanf(scene->optics.field_of_view / 2);
    for (int i = 0; i < RING_RAYS; i++) {
        vec2s side = glms_vec2_scale(circle_point((double)i / RING_RAYS), slope);
        vec3s ray = direction_of(place_point(about, XYZ(side.x, 1, side.y)));
        if (isinf(hit_first(scene, object, targets_only, eye, ray)))
            return false;
    }
    return true;
}

// Looks for a point with some room about it that no other eligible object covers, so that the mark
// is unambiguous.
static bool find_point(Trial *trial, Viewpoint viewpoint, bool targets_only, Candidate *candidate) {
    const Scene *scene = trial->scene;
    const SceneObject *object = &scene->objects[candidate->object];
    vec3s centre = scene_object_centre(object), eye = viewpoint.position;
    if (!depth_well_in_view(scene, viewpoint, centre) ||
        !depth_large_enough(scene, viewpoint, object))
        return false;
    for (int attempt = 0; attempt < POINTS_TRIED; attempt++) {
        int vertex = random_below(&trial->random, object->mesh->vertex_count);
        vec3s corner =
            glms_mat4_mulv3(object->transform, object->mesh->vertices[vertex].position, 1);
        vec3s aim = glms_vec3_lerp(centre, corner, 0.9f * attempt / POINTS_TRIED);
        vec3s direction = glms_vec3_normalize(glms_vec3_sub(aim, eye));
        float distance = hit_first(scene, candidate->object, targets_only, eye, direction);
        if (isfinite(distance) && depth_well_in_view(scene, viewpoint, aim) &&
            fills_ring(scene, candidate->object, targets_only, eye, direction)) {
            *candidate = (Candidate){
                candidate->object,
                glms_vec3_add(eye, glms_vec3_scale(direction, distance)),
                {distance, glms_vec3_distance(centre, eye),
                 glms_vec3_dot(glms_vec3_sub(centre, eye), viewpoint_forward(viewpoint))}};
            return true;
        }
    }
    return false;
}

// INFINITY unless `near` is nearer in every sense.
static float pair_misfit(const Candidate *near, const Candidate *far, float wanted) {
    for (int i = 0; i < 3; i++)
        if (far->distances[i] < 1.001f * near->distances[i])
            return INFINITY;
    return fabsf(far->distances[1] / near->distances[1] - 1 - wanted);
}

static void improve_pair(Trial *trial, Viewpoint viewpoint, bool targets_only, DepthPair *best) {
    const Scene *scene = trial->scene;
    g_autofree int *order = g_new(int, scene->object_count);
    for (int i = 0; i < scene->object_count; i++)
        order[i] = i;
    random_shuffle(&trial->random, order, (size_t)scene->object_count, sizeof *order);
    Candidate candidates[MOST_CANDIDATES];
    int count = 0;
    for (int i = 0; i < scene->object_count && count < MOST_CANDIDATES; i++) {
        candidates[count].object = order[i];
        if (eligible(&scene->objects[order[i]], targets_only))
            count += find_point(trial, viewpoint, targets_only, &candidates[count]);
    }
    float wanted = (float)settings_number(trial->settings, "depth.difference");
    for (int near = 0; near < count; near++)
        for (int far = 0; far < count; far++) {
            float misfit = pair_misfit(&candidates[near], &candidates[far], wanted);
            // The margin keeps rounding, which differs between machines, from deciding.
            if (misfit < best->misfit - 1e-4f)
                *best = (DepthPair){candidates[near], candidates[far], viewpoint, misfit};
        }
}

// The start view if it will do. Someone on foot sees only part of the scene, so compare a few.
static DepthPair choose_pair(Trial *trial, bool targets_only) {
    const Scene *scene = trial->scene;
    bool walking = scene->navigation == NAVIGATION_WALK;
    DepthPair best = {.misfit = INFINITY};
    Viewpoint viewpoint = scene->start;
    for (int view = 0; view < DEPTH_VIEWS_TRIED; view++) {
        if (isfinite(best.misfit) && (!walking || view >= VIEWS_COMPARED_WALKING))
            break;
        improve_pair(trial, viewpoint, targets_only, &best);
        if (!depth_turn_view(trial, &viewpoint))
            break;
    }
    return best;
}

static bool asks_inside(const Settings *settings) {
    return settings_is(settings, "depth.question", "inside");
}

static bool marks_points(const Settings *settings) {
    return settings_is(settings, "depth.between", "points");
}

static const AnswerSetting *answer_setting(const Settings *settings) {
    static const AnswerSetting answers = {"depth.nearer", labels};
    if (asks_inside(settings))
        return answer_by_side(settings);
    return settings_is(settings, "depth.nearer", "random") ? &answers : NULL;
}

static const char *wording(const Settings *settings) {
    return asks_inside(settings)    ? "judge-depth.inside"
           : marks_points(settings) ? "judge-depth.points"
                                    : "judge-depth";
}

// A lamp that dims with depth would give the part in front away by its brightness.
static void adjust(Settings *settings) {
    if (asks_inside(settings) && !settings_given(settings, "light.falloff"))
        settings_put(settings, "light.falloff", "0");
    // One surface spans much less depth than a scene of objects.
    if (marks_points(settings) && !settings_given(settings, "depth.difference"))
        settings_put(settings, "depth.difference", "0.04");
    // Rings with the disparity of their points would answer the question by themselves.
    if (marks_points(settings) && !settings_is(settings, "stereo", "off") &&
        !settings_given(settings, "stereo.marks"))
        settings_put(settings, "stereo.marks", "left");
}

static bool set_up(Trial *trial, GError **error) {
    if (marks_points(trial->settings) && asks_inside(trial->settings))
        return fail_input(
            error, NOWHERE,
            "the question inside marks no points. Remove depth.between, or depth.question.");
    if (marks_points(trial->settings))
        return depth_points_set_up(trial, error);
    if (!require_one_straight_view(
            trial, "what is nearer or hidden is known only along straight rays from one viewpoint",
            error))
        return false;
    if (asks_inside(trial->settings))
        return inside_or_front_set_up(trial, error);
    DepthPair pair = choose_pair(trial, true);
    if (!isfinite(pair.misfit))
        pair = choose_pair(trial, false);
    if (!isfinite(pair.misfit))
        return fail_input(error, NOWHERE,
                          "no view shows two objects at different depths that are large enough to "
                          "mark. Add objects, enlarge them, or set depth.between to points.");
    trial_shows(trial, "depth.difference", pair.far.distances[1] / pair.near.distances[1] - 1);
    int nearer = answer_given(trial, "depth.nearer", random_below(&trial->random, 2));
    for (int i = 0; i < 2; i++) {
        const Candidate *candidate = i == nearer ? &pair.near : &pair.far;
        trial->wanted[candidate->object] = true;
        trial->screen.marks[i] = (Mark){labels[i], candidate->point, candidate->object};
    }
    trial->screen.mark_count = 2;
    trial->scene->start = pair.viewpoint;
    trial->still = true;
    set_up_choice(trial, labels, "ab", nearer);
    return true;
}

// The less of an object shows, the less sure its distance is.
static Reply simulate(const Trial *trial, Observer *observer) {
    if (marks_points(trial->settings))
        return depth_points_simulate(trial, observer);
    if (asks_inside(trial->settings))
        return inside_or_front_simulate(trial, observer);
    observer_look(observer, observer->viewpoint);
    double seeming[2];
    for (int i = 0; i < 2; i++) {
        int object = trial->screen.marks[i].object;
        double evidence = observer->glimpses[object].pixels * observer->glimpses[object].share;
        double spread = evidence > 0 ? 0.06 + 0.4 / sqrt(evidence) : 100;
        vec3s centre = scene_object_centre(&trial->scene->objects[object]);
        seeming[i] = logf(glms_vec3_distance(centre, observer->viewpoint.position)) +
                     spread * random_normal(&observer->random);
    }
    return reply_choosing(seeming[1] < seeming[0]);
}

const Task judge_depth_task = {
    .name = "judge-depth",
    .measure = "correct",
    .typical_seconds = 5,
    .settings =
        (const Setting[]){
            {"depth.question", SETTING_CHOICE, .initial = "nearer",
             .choices = CHOICES("nearer", "inside"),
             .help = "Whether judge-depth asks which of two objects is nearer, or whether a red "
                     "part is inside or in front."},
            {"depth.between", SETTING_CHOICE, .initial = "objects",
             .choices = CHOICES("objects", "points"),
             .help = "Whether judge-depth marks two objects, or two points on a surface or on "
                     "particles. Points have a depth.difference of 0.04 unless it is set."},
            {"depth.nearer", SETTING_CHOICE, .initial = "random",
             .choices = CHOICES("random", "A", "B"),
             .help = "Which mark is on the nearer one. See trial.answers."},
            {"depth.separation", SETTING_NUMBER, NULL, 0, 0.8, "0",
             .help = "How far apart two points are in the picture, as a share of its shorter side; "
                     "0 for anything from 0.08."},
            {"depth.difference", SETTING_NUMBER, NULL, 0.005, 10, "0.3",
             .help =
                 "judge-depth marks the pair in which one is closest to this share farther away."},
            {0}},
    .strings =
        (const Setting[]){
            TASK_STRINGS("judge-depth", "Which is nearer?",
                         "You will see a still picture in which two objects are marked **A** and "
                         "**B**. Decide **which of them is nearer to you**.\n\n"
                         "- Press `A` or `B`, or click the letter below the picture.",
                         "Which of the marked objects is nearer?"),
            TASK_STRINGS(
                "judge-depth.points", "Which is nearer?",
                "You will see a still picture with two small rings, **A** and **B**. Look at "
                "the spot in the middle of each, and decide **which spot is nearer to you**.\n\n"
                "- Press `A` or `B`, or click the letter below the picture.",
                "Which of the two ringed spots is nearer?"),
            TASK_STRINGS("judge-depth.inside", "Inside or in front?",
                         "You will see a still picture with one **red part**. Either it is "
                         "**inside**, hidden by other things and shown through them, or it floats "
                         "**in front** of everything. Decide which.\n\n"
                         "- Press `I` for inside or `F` for in front, or click your answer below "
                         "the picture.",
                         "Is the red part inside or in front?"),
            STRING("judge-depth.inside.inside", "Inside", "The answer on the key I."),
            STRING("judge-depth.inside.front", "In front", "The answer on the key F."),
            {0}},
    .adjust = adjust,
    .answer_setting = answer_setting,
    .balances_answer = asks_inside,
    .wording = wording,
    .set_up = set_up,
    .simulate = simulate,
};
