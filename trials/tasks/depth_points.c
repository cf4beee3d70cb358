// The form of judge-depth that marks two points: on a surface, or on two particles.
#include "scenarios/particles/particles.h"
#include "scenarios/volume/block.h"
#include "trials/tasks/common.h"
#include "trials/tasks/depth_balance.h"
#include "trials/tasks/depth_view.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

enum {
    MAP_SIDE = 256,
    VOLUME_MAP_SIDE = 112, // its rays are dear, and its surfaces smooth
    CELLS_TRIED = 20000,
    CANDIDATES = 300,
    MOST_CANDIDATES = 700 // under a balance, which few pairs suit
};

// Shares of the picture's shorter side.
static const float LEAST_SEPARATION = 0.08f, SEPARATION_SLACK = 0.01f;

typedef struct {
    Mark mark;
    vec2s place;
    // "Nearer" can mean from the eye or along the view, and a particle's front or its middle.
    // These are in the scenario's usual view, so that all cameras get the same points.
    float distances[3];
    float shown_distance; // from the trial's own eye
    Appearance appearance;
    float width; // of the surface there, in the usual view
    int room;    // cells about it that show the same surface
} MarkablePoint;

typedef struct {
    float difference, separation;
    bool on_two_objects;
    DepthBalance balance;
} PointRules;

static SurfaceMap *map_of(const Scene *scene, const SightLines *lines) {
    return surface_map_new(scene, lines, scene_volume(scene) ? VOLUME_MAP_SIDE : MAP_SIDE);
}

// A particle is marked in its middle, which must show. A surface is marked clear of any edge if it
// is wide enough, as a thin tube is not.
static bool markable(const Scene *scene, const SightLines *lines, const SurfaceMap *map, int cell,
                     int room, MarkablePoint *found) {
    const SurfacePoint *seen = &map->points[cell];
    if (!surface_is_subject(scene, seen))
        return false;
    vec3s point = seen->point, middle = point;
    if (seen->particle >= 0) {
        vec4s sphere = scene_particles(scene)->shown[0]->spheres[seen->particle];
        middle = glms_vec3(sphere);
        point = glms_vec3_muladds(sight_axes(lines, middle).col[2], sphere.w, middle);
        cell = surface_map_cell(map, sight_place(lines, middle));
        if (cell < 0 || map->points[cell].particle != seen->particle)
            return false;
    }
    vec2s place = sight_place(lines, point);
    float depth = glms_vec3_dot(glms_vec3_sub(point, lines->eye), lines->forward);
    *found = (MarkablePoint){{NULL, point, seen->object, .ring = true},
                             place,
                             {glms_vec3_distance(point, lines->eye), depth,
                              glms_vec3_dot(glms_vec3_sub(middle, lines->eye), lines->forward)},
                             .room = room};
    if (!(fmaxf(fabsf(place.x - 0.5f), fabsf(place.y - 0.5f)) < 0.43f) ||
        !surface_map_unbroken(map, lines, cell, room))
        return false;
    found->width = surface_map_width(map, lines, cell);
    return true;
}

// Adds how it looks through the trial's own camera.
static bool in_picture(const SightLines *shown, MarkablePoint *candidate) {
    vec3s point = candidate->mark.point;
    vec2s place = sight_place(shown, point);
    candidate->shown_distance = glms_vec3_distance(point, shown->eye);
    candidate->appearance = depth_appearance(shown, point);
    candidate->appearance.traits[TRAIT_LARGER] = candidate->width;
    return fabsf(place.x - 0.5f) < 0.49f && fabsf(place.y - 0.5f) < 0.49f;
}

// Along other rays than the usual ones, a point may be hidden or lie at an edge.
static int keep_clear_candidates(const Scene *scene, const SightLines *shown,
                                 MarkablePoint *candidates, int count) {
    g_autofree SurfaceMap *map = map_of(scene, shown);
    int kept = 0;
    for (const MarkablePoint *each = candidates; each < candidates + count; each++) {
        int cell = surface_map_cell(map, sight_place(shown, each->mark.point));
        if (cell >= 0 && map->points[cell].object == each->mark.object &&
            surface_map_unbroken(map, shown, cell, MIN(each->room, 1)))
            candidates[kept++] = *each;
    }
    return kept;
}

