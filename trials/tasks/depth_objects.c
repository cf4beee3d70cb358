// The form of judge-depth that marks two objects: how it chooses them, and its view.
#include "scenarios/scene/floor_plan.h"
#include "trials/tasks/common.h"
#include "trials/tasks/depth_balance.h"
#include "trials/tasks/depth_view.h"

#include <math.h>

enum {
    MOST_CANDIDATES = 48,
    POINTS_TRIED = 12,
    RING_RAYS = 6,
    VIEWS_COMPARED_WALKING = 6,
    // Enough that a scene is seldom replaced, which would favour the easier kind of pair.
    VIEWS_TRIED_STRICTLY = 1000
};

// The radius of the room about a mark, in shares of the picture's shorter side.
static const float MARK_ROOM = 0.005f;
// With depth.marks clear: that of the room in which no other object may be, which is also the gap
// between the two marked ones; and the least width and height of each.
static const float MARK_CLEARANCE = 0.035f, CLEAR_SIZE = 0.06f;

typedef struct {
    int object;
    vec3s point; // on its surface, where the mark points
    // "Nearer" can mean the marked point or the middle, from the eye or along the view.
    float distances[3];
    mat4s transform; // with which it is shown
    Box picture;     // around it, in tangents of the angles to the right and upwards
    bool hidden;     // its mark
    Appearance appearance;
} Candidate;

typedef struct {
    bool targets_only, level, clear, hidden;
    bool near_reaches_lower; // in the picture, when they are level
    float difference;
    DepthBalance balance;
} PairRules;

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

static float picture_side(const Scene *scene) {
    return 2 * tanf(scene->optics.field_of_view / 2);
}

static vec3s ring_ray(const Scene *scene, vec3s direction, float radius, double turns) {
    vec2s side = glms_vec2_scale(circle_point(turns), radius * picture_side(scene));
    return direction_of(place_point(placement_along(ORIGIN, direction), XYZ(side.x, 1, side.y)));
}

static bool fills_ring(const Scene *scene, int object, bool targets_only, vec3s eye,
                       vec3s direction) {
    for (int i = 0; i < RING_RAYS; i++)
        if (isinf(hit_first(scene, object, targets_only, eye,
                            ring_ray(scene, direction, MARK_ROOM, (double)i / RING_RAYS))))
            return false;
    return true;
}

// Whether no other eligible object is near the mark in the picture, in front or behind.
static bool stands_alone(const Scene *scene, int object, bool targets_only, vec3s eye,
                         vec3s direction) {
    const int rays = 4 * RING_RAYS;
    for (int i = 0; i < rays; i++) {
        float radius = MARK_CLEARANCE * (float)(1 + i % 3) / 3;
        vec3s ray = ring_ray(scene, direction, radius, (double)i / rays);
        for (int other = 0; other < scene->object_count; other++)
            if (other != object && eligible(&scene->objects[other], targets_only) &&
                isfinite(scene_object_hit(&scene->objects[other], eye, ray)))
                return false;
    }
    return true;
}

// Looks for a point with some room about it that no other eligible object covers, so that the mark
// is unambiguous.
static bool find_point(Trial *trial, Viewpoint viewpoint, PairRules rules, Candidate *candidate) {
    bool targets_only = rules.targets_only;
    const Scene *scene = trial->scene;
    const SceneObject *object = &scene->objects[candidate->object];
    vec3s centre = scene_object_centre(object), eye = viewpoint.position;
    for (int attempt = 0; attempt < POINTS_TRIED; attempt++) {
        int vertex = random_below(&trial->random, object->mesh->vertex_count);
        vec3s corner =
            glms_mat4_mulv3(object->transform, object->mesh->vertices[vertex].position, 1);
        vec3s aim = glms_vec3_lerp(centre, corner, 0.9f * attempt / POINTS_TRIED);
        vec3s direction = glms_vec3_normalize(glms_vec3_sub(aim, eye));
        float distance = hit_first(scene, candidate->object, targets_only, eye, direction);
        if (isfinite(distance) && depth_well_in_view(scene, viewpoint, aim) &&
            fills_ring(scene, candidate->object, targets_only, eye, direction) &&
            (!rules.clear ||
             stands_alone(scene, candidate->object, targets_only, eye, direction))) {
            candidate->point = glms_vec3_add(eye, glms_vec3_scale(direction, distance));
            candidate->distances[0] = distance;
            return true;
        }
    }
    return false;
}

