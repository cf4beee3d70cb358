#include "shaders/camera/bending/guide.h"

typedef struct {
    int first, last;
    float importance; // of the corner that split it off
} RouteStretch;

static float distance_from_chord(vec3s point, vec3s from, vec3s to) {
    vec3s chord = glms_vec3_sub(to, from);
    float along = glms_vec3_dot(glms_vec3_sub(point, from), chord);
    float share = along > 0 ? fminf(along / glms_vec3_norm2(chord), 1) : 0;
    return glms_vec3_distance(point, glms_vec3_lerp(from, to, share));
}

// For each corner, the tolerance up to which Douglas and Peucker's method would keep it. Splits
// stay off the ends of a long stretch, or a zigzag would take quadratic time.
static float *rank_corners(const Route *route) {
    const Corner *corners = route->corners;
    float *importance = g_new0(float, route->corner_count);
    g_autofree RouteStretch *stack = g_new(RouteStretch, route->corner_count);
    int count = 0;
    stack[count++] = (RouteStretch){0, route->corner_count - 1, INFINITY};
    importance[0] = importance[route->corner_count - 1] = INFINITY;
    while (count) {
        RouteStretch stretch = stack[--count];
        int margin = 1 + (stretch.last - stretch.first) / 64, best = -1;
        float farthest = 0, farthest_inside = -1;
        for (int i = stretch.first + 1; i < stretch.last; i++) {
            float distance = distance_from_chord(corners[i].point, corners[stretch.first].point,
                                                 corners[stretch.last].point);
            farthest = fmaxf(farthest, distance);
            if (i >= stretch.first + margin && i <= stretch.last - margin &&
                distance > farthest_inside) {
                farthest_inside = distance;
                best = i;
            }
        }
        if (best < 0)
            continue;
        importance[best] = fminf(farthest, stretch.importance);
        stack[count++] = (RouteStretch){stretch.first, best, importance[best]};
        stack[count++] = (RouteStretch){best, stretch.last, importance[best]};
    }
    return importance;
}

static float middle_of(const Corner *corner) {
    return (corner->enter + corner->leave) / 2;
}

static int busiest(const Route *route, float stretch) {
    int most = 0;
    for (int first = 1, end = 1; first + 1 < route->corner_count; first++) {
        while (end + 1 < route->corner_count &&
               route->corners[end].enter < route->corners[first].leave + stretch)
            end++;
        most = MAX(most, end - first);
    }
    return most;
}

// An arc reaches as far as the widest of the original, and further by what thinning has cut off.
static Guide thinned(const Route *original, const float *importance, float tolerance) {
    g_autofree vec3s *points = g_new(vec3s, original->corner_count + 1);
    Guide guide = {.stations = g_new(float, original->corner_count + 1)};
    int count = 0;
    float rounding = 0;
    for (int i = 0; i < original->corner_count; i++) {
        const Corner *corner = &original->corners[i];
        rounding = fmaxf(rounding, corner->reach);
        if (importance[i] <= tolerance ||
            (count && glms_vec3_distance(points[count - 1], corner->point) <= 1e-12f))
            continue;
        guide.stations[count] = middle_of(corner);
        points[count++] = corner->point;
    }
    if (count == 1) { // a loop, of which nothing is left
        guide.stations[count] = original->length;
        points[count++] = original->corners[1].point;
    }
    guide.route = route_new(points, count,
                            count < original->corner_count ? rounding + 16 * tolerance : rounding);
    return guide;
}

Guide guide_along(const Route *original, float stretch, int most_corners) {
    g_autofree float *importance = rank_corners(original);
    for (float tolerance = 1e-6f * original->length;;) {
        Guide guide = thinned(original, importance, tolerance);
        guide.most_corners = busiest(guide.route, stretch);
        if (guide.most_corners <= most_corners)
            return guide;
        guide_release(&guide);
        tolerance *= 1.25f;
    }
}

void guide_release(Guide *guide) {
    route_free(guide->route);
    g_free(guide->stations);
}

float guide_place(const Guide *guide, float distance) {
    int after = 1;
    while (after + 1 < guide->route->corner_count && guide->stations[after] < distance)
        after++;
    float from = guide->stations[after - 1], to = guide->stations[after];
    const Corner *corner = &guide->route->corners[after];
    return glm_lerp(middle_of(corner - 1), middle_of(corner),
                    to > from ? (distance - from) / (to - from) : 0);
}
