#include "trials/tasks/depth_points.h"

#include "scenarios/particles/particles.h"
#include "trials/simulation/observer.h"
#include "trials/tasks/common.h"
#include "trials/tasks/in_scene.h"

#include <math.h>

enum {
    MAP_SIDE = 256,
    CELLS_TRIED = 20000,
    MOST_CANDIDATES = 300
};

// Shares of the picture's shorter side.
static const float LEAST_SEPARATION = 0.08f, SEPARATION_SLACK = 0.01f;

static const char *const labels[] = {"A", "B", NULL};

typedef struct {
    Mark mark;
    vec2s place;
    // "Nearer" can mean from the eye or along the view, and a particle's front or its middle.
    float distances[3];
} MarkablePoint;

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
                              glms_vec3_dot(glms_vec3_sub(middle, lines->eye), lines->forward)}};
    return fmaxf(fabsf(place.x - 0.5f), fabsf(place.y - 0.5f)) < 0.43f &&
           surface_map_unbroken(map, lines, cell, room);
}

static bool in_picture(const SightLines *lines, const MarkablePoint *candidate) {
    vec2s place = sight_place(lines, candidate->mark.point);
    return fabsf(place.x - 0.5f) < 0.49f && fabsf(place.y - 0.5f) < 0.49f;
}

static int find_candidates(Trial *trial, MarkablePoint *candidates) {
    SightLines lines = usual_sight_lines(trial->scene), shown = trial_sight_lines(trial);
    g_autofree SurfaceMap *map = surface_map_new(trial->scene, &lines, MAP_SIDE);
    int count = 0;
    for (int room = 2; room >= 0 && count < MOST_CANDIDATES / 4; room--) {
        count = 0;
        for (int i = 0; i < CELLS_TRIED && count < MOST_CANDIDATES; i++) {
            int cell = random_below(&trial->random, MAP_SIDE * MAP_SIDE);
            count += markable(trial->scene, &lines, map, cell, room, &candidates[count]) &&
                     in_picture(&shown, &candidates[count]);
        }
    }
    return count;
}

static float difference_of(const MarkablePoint *near, const MarkablePoint *far) {
    return far->distances[0] / near->distances[0] - 1;
}

static bool make_pair(const MarkablePoint *near, const MarkablePoint *far, float separation) {
    for (int i = 0; i < 3; i++)
        if (far->distances[i] < 1.001f * near->distances[i])
            return false;
    float apart = glms_vec2_distance(near->place, far->place);
    return separation > 0 ? fabsf(apart - separation) < SEPARATION_SLACK : apart > LEAST_SEPARATION;
}

// Of the pairs that are as good as the best, the first: the candidates are in random order.
static bool choose_pair(const Trial *trial, const MarkablePoint *candidates, int count,
                        const MarkablePoint **pair) {
    float wanted = (float)settings_number(trial->settings, "depth.difference");
    float separation = (float)settings_number(trial->settings, "depth.separation");
    float least = INFINITY;
    for (const MarkablePoint *near = candidates; near < candidates + count; near++)
        for (const MarkablePoint *far = candidates; far < candidates + count; far++) {
            float misfit = fabsf(difference_of(near, far) - wanted);
            if (misfit < least - 0.002f * wanted && make_pair(near, far, separation)) {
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
    for (int count = find_candidates(trial, candidates);;) {
        if (!choose_pair(trial, candidates, count, pair))
            return fail_input(
                error, NOWHERE,
                "the view shows no two points at different depths that are far enough "
                "apart to mark. Turn or enlarge the scene, or change "
                "depth.separation. A volume needs an opaque surface.");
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
        trial->screen.marks[i].label = labels[i];
    }
    trial->screen.mark_count = 2;
    trial->still = true;
    set_up_choice(trial, labels, "ab", nearer);
    return true;
}

Reply depth_points_simulate(const Trial *trial, Observer *observer) {
    const double spread = 0.025; // of the logarithm of a distance
    observer_look(observer, observer->viewpoint);
    double seeming[2];
    for (int i = 0; i < 2; i++)
        seeming[i] =
            logf(glms_vec3_distance(trial->screen.marks[i].point, observer->viewpoint.position)) +
            spread * random_normal(&observer->random);
    return reply_choosing(seeming[1] < seeming[0]);
}