static int find_candidates(Trial *trial, bool balanced, MarkablePoint *candidates) {
    const Scene *scene = trial->scene;
    SightLines lines = usual_sight_lines(scene), shown = trial_sight_lines(trial);
    g_autofree SurfaceMap *map = map_of(scene, &lines);
    int count = 0, wanted = balanced ? MOST_CANDIDATES : CANDIDATES;
    for (int room = balanced || scene_volume(scene) ? 1 : 2; room >= 0 && count < CANDIDATES / 4;
         room--) {
        count = 0;
        for (int i = 0; i < CELLS_TRIED && count < wanted; i++) {
            int cell = random_below(&trial->random, map->side * map->side);
            count += markable(scene, &lines, map, cell, room, &candidates[count]) &&
                     in_picture(&shown, &candidates[count]);
        }
    }
    bool same_rays = !shown.half_width &&
                     glms_vec3_distance(shown.eye, lines.eye) < 1e-4f * box_radius(scene->bounds);
    return same_rays ? count : keep_clear_candidates(scene, &shown, candidates, count);
}

static float difference_of(const MarkablePoint *near, const MarkablePoint *far) {
    return far->distances[0] / near->distances[0] - 1;
}

static bool make_pair(const MarkablePoint *near, const MarkablePoint *far,
                      const PointRules *rules) {
    for (int i = 0; i < 3; i++)
        if (far->distances[i] < 1.001f * near->distances[i])
            return false;
    if (far->shown_distance <= near->shown_distance ||
        (rules->on_two_objects && near->mark.object == far->mark.object) ||
        !depth_balance_holds(&rules->balance, &near->appearance, &far->appearance) ||
        !depth_balance_agrees(&rules->balance, near->distances[1], far->distances[1],
                              difference_of(near, far)))
        return false;
    float separation = rules->separation;
    float apart = glms_vec2_distance(near->place, far->place);
    return separation > 0 ? fabsf(apart - separation) < SEPARATION_SLACK : apart > LEAST_SEPARATION;
}

// Of the pairs that are as good as the best, the first: the candidates are in random order.
static bool choose_pair(const PointRules *rules, const MarkablePoint *candidates, int count,
                        const MarkablePoint **pair) {
    float wanted = rules->difference, least = INFINITY;
    for (const MarkablePoint *near = candidates; near < candidates + count; near++)
        for (const MarkablePoint *far = candidates; far < candidates + count; far++) {
            float misfit = fabsf(difference_of(near, far) - wanted);
            if (misfit < least - 0.002f * wanted && make_pair(near, far, rules)) {
                least = misfit;
                pair[0] = near;
                pair[1] = far;
            }
        }
    return isfinite(least);
}

bool depth_points_set_up(Trial *trial, GError **error) {
    if (!require_sight_lines(
            trial, "what is nearer is known only along straight rays from one viewpoint", error))
        return false;
    MarkablePoint candidates[MOST_CANDIDATES];
    const MarkablePoint *pair[2];
    SightLines shown = trial_sight_lines(trial);
    const Settings *settings = trial->settings;
    PointRules rules = {(float)settings_number(settings, "depth.difference"),
                        (float)settings_number(settings, "depth.separation"),
                        settings_is(settings, "depth.marks", "clear") &&
                            trial->scene->object_count > 1,
                        depth_balance_draw(trial)};
    for (int count = find_candidates(trial, rules.balance.count, candidates);;) {
        if (!choose_pair(&rules, candidates, count, pair))
            return fail_input(
                error, NOWHERE,
                "the view shows no two points at different depths that are far enough "
                "apart to mark%s. Turn or enlarge the scene, or change "
                "depth.separation. A volume needs an opaque surface.",
                rules.balance.count ? ", and lie as depth.balance asks" : "");
        // The map is coarse, and the trial's own camera may hide what the usual one shows.
        int hidden = 0;
        while (hidden < 2 && point_shows(trial->scene, &shown, pair[hidden]->mark.point))
            hidden++;
        if (hidden == 2)
            break;
        candidates[pair[hidden] - candidates] = candidates[count - 1];
        count--;
    }
    trial_shows(trial, "depth.difference", difference_of(pair[0], pair[1]));
    int nearer = answer_given(trial, "depth.nearer", random_below(&trial->random, 2));
    for (int i = 0; i < 2; i++) {
        trial->screen.marks[i] = pair[i != nearer]->mark;
        trial->screen.marks[i].label = depth_labels[i];
    }
    trial->screen.mark_count = 2;
    trial->still = true;
    set_up_choice(trial, depth_labels, "ab", nearer);
    return true;
}

Reply depth_points_simulate(const Trial *trial, Observer *observer) {
    const double spread = 0.025; // of the logarithm of a distance
    observer_look(observer, observer->viewpoint);
    vec3s eye = usual_sight_lines(trial->scene).eye; // so that all cameras do alike
    double seeming[2];
    for (int i = 0; i < 2; i++)
        seeming[i] = logf(glms_vec3_distance(trial->screen.marks[i].point, eye)) +
                     spread * random_normal(&observer->random);
    return reply_choosing(seeming[1] < seeming[0]);
}
