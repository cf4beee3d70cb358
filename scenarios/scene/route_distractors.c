#include "scenarios/scene/route_distractors.h"

#include <math.h>

enum {
    MOST_SPLITS = 16, // corners that are tried
    SAMPLES = 64
};

static const float LEAST_DIFFERENCE = 0.08f; // as a share of the length
static const float SHARPEST_COSINE = -0.2f;  // of a turn that does not double back

// The legs from corner `first` to corner `last` run to the other side of the start's heading.
static Route *mirrored(const Route *route, int first, int last) {
    vec3s side = direction_of(glms_vec3_cross(route_direction(route, 0), Y_AXIS));
    g_autofree vec3s *points = g_new(vec3s, route->corner_count);
    float shift = 0, rounding = 0;
    for (int i = 0; i < route->corner_count; i++) {
        const Corner *corner = &route->corners[i];
        if (i > first && i <= last)
            shift -= 2 * glms_vec3_dot(glms_vec3_sub(corner->point, corner[-1].point), side);
        points[i] = glms_vec3_add(corner->point, glms_vec3_scale(side, shift));
        rounding = fmaxf(rounding, corner->reach);
    }
    return route_new(points, route->corner_count, rounding);
}

static vec2s place_at(const Route *route, int sample) {
    vec3s point = route_point(route, route->length * sample / SAMPLES);
    return XY(point.x, point.z);
}

// How often it doubles back, leaves the plan or goes through a wall.
static int oddities(const Route *route, const FloorPlan *plan) {
    int count = 0;
    for (const Corner *at = route->corners + 1; at < route->corners + route->corner_count - 1; at++)
        count +=
            glms_vec3_dot(direction_of(glms_vec3_sub(at->point, at[-1].point)),
                          direction_of(glms_vec3_sub(at[1].point, at->point))) < SHARPEST_COSINE;
    for (int i = 1; plan && i <= SAMPLES; i++) {
        vec2s to = place_at(route, i);
        count += to.x < plan->low.x || to.x > plan->high.x || to.y < plan->low.y ||
                 to.y > plan->high.y || floor_plan_blocks(plan, place_at(route, i - 1), to);
    }
    return count;
}

static bool passes_for(const Route *other, const Route *route, const FloorPlan *plan) {
    float difference = 0;
    for (int i = 1; i <= SAMPLES; i++)
        difference = fmaxf(difference, glms_vec2_distance(place_at(other, i), place_at(route, i)));
    return difference >= LEAST_DIFFERENCE * route->length &&
           oddities(other, plan) <= oddities(route, plan);
}

static bool turns_left(const Corner *at) {
    return glms_vec3_cross(glms_vec3_sub(at->point, at[-1].point),
                           glms_vec3_sub(at[1].point, at->point))
               .y > 0;
}

static bool ends_alike(const Route *other, const Route *route) {
    int last = route->corner_count - 2;
    return other->corner_count == route->corner_count &&
           turns_left(&other->corners[1]) == turns_left(&route->corners[1]) &&
           turns_left(&other->corners[last]) == turns_left(&route->corners[last]);
}

// The swaps stop at the corner `end`. If that is before the route's end, its outer turns must stay.
static bool try_splits(const Route *route, const FloorPlan *plan, int first, int second, int end,
                       Route *distractors[DISTRACTORS]) {
    const int spans[DISTRACTORS][2] = {{first, second}, {first, end}, {second, end}};
    for (int i = 0; i < DISTRACTORS; i++) {
        distractors[i] = mirrored(route, spans[i][0], spans[i][1]);
        if (distractors[i] && passes_for(distractors[i], route, plan) &&
            (end == route->corner_count || ends_alike(distractors[i], route)))
            continue;
        for (int made = 0; made <= i; made++)
            g_clear_pointer(&distractors[made], route_free);
        return false;
    }
    return true;
}

static bool swap_until(const Route *route, const FloorPlan *plan, int end, Random *random,
                       Route *distractors[DISTRACTORS]) {
    int inner = route->corner_count - 2, splits = MIN(inner, MOST_SPLITS);
    int pairs[MOST_SPLITS * MOST_SPLITS][2], count = 0;
    for (int second = 1; second < splits; second++)
        for (int first = 0; first < second; first++, count++) {
            pairs[count][0] = 1 + first * inner / splits;
            pairs[count][1] = 1 + second * inner / splits;
        }
    random_shuffle(random, pairs, count, sizeof *pairs);
    for (int i = 0; i < count; i++)
        if (pairs[i][1] < end &&
            try_splits(route, plan, pairs[i][0], pairs[i][1], end, distractors))
            return true;
    return false;
}

bool route_distractors(const Route *route, const FloorPlan *plan, Random *random,
                       Route *distractors[DISTRACTORS]) {
    return swap_until(route, plan, route->corner_count, random, distractors);
}

bool route_distractors_as_set(const Route *route, const FloorPlan *plan, const Settings *settings,
                              Random *random, Route *distractors[DISTRACTORS]) {
    if (!settings_is(settings, "route.distractors", "middle"))
        return route_distractors(route, plan, random, distractors);
    // The last turn lies between the last two legs.
    int end = route->corner_count - 3;
    return end > 0 && swap_until(route, plan, end, random, distractors);
}
