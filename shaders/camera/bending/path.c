// The constructor that straightens the route ahead. Each corner of the route is a turn, which
// unfolds as it comes within the preview and collapses as the viewer rides round it.
#include "scenarios/scene/bend.h"
#include "scenarios/scene/route.h"
#include "shaders/camera/bending/constructor.h"

enum {
    USUAL_VIEWPOINTS = 16
};

// A corner unfolds over this share of the preview's length, before it enters the preview.
static const float UNFOLDING = 0.5f;

// A route thinned until a camera has a viewpoint for each of its corners in any one stretch.
typedef struct {
    Route *route;
    float *stations;  // for each of its corners, the distance along the original
    int most_corners; // in any one stretch
} Guide;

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

static void guide_release(Guide *guide) {
    route_free(guide->route);
    g_free(guide->stations);
}

// Keeps the corners that matter most. A route that has few enough keeps all that turn.
static Guide guide_along(const Route *original, float stretch, int most_corners) {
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

// The distance along the guide that answers to one along the original.
static float guide_place(const Guide *guide, float distance) {
    int after = 1;
    while (after + 1 < guide->route->corner_count && guide->stations[after] < distance)
        after++;
    float from = guide->stations[after - 1], to = guide->stations[after];
    const Corner *corner = &guide->route->corners[after];
    return glm_lerp(middle_of(corner - 1), middle_of(corner),
                    to > from ? (distance - from) / (to - from) : 0);
}

typedef struct {
    const Scene *scene;
    Guide guide;
    float length;
    float most_reach;
} Path;

static vec3s leg_after(const Corner *corner) {
    return direction_of(glms_vec3_sub(corner[1].point, corner->point));
}

static WorldTurn world_turn_between(vec3s in, vec3s out, vec3s corner, float reach) {
    float along = glms_vec3_dot(in, out);
    vec3s aside = glms_vec3_muladds(in, -along, out);
    float across = glms_vec3_norm(aside);
    WorldTurn world_turn = {corner, in, .reach = reach, .tilt = 1, .setback = 1};
    if (across > 1e-6f) {
        world_turn.side = glms_vec3_divs(aside, across);
        world_turn.angle = fminf(atan2f(across, along), glm_rad(SHARPEST_TURN));
    }
    return world_turn;
}

static WorldTurn whole_turn(const Path *path, const Corner *corner, vec3s in) {
    return world_turn_between(in, leg_after(corner), corner->point,
                              fminf(corner->reach, path->most_reach));
}

// The t of the corner's arc at a place on the guide; along the chord, it is linear.
static float progress_round(const Path *path, const Corner *corner, float place) {
    vec3s chord = glms_vec3_add(leg_after(corner - 1), leg_after(corner));
    vec3s offset = glms_vec3_sub(route_point(path->guide.route, place), corner->point);
    float scale = corner->reach * glms_vec3_norm2(chord);
    if (place <= corner->enter)
        return 0;
    return glm_clamp_zo(scale > 0.01f * corner->reach
                            ? 0.5f + glms_vec3_dot(offset, chord) / scale
                            : (place - corner->enter) / (corner->leave - corner->enter));
}

// What is left of an arc is an arc too, from the viewer on: its planes close up on the last. A
// thinned guide does not head quite where the viewer does. The nearest turn makes up for that, and
// hands the difference on to the next as it collapses.
static WorldTurn nearest_turn(const Path *path, const Corner *corner, float place, vec3s heading,
                              vec3s *out) {
    float t = progress_round(path, corner, place);
    vec3s tangent = glms_vec3_lerp(leg_after(corner - 1), leg_after(corner), t);
    vec3s point = glms_vec3_muladds(leg_after(corner), t * corner->reach, corner->point);
    *out = direction_of(
        glms_vec3_muladds(glms_vec3_sub(heading, direction_of(tangent)), t, leg_after(corner)));
    // Planes that all but coincide would lose the heights between them to rounding.
    float reach = corner->reach * fmaxf((1 - t) * glms_vec3_norm(tangent), 1.0f / 64);
    return world_turn_between(heading, *out, point, fminf(reach, path->most_reach));
}

// A route may cross itself, so the clock says where the viewer is, unless they are somewhere else.
static float distance_of(const Path *path, const Frame *frame) {
    const Route *route = scene_route(path->scene);
    float distance = route_distance_at(route, frame->time);
    vec3s position = frame->viewpoint.position;
    if (glms_vec3_distance(route_point(route, distance), position) > 1e-5f * route->length)
        distance = route_nearest(route, position);
    return distance;
}

static int lay_out(const void *state, const Frame *frame, WorldTurn *world_turns) {
    const Path *path = state;
    const Route *route = path->guide.route;
    float distance = distance_of(path, frame);
    vec3s heading = route_direction(scene_route(path->scene), distance);
    float place = guide_place(&path->guide, distance),
          horizon = place + (1 + UNFOLDING) * path->length;
    int count = 0;
    for (int i = 1; i + 1 < route->corner_count && path->length > 0; i++) {
        const Corner *corner = &route->corners[i];
        if (corner->leave <= place)
            continue;
        if (corner->enter >= horizon || count == path->guide.most_corners)
            break;
        if (count) {
            world_turns[count] = whole_turn(path, corner, heading);
            heading = leg_after(corner);
        } else {
            world_turns[0] = nearest_turn(path, corner, place, heading, &heading);
        }
        world_turns[count++].angle *=
            glm_smoothstep(0, UNFOLDING * path->length, horizon - corner->enter);
    }
    return count;
}

static void *create(const Scene *scene, const Settings *settings, TurnLimits *limits,
                    GError **error) {
    const Route *route = scene_route(scene);
    if (!route || !scene->ride) {
        bool length_given = settings_given(settings, "bend.preview");
        fail_input(error,
                   settings_location(settings, length_given ? "bend.preview" : "bend.constructor"),
                   "a path preview needs a ride along a route. Give one in route.file, or use a "
                   "scenario that rides.");
        return NULL;
    }
    float advised = scene_bend_advice(scene).preview;
    float transition = settings_number(settings, "bend.transition");
    int viewpoints = settings_integer(settings, "bend.viewpoints");
    Path path = {scene, .length = advised > 0 ? advised : route->length / 4,
                 .most_reach = transition > 0 ? transition / 2 : INFINITY};
    if (settings_given(settings, "bend.preview"))
        path.length = settings_number(settings, "bend.preview");
    path.guide = guide_along(route, (1 + UNFOLDING) * path.length,
                             (viewpoints ? viewpoints : USUAL_VIEWPOINTS) - 1);
    *limits = (TurnLimits){MAX(path.guide.most_corners, 1), .level = true, .longest = INFINITY};
    const Corner *corners = path.guide.route->corners;
    for (int i = 1; i < route->corner_count; i++)
        limits->level &= route->corners[i].point.y == route->corners[0].point.y;
    for (int i = 1; i + 1 < path.guide.route->corner_count && path.length > 0; i++) {
        WorldTurn world_turn = whole_turn(&path, &corners[i], leg_after(&corners[i - 1]));
        turn_limits_expect(limits, &world_turn, fmaxf(2 * world_turn.reach, path.length / 8), scene,
                           settings);
    }
    return g_memdup2(&path, sizeof path);
}

static void destroy(void *state) {
    guide_release(&((Path *)state)->guide);
    g_free(state);
}

const ConstructorKind path_constructor = {create, destroy, lay_out};