static bool is_cover(const SceneObject *object) {
    return !object->kind && !object->backdrop;
}

static bool is_covered(const Scene *scene, vec3s eye, vec3s point) {
    vec3s direction = direction_of(glms_vec3_sub(point, eye));
    for (int i = 0; i < scene->object_count; i++)
        if (is_cover(&scene->objects[i]) &&
            scene_object_hit(&scene->objects[i], eye, direction) < glms_vec3_distance(point, eye))
            return true;
    return false;
}

static Box picture_box(const SceneObject *object, Viewpoint viewpoint) {
    mat4s to_eye = placement_within(viewpoint_matrix(viewpoint), object->transform);
    Box box = box_empty();
    for (int i = 0; i < object->mesh->vertex_count; i++) {
        vec3s point = place_point(to_eye, object->mesh->vertices[i].position);
        box = box_include(box, glms_vec3_divs(point, fmaxf(-point.z, 1e-6f)));
    }
    return box;
}

// These rules leave few pairs, so more views are searched, with fewer rays in each.
static bool is_strict(PairRules rules) {
    return rules.level || rules.clear || rules.hidden || rules.balance.count;
}

// Fills in what takes no rays. To be level, its middle moves up or down to the picture's middle
// row.
static bool place_candidate(const Scene *scene, Viewpoint viewpoint, PairRules rules,
                            Candidate *candidate) {
    SceneObject object = scene->objects[candidate->object];
    if (rules.level) {
        vec3s up = glms_vec3(glms_mat4_transpose(viewpoint_matrix(viewpoint)).col[1]);
        float below =
            glms_vec3_dot(up, glms_vec3_sub(viewpoint.position, scene_object_centre(&object)));
        object.transform.col[3] =
            glms_vec4_add(object.transform.col[3], glms_vec4(glms_vec3_scale(up, below), 0));
    }
    vec3s centre = scene_object_centre(&object);
    if (!depth_well_in_view(scene, viewpoint, centre) ||
        !depth_large_enough(scene, viewpoint, &object))
        return false;
    candidate->transform = object.transform;
    candidate->distances[1] = glms_vec3_distance(centre, viewpoint.position);
    SightLines lines = sight_lines(scene, viewpoint, false);
    candidate->distances[2] = glms_vec3_dot(glms_vec3_sub(centre, lines.eye), lines.forward);
    candidate->appearance = depth_appearance(&lines, centre);
    return true;
}

// Fills in what takes all its vertices.
static bool measure_candidate(const Scene *scene, Viewpoint viewpoint, PairRules rules,
                              Candidate *candidate) {
    SceneObject object = scene->objects[candidate->object];
    object.transform = candidate->transform;
    if (is_strict(rules))
        candidate->picture = picture_box(&object, viewpoint);
    vec3s size = box_size(candidate->picture);
    candidate->appearance.traits[TRAIT_LARGER] = sqrtf(size.x * size.y) / picture_side(scene);
    return !rules.clear || fminf(size.x, size.y) >= CLEAR_SIZE * picture_side(scene);
}

static bool mark_candidate(Trial *trial, Viewpoint viewpoint, PairRules rules,
                           Candidate *candidate) {
    SceneObject *object = &trial->scene->objects[candidate->object];
    mat4s own = object->transform;
    object->transform = candidate->transform;
    bool found = find_point(trial, viewpoint, rules, candidate);
    object->transform = own;
    candidate->hidden =
        found && rules.hidden && is_covered(trial->scene, viewpoint.position, candidate->point);
    return found;
}

static bool placed_well(const Scene *scene, PairRules rules, const Candidate *near,
                        const Candidate *far) {
    vec3s gaps = glms_vec3_maxv(glms_vec3_sub(near->picture.low, far->picture.high),
                                glms_vec3_sub(far->picture.low, near->picture.high));
    if ((rules.clear || rules.level) &&
        fmaxf(gaps.x, gaps.y) < MARK_CLEARANCE * picture_side(scene))
        return false;
    if (!depth_balance_holds(&rules.balance, &near->appearance, &far->appearance) ||
        !depth_balance_agrees(&rules.balance, near->distances[2], far->distances[2],
                              far->distances[1] / near->distances[1] - 1))
        return false;
    return !rules.level || (near->picture.low.y < far->picture.low.y) == rules.near_reaches_lower;
}

