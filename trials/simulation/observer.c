#include "trials/simulation/observer.h"

#include "scenarios/modifiers/grid.h"
#include "scenarios/modifiers/view.h"
#include "scenarios/scene/bend.h"
#include "scenarios/scene/floor_plan.h"
#include "trials/response/navigator.h"

#include <math.h>

// Seconds.
#define GLANCE 0.9
#define TAKE_IN_WANTED 0.55
#define TAKE_IN_OTHER 0.03
#define TURN_A_RADIAN 0.7
#define BEND_ROUND_CORNER GLM_PI_2f
// An object that fills this many pixels is noticed in 63% of looks.
#define NOTICEABLE_PIXELS 4.0

// Looks or places in a row without anything new, after which the search ends.
enum {
    PATIENCE = 3,
    MOST_ORBIT_LOOKS = 40,
    MOST_RIDE_LOOKS = 200
};

Observer *observer_new(const Trial *trial, const Eyes *eyes, Random random, double pace,
                       double exposure) {
    Observer *observer = g_new(Observer, 1);
    *observer = (Observer){
        trial,
        eyes,
        random,
        pace,
        exposure,
        .viewpoint = trial->scene->start,
        .glimpses = g_new0(Glimpse, trial->scene->object_count),
        .noticed = g_new0(bool, trial->scene->object_count),
        .trace = trace_new(eyes->width, eyes->height, 0),
    };
    observer->trace->visibility_known = true;
    return observer;
}

void observer_free(Observer *observer) {
    g_free(observer->glimpses);
    g_free(observer->noticed);
    trace_free(observer->trace);
    g_free(observer);
}

void observer_spend(Observer *observer, double seconds) {
    observer->time += seconds * observer->pace * exp(0.2 * random_normal(&observer->random));
}

static Viewpoint orbit_to(const Observer *observer, double yaw, double pitch) {
    const Scene *scene = observer->trial->scene;
    return viewpoint_orbiting(scene->centre,
                              glms_vec3_distance(scene->centre, scene->start.position), (float)yaw,
                              (float)pitch);
}

// As near as view.navigation lets a participant get, from where spinning has taken them.
static Viewpoint within_reach(const Observer *observer, Viewpoint wanted) {
    const Scene *scene = observer->trial->scene;
    if (scene->navigation == NAVIGATION_RIDE || !(scene->view.locks_yaw || scene->view.locks_pitch))
        return wanted;
    if (scene->view.locks_yaw)
        wanted.yaw = scene->start.yaw + (float)view_motion(scene, observer->time);
    if (scene->view.locks_pitch)
        wanted.pitch = scene->start.pitch;
    wanted.position = scene->navigation == NAVIGATION_WALK
                          ? scene->start.position
                          : orbit_to(observer, wanted.yaw, wanted.pitch).position;
    return wanted;
}

static void move_to(Observer *observer, Viewpoint viewpoint) {
    const Scene *scene = observer->trial->scene;
    viewpoint = within_reach(observer, viewpoint);
    Viewpoint from = observer->viewpoint;
    observer_spend(observer,
                   TURN_A_RADIAN * hypotf(viewpoint.yaw - from.yaw, viewpoint.pitch - from.pitch));
    observer->time += TURN_A_RADIAN * observer->pace * fabsf(viewpoint.bend.x - from.bend.x);
    if (scene->navigation == NAVIGATION_WALK) {
        double distance = glms_vec3_distance(from.position, viewpoint.position);
        observer->walked += distance;
        observer->time += distance / scene->walking_speed;
    }
    observer->viewpoint = viewpoint;
}

void observer_trace(Observer *observer, double time) {
    trace_frame(observer->trace, time, time, observer->viewpoint,
                XY(observer->eyes->width / 2.0f, observer->eyes->height / 2.0f));
}

int observer_look(Observer *observer, Viewpoint viewpoint) {
    const Trial *trial = observer->trial;
    const Eyes *eyes = observer->eyes;
    if (observer->time >= observer->exposure)
        return 0;
    move_to(observer, viewpoint);
    if (observer->time >= observer->exposure)
        return 0;
    double now = observer->time, seconds = GLANCE;
    eyes->look(eyes->data, &observer->viewpoint, trial_scene_time(trial, now), observer->glimpses);
    observer_trace(observer, now);
    int fresh = 0;
    for (int i = 0; i < trial->scene->object_count; i++) {
        const Glimpse *glimpse = &observer->glimpses[i];
        if (!glimpse->pixels || observer->noticed[i] || !trial->scene->objects[i].kind)
            continue;
        if (trial->wanted[i] && isnan(observer->trace->first_visible))
            observer->trace->first_visible = now;
        if (!random_chance(&observer->random,
                           1 - exp(-glimpse->pixels * glimpse->share / NOTICEABLE_PIXELS)))
            continue;
        observer->noticed[i] = true;
        observer->found += trial->wanted[i];
        seconds += trial->wanted[i] ? TAKE_IN_WANTED : TAKE_IN_OTHER;
        fresh++;
    }
    observer_spend(observer, seconds);
    return fresh;
}

void observer_glance(Observer *observer) {
    observer_trace(observer, 0);
    observer_spend(observer, GLANCE);
}

void observer_look_from_above(Observer *observer) {
    observer_look(observer, observer->viewpoint);
    observer_look(observer, orbit_to(observer, observer->viewpoint.yaw, -1.4));
}

