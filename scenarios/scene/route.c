#include "scenarios/scene/route.h"

#include <math.h>

static const char ATTACHMENT[] = "route";
static const float USUAL_SECONDS = 20;

enum {
    ARC_STEPS = 16
};

static vec3s leg_direction(const Route *route, int leg) {
    leg = CLAMP(leg, 0, route->corner_count - 2);
    return direction_of(glms_vec3_sub(route->corners[leg + 1].point, route->corners[leg].point));
}

static vec3s arc_point(const Route *route, int index, float t) {
    const Corner *corner = &route->corners[index];
    vec3s back = glms_vec3_scale(leg_direction(route, index - 1), (1 - t) * (1 - t));
    vec3s on = glms_vec3_scale(leg_direction(route, index), t * t);
    return glms_vec3_add(corner->point, glms_vec3_scale(glms_vec3_sub(on, back), corner->reach));
}

// The arc's lengths up to equal steps of its parameter.
static void measure_arc(const Route *route, int index, float lengths[ARC_STEPS + 1]) {
    vec3s in = leg_direction(route, index - 1), out = leg_direction(route, index);
    lengths[0] = 0;
    for (int i = 0; i < ARC_STEPS; i++) {
        float speed = glms_vec3_norm(glms_vec3_lerp(in, out, (i + 0.5f) / ARC_STEPS));
        lengths[i + 1] = lengths[i] + 2 * route->corners[index].reach * speed / ARC_STEPS;
    }
}

static float arc_parameter(const Route *route, int index, float distance) {
    float lengths[ARC_STEPS + 1], along = distance - route->corners[index].enter;
    measure_arc(route, index, lengths);
    int i = 0;
    while (i < ARC_STEPS - 1 && lengths[i + 1] < along)
        i++;
    return fminf((i + (along - lengths[i]) / (lengths[i + 1] - lengths[i])) / ARC_STEPS, 1);
}

Route *route_new(const vec3s *points, int count, float rounding) {
    g_autoptr(Route) route = g_new0(Route, 1);
    Corner *corners = route->corners = g_new0(Corner, count);
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (!kept || glms_vec3_distance(points[i], corners[kept - 1].point) > 1e-12f)
            corners[kept++].point = points[i];
    if (kept < 2)
        return NULL;
    route->corner_count = kept;
    double distance = 0;
    for (int i = 1; i < kept; i++) {
        float before = glms_vec3_distance(corners[i - 1].point, corners[i].point);
        float after = i + 1 < kept ? glms_vec3_distance(corners[i].point, corners[i + 1].point) : 0;
        float lengths[ARC_STEPS + 1];
        corners[i].reach = fminf(rounding, fminf(before, after) / 2);
        measure_arc(route, i, lengths);
        distance += before - corners[i - 1].reach - corners[i].reach;
        corners[i].enter = (float)distance;
        distance += lengths[ARC_STEPS];
        corners[i].leave = (float)distance;
    }
    route->length = (float)distance;
    route->speed = route->length / USUAL_SECONDS;
    return g_steal_pointer(&route);
}

void route_free(Route *route) {
    g_free(route->corners);
    g_free(route);
}

// The last corner whose arc starts at or before the distance, or else the first.
static int corner_before(const Route *route, float distance) {
    int low = 0, high = route->corner_count - 1;
    while (low < high) {
        int middle = (low + high + 1) / 2;
        if (route->corners[middle].enter <= distance)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

vec3s route_point(const Route *route, float distance) {
    int index = corner_before(route, distance);
    const Corner *corner = &route->corners[index];
    if (corner->reach > 0 && distance < corner->leave)
        return arc_point(route, index, arc_parameter(route, index, distance));
    return glms_vec3_add(corner->point, glms_vec3_scale(leg_direction(route, index),
                                                        distance - corner->leave + corner->reach));
}

vec3s route_direction(const Route *route, float distance) {
    int index = corner_before(route, distance);
    const Corner *corner = &route->corners[index];
    vec3s out = leg_direction(route, index);
    if (corner->reach <= 0 || distance >= corner->leave)
        return out;
    vec3s tangent =
        glms_vec3_lerp(leg_direction(route, index - 1), out, arc_parameter(route, index, distance));
    return glms_vec3_norm2(tangent) > 0 ? direction_of(tangent) : out; // zero in a U-turn
}

float route_distance_at(const Route *route, double seconds) {
    return (float)fmin(route->origin + route->speed * fmax(seconds, 0), route->length);
}

double route_duration(const Route *route) {
    return (route->length - route->origin) / route->speed;
}

float route_nearest(const Route *route, vec3s point) {
    float best = 0, least = INFINITY, from = 0;
    vec3s start = route->corners[0].point;
    for (int i = 1; i < route->corner_count; i++) {
        const Corner *corner = &route->corners[i];
        for (int step = 0; step <= (corner->reach > 0 ? ARC_STEPS : 0); step++) {
            float to = glm_lerp(corner->enter, corner->leave, (float)step / ARC_STEPS);
            vec3s end = route_point(route, to), chord = glms_vec3_sub(end, start);
            float along = glms_vec3_dot(glms_vec3_sub(point, start), chord);
            float share = along > 0 ? fminf(along / glms_vec3_norm2(chord), 1) : 0;
            float gap = glms_vec3_distance2(point, glms_vec3_lerp(start, end, share));
            if (gap < least) {
                least = gap;
                best = glm_lerp(from, to, share);
            }
            start = end;
            from = to;
        }
    }
    return best;
}

Viewpoint route_ride(const Scene *scene, double seconds) {
    const Route *route = scene_route(scene);
    float distance = route_distance_at(route, seconds);
    vec3s ahead = route_direction(route, distance);
    return (Viewpoint){route_point(route, distance), atan2f(-ahead.x, -ahead.z),
                       atan2f(ahead.y, hypotf(ahead.x, ahead.z))};
}

void scene_set_route(Scene *scene, Route *route, bool ride) {
    scene_attach(scene, ATTACHMENT, route, (GDestroyNotify)route_free);
    if (!ride)
        return;
    scene->navigation = NAVIGATION_RIDE;
    scene->ride = route_ride;
    scene->start = route_ride(scene, 0);
}

Route *scene_route(const Scene *scene) {
    return scene_attachment(scene, ATTACHMENT);
}