// INFINITY unless `near` is nearer in every sense.
static float pair_misfit(const Candidate *near, const Candidate *far, float wanted) {
    for (int i = 0; i < 3; i++)
        if (far->distances[i] < 1.001f * near->distances[i])
            return INFINITY;
    return fabsf(far->distances[1] / near->distances[1] - 1 - wanted);
}

// Whether it might be in a pair that fits better than `misfit`, before any ray is cast.
static bool has_partner(const Scene *scene, PairRules rules, const Candidate *candidate,
                        const GArray *placed, float misfit) {
    for (guint i = 0; i < placed->len; i++) {
        const Candidate *other = &g_array_index(placed, Candidate, i);
        bool nearer = candidate->distances[1] < other->distances[1];
        const Candidate *near = nearer ? candidate : other, *far = nearer ? other : candidate;
        if (other->object != candidate->object &&
            fabsf(far->distances[1] / near->distances[1] - 1 - rules.difference) < misfit &&
            placed_well(scene, rules, near, far))
            return true;
    }
    return false;
}

// The candidates in random order. Most have no partner by their middles alone, under a balance.
static GArray *place_candidates(Trial *trial, Viewpoint viewpoint, PairRules rules, float misfit) {
    const Scene *scene = trial->scene;
    g_autofree int *order = g_new(int, scene->object_count);
    for (int i = 0; i < scene->object_count; i++)
        order[i] = i;
    random_shuffle(&trial->random, order, (size_t)scene->object_count, sizeof *order);
    g_autoptr(GArray) in_view = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (int i = 0; i < scene->object_count; i++) {
        Candidate candidate = {order[i]};
        if (eligible(&scene->objects[order[i]], rules.targets_only) &&
            place_candidate(scene, viewpoint, rules, &candidate))
            g_array_append_val(in_view, candidate);
    }
    PairRules by_middles = {.difference = rules.difference, .balance = rules.balance};
    by_middles.balance.count = MIN(rules.balance.count, TRAIT_LARGER);
    GArray *placed = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (guint i = 0; i < in_view->len; i++) {
        Candidate candidate = g_array_index(in_view, Candidate, i);
        if ((!rules.balance.count || has_partner(scene, by_middles, &candidate, in_view, misfit)) &&
            measure_candidate(scene, viewpoint, rules, &candidate))
            g_array_append_val(placed, candidate);
    }
    return placed;
}

// Under strict rules, no rays are spent on pairs that miss by `worth_marking` or more.
static void improve_pair(Trial *trial, Viewpoint viewpoint, PairRules rules, float worth_marking,
                         DepthPair *best) {
    const Scene *scene = trial->scene;
    worth_marking = fminf(worth_marking, best->misfit);
    g_autoptr(GArray) placed = place_candidates(trial, viewpoint, rules, worth_marking);
    Candidate candidates[MOST_CANDIDATES];
    int count = 0;
    for (guint i = 0; i < placed->len && count < MOST_CANDIDATES; i++) {
        candidates[count] = g_array_index(placed, Candidate, i);
        if (!is_strict(rules) ||
            has_partner(scene, rules, &candidates[count], placed, worth_marking))
            count += mark_candidate(trial, viewpoint, rules, &candidates[count]);
    }
    for (const Candidate *near = candidates; near < candidates + count; near++)
        for (const Candidate *far = candidates; far < candidates + count; far++) {
            float misfit = pair_misfit(near, far, rules.difference);
            // The margin keeps rounding, which differs between machines, from deciding.
            if (misfit < best->misfit - 1e-4f && placed_well(scene, rules, near, far) &&
                (!rules.hidden || near->hidden || far->hidden))
                *best = (DepthPair){*near, *far, viewpoint, misfit};
        }
}

// Not one whose middle is taken by an object.
static void enter_a_room(Trial *trial, const FloorPlan *plan, Viewpoint *viewpoint) {
    const Scene *scene = trial->scene;
    vec2s room = plan->rooms[random_below(&trial->random, plan->room_count)];
    for (const SceneObject *object = scene->objects; object < scene->objects + scene->object_count;
         object++) {
        Box box = box_placed(object->mesh->bounds, object->transform);
        vec3s centre = box_centre(box);
        if (object->kind && glms_vec2_distance(room, XY(centre.x, centre.z)) < box_radius(box))
            return;
    }
    viewpoint->position = XYZ(room.x, viewpoint->position.y, room.y);
}