// Red objects stand out, so only new wanted ones keep an orbit going. The views of a `fixed` grid
// are read one at a time instead.
static void explore_orbit(Observer *observer, bool until_found, bool fixed) {
    Viewpoint next = observer->viewpoint;
    for (int look = 0, idle = 0; idle < PATIENCE && look < MOST_ORBIT_LOOKS; look++) {
        int before = observer->found;
        int fresh = observer_look(observer, fixed ? observer->viewpoint : next);
        if (fixed)
            observer_spend(observer, GLANCE * (observer->trial->scene->pane_count - 1));
        if (until_found && observer->found)
            return;
        idle = (until_found && !fixed ? fresh : observer->found - before) ? 0 : idle + 1;
        if (fixed)
            continue;
        double yaw = next.yaw + random_between(&observer->random, 0.4, 0.9);
        next = orbit_to(observer, yaw, random_between(&observer->random, -0.9, 0.3));
    }
}

// Straight ahead, and then round the corner on each side if the view can be bent.
static int look_ahead(Observer *observer, Viewpoint viewpoint, bool until_found) {
    if (!navigator_steers(observer->trial->settings))
        return observer_look(observer, viewpoint);
    const float bends[] = {0, -BEND_ROUND_CORNER, BEND_ROUND_CORNER};
    int fresh = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(bends) && !(until_found && observer->found); i++) {
        viewpoint.bend.x = bends[i];
        fresh += observer_look(observer, viewpoint);
    }
    return fresh;
}

static int turn_around(Observer *observer, Viewpoint viewpoint, bool until_found) {
    const Eyes *eyes = observer->eyes;
    double half_width =
        tanf(observer->trial->scene->optics.field_of_view / 2) * eyes->width / eyes->height;
    int looks = (int)ceil(G_PI / atan(half_width)), fresh = 0;
    for (int i = 0; i < looks && !(until_found && observer->found); i++) {
        fresh += look_ahead(observer, viewpoint, until_found);
        viewpoint.yaw += 2 * GLM_PIf / looks;
    }
    return fresh;
}

// A near room, but not one beside a place already stood in. `clearance` holds each room's distance
// from the nearest such place.
static int next_room(Observer *observer, const FloorPlan *plan, float *clearance) {
    vec2s here = {{observer->viewpoint.position.x, observer->viewpoint.position.z}};
    // There is no need to walk to a junction that the view was bent round.
    const Scene *scene = observer->trial->scene;
    BendAdvice advice = scene_bend_advice(scene);
    float seen = navigator_steers(observer->trial->settings) && advice.distance_from
                     ? 1.05f * advice.distance_from(scene, observer->viewpoint)
                     : 1e-3f;
    int best = -1;
    double best_appeal = 0;
    for (int room = 0; room < plan->room_count; room++) {
        float distance = glms_vec2_distance(here, plan->rooms[room]);
        clearance[room] = fminf(clearance[room], distance);
        if (clearance[room] < seen)
            continue;
        double appeal =
            random_between(&observer->random, 0.8, 1.2) * sqrtf(clearance[room]) / distance;
        if (appeal > best_appeal) {
            best_appeal = appeal;
            best = room;
        }
    }
    return best;
}

static void explore_on_foot(Observer *observer, bool until_found) {
    const FloorPlan *plan = scene_floor_plan(observer->trial->scene);
    turn_around(observer, observer->viewpoint, until_found);
    if (!plan || observer->trial->scene->view.locks_pitch)
        return;
    g_autofree float *clearance = g_new0(float, plan->room_count);
    for (int room = 0; room < plan->room_count; room++)
        clearance[room] = INFINITY;
    // Someone who knows that the object exists does not give up while rooms are left.
    for (int idle = 0; until_found ? !observer->found : idle < PATIENCE;) {
        int room = next_room(observer, plan, clearance);
        if (room < 0 || observer->time >= observer->exposure)
            return;
        Viewpoint there = observer->viewpoint;
        there.position.x = plan->rooms[room].x;
        there.position.z = plan->rooms[room].y;
        idle = turn_around(observer, there, until_found) ? 0 : idle + 1;
    }
}

// A ride cannot be hurried, and is over once it stands still.
static void explore_riding(Observer *observer, bool until_found) {
    const Scene *scene = observer->trial->scene;
    for (int look = 0; look < MOST_RIDE_LOOKS && !(until_found && observer->found); look++) {
        Viewpoint here = scene->ride(scene, observer->time);
        if (look && glms_vec3_eqv(here.position, observer->viewpoint.position))
            return;
        observer->viewpoint = here;
        observer_look(observer, here);
    }
}

void observer_explore(Observer *observer, bool until_found) {
    const Scene *scene = observer->trial->scene;
    if (grid_is_fixed(scene) || scene->navigation == NAVIGATION_ORBIT)
        explore_orbit(observer, until_found, grid_is_fixed(scene));
    else if (scene->navigation == NAVIGATION_RIDE)
        explore_riding(observer, until_found);
    else
        explore_on_foot(observer, until_found);
}

int observer_point_at(Observer *observer, vec2s pixel) {
    const Eyes *eyes = observer->eyes;
    pixel.x = glm_clamp(pixel.x, 0, eyes->width - 1);
    pixel.y = glm_clamp(pixel.y, 0, eyes->height - 1);
    observer_spend(observer, 0.3);
    return eyes->pick(eyes->data, observer->viewpoint,
                      trial_scene_time(observer->trial, observer->time), pixel);
}

Image *observer_picture(Observer *observer) {
    return observer->eyes->picture(observer->eyes->data, observer->viewpoint,
                                   trial_scene_time(observer->trial, observer->time));
}