// The start view if it will do. Someone on foot sees only part of the scene, so compare a few.
static DepthPair choose_pair(Trial *trial, bool targets_only, DepthBalance balance) {
    const Scene *scene = trial->scene;
    bool walking = scene->navigation == NAVIGATION_WALK;
    DepthPair best = {.misfit = INFINITY};
    Viewpoint viewpoint = scene->start;
    PairRules rules = {targets_only, settings_is(trial->settings, "depth.height", "level"),
                       settings_is(trial->settings, "depth.marks", "clear"),
                       !settings_is(trial->settings, "depth.cover", "any"), .balance = balance};
    if (rules.level)
        rules.near_reaches_lower = settings_is(trial->settings, "depth.lower", "random")
                                       ? random_chance(&trial->random, 0.5)
                                       : settings_is(trial->settings, "depth.lower", "nearer");
    rules.difference = (float)settings_number(trial->settings, "depth.difference");
    bool strict = is_strict(rules);
    double enough = 0.9 * settings_number(trial->settings, "trial.tolerance") * rules.difference;
    for (int view = 0; view < (strict ? VIEWS_TRIED_STRICTLY : DEPTH_VIEWS_TRIED); view++) {
        if (strict ? best.misfit < enough
                   : isfinite(best.misfit) && (!walking || view >= VIEWS_COMPARED_WALKING))
            break;
        // A balanced search is long, and settles for a pair that misses only near its end.
        bool choosy = balance.count && view < VIEWS_TRIED_STRICTLY - DEPTH_VIEWS_TRIED;
        improve_pair(trial, viewpoint, rules, choosy ? (float)enough : INFINITY, &best);
        const FloorPlan *plan = scene_floor_plan(scene);
        if (strict && plan && plan->room_count && !settings_given(trial->settings, "view.position"))
            enter_a_room(trial, plan, &viewpoint);
        // One circle of views holds too few balanced pairs, and the same ones would come again.
        if (balance.count && scene->navigation == NAVIGATION_ORBIT &&
            !settings_given(trial->settings, "view.elevation"))
            viewpoint.pitch =
                scene->start.pitch + (float)random_between(&trial->random, -0.25, 0.25);
        if (!depth_turn_view(trial, &viewpoint))
            break;
    }
    return best;
}

// Behind the viewer, so that all objects keep their ids.
static void remove_cover(Scene *scene) {
    vec3s away = glms_vec3_scale(viewpoint_forward(scene->start), -2 * scene->optics.far);
    for (SceneObject *object = scene->objects; object < scene->objects + scene->object_count;
         object++)
        if (is_cover(object))
            object->transform =
                placement_within(placement_at(away, Y_AXIS, 0, 1), object->transform);
}

bool depth_objects_set_up(Trial *trial, GError **error) {
    DepthBalance balance = depth_balance_draw(trial);
    DepthPair pair = choose_pair(trial, true, balance);
    if (!isfinite(pair.misfit))
        pair = choose_pair(trial, false, balance);
    if (!isfinite(pair.misfit))
        return fail_input(error, NOWHERE,
                          "no view shows two objects at different depths that are large enough to "
                          "mark%s. Add objects, enlarge them, or set depth.between to points.",
                          balance.count ? ", and lie as depth.balance asks" : "");
    trial_shows(trial, "depth.difference", pair.far.distances[1] / pair.near.distances[1] - 1);
    int nearer = answer_given(trial, "depth.nearer", random_below(&trial->random, 2));
    for (int i = 0; i < 2; i++) {
        const Candidate *candidate = i == nearer ? &pair.near : &pair.far;
        trial->wanted[candidate->object] = true;
        trial->scene->objects[candidate->object].transform = candidate->transform;
        trial->screen.marks[i] = (Mark){depth_labels[i], candidate->point, candidate->object};
    }
    trial->screen.mark_count = 2;
    trial->scene->start = pair.viewpoint;
    if (settings_is(trial->settings, "depth.cover", "removed"))
        remove_cover(trial->scene);
    trial->still = true;
    set_up_choice(trial, depth_labels, "ab", nearer);
    return true;
}
