#include "trials/response/navigator.h"

#include "base/settings/capabilities.h"
#include "scenarios/modifiers/view.h"
#include "scenarios/scene/floor_plan.h"

#include <math.h>
#include <string.h>

#define KEY_TURN_RATE (G_PI / 2) // radians a second
#define BEND_RATE (G_PI / 4)
#define BEND_A_NOTCH (G_PI / 36)
#define ZOOM_A_NOTCH 0.25f // doublings
#define FURTHEST_BEND GLM_PI_2f

bool navigator_steers(const Settings *settings) {
    return settings_boolean(settings, "bend.steering") &&
           settings_capable(settings, "camera", BENDS_RAYS);
}

const char *navigator_controls(Arena *arena, const Scene *scene, const Settings *settings,
                               const Settings *strings) {
    static const char *const names[] = {"controls.orbit", "controls.walk", "controls.ride"};
    const SceneView *view = &scene->view;
    const char *name = names[scene->navigation];
    if (view->locks_yaw != view->locks_pitch)
        name = view->locks_yaw ? "controls.vertical" : "controls.horizontal";
    const char *moving = view->locks_yaw && view->locks_pitch ? NULL : settings_text(strings, name);
    if (!navigator_steers(settings) && !view->zooms)
        return moving;
    const char *wheel = settings_text(strings, view->zooms ? "controls.zoom" : "controls.bend");
    return moving ? arena_format(arena, "%s %s", moving, wheel) : wheel;
}

Navigator navigator_start(const Scene *scene, int width, int scene_height) {
    return (Navigator){.scene = scene,
                       .viewpoint = scene->start,
                       .pointer = {{width / 2.0f, scene_height / 2.0f}},
                       .radians_a_pixel = GLM_PIf / MIN(width, scene_height),
                       .scene_height = scene_height};
}

static void turn(Navigator *navigator, float yaw, float pitch) {
    const Scene *scene = navigator->scene;
    Viewpoint *viewpoint = &navigator->viewpoint;
    if (scene->navigation != NAVIGATION_RIDE)
        viewpoint->yaw += yaw;
    if (scene->navigation != NAVIGATION_ORBIT)
        return;
    viewpoint->pitch = glm_clamp(viewpoint->pitch + pitch, -GLM_PI_2f, GLM_PI_2f);
    float distance = glms_vec3_distance(scene->centre, scene->start.position);
    viewpoint->position =
        viewpoint_orbiting(scene->centre, distance, viewpoint->yaw, viewpoint->pitch).position;
}

static void turn_by_hand(Navigator *navigator, float yaw, float pitch) {
    const SceneView *view = &navigator->scene->view;
    if (!view->locks_yaw || !view->locks_pitch)
        turn(navigator, view->locks_yaw ? 0 : yaw, view->locks_pitch ? 0 : pitch);
}

static void zoom(Navigator *navigator, float notches) {
    float *zoom = &navigator->viewpoint.zoom;
    *zoom = glm_clamp(*zoom + notches * ZOOM_A_NOTCH, -2, 4);
}

static void steer(Navigator *navigator, double angle) {
    float *bend = &navigator->viewpoint.bend.x;
    *bend = glm_clamp(*bend + (float)angle, -FURTHEST_BEND, FURTHEST_BEND);
}

static void take_arrow(Navigator *navigator, const Input *input) {
    bool down = input->kind == INPUT_KEY_DOWN;
    int side = (input->key == KEY_RIGHT) - (input->key == KEY_LEFT);
    bool bends = down && side && input->shift && navigator->steers;
    if (bends || side == navigator->steering)
        navigator->steering = bends ? side : 0;
    navigator->held[input->key] = down && !bends;
}

// Walking while turning follows an arc, whose chord points halfway through the turn.
static void walk(Navigator *navigator, double distance, double angle) {
    const FloorPlan *plan = scene_floor_plan(navigator->scene);
    vec3s *position = &navigator->viewpoint.position;
    double chord = angle == 0 ? distance : 2 * distance / angle * sin(angle / 2);
    double heading = navigator->viewpoint.yaw + angle / 2;
    vec2s from = XY(position->x, position->z);
    position->x -= (float)(chord * sin(heading));
    position->z -= (float)(chord * cos(heading));
    if (!plan)
        return;
    if (plan->solid) {
        // Far enough from a wall for the near plane never to cut it.
        vec2s to = floor_plan_slide(plan, from, XY(position->x, position->z),
                                    4 * navigator->scene->optics.near);
        *position = XYZ(to.x, position->y, to.y);
    }
    // There is nothing to see outside.
    float margin = (plan->high.x - plan->low.x) / 64;
    position->x = glm_clamp(position->x, plan->low.x + margin, plan->high.x - margin);
    position->z = glm_clamp(position->z, plan->low.y + margin, plan->high.y - margin);
}

void navigator_advance(Navigator *navigator, double time) {
    double seconds = time - navigator->time;
    int left = navigator->held[KEY_LEFT] - navigator->held[KEY_RIGHT];
    int forward = navigator->held[KEY_UP] - navigator->held[KEY_DOWN];
    double motion =
        view_motion(navigator->scene, time) - view_motion(navigator->scene, navigator->time);
    navigator->time = time;
    if (navigator->still)
        return;
    if (motion != 0)
        turn(navigator, (float)motion, 0);
    steer(navigator, navigator->steering * BEND_RATE * seconds);
    if (navigator->scene->navigation == NAVIGATION_RIDE) {
        vec2s bend = navigator->viewpoint.bend;
        navigator->viewpoint = navigator->scene->ride(navigator->scene, time);
        navigator->viewpoint.bend = bend;
    }
    if (!left && !forward)
        return;
    double angle = KEY_TURN_RATE * seconds;
    if (navigator->scene->navigation == NAVIGATION_WALK && !navigator->scene->view.locks_pitch)
        walk(navigator, forward * navigator->scene->walking_speed * seconds, left * angle);
    turn_by_hand(navigator, (float)(left * angle), (float)(forward * angle));
}

void navigator_handle(Navigator *navigator, const Input *input) {
    navigator_advance(navigator, input->time);
    vec2s pointer = {{input->x, input->y}};
    if (navigator->still && input->kind != INPUT_MOVE)
        return;
    if (input->kind == INPUT_KEY_DOWN || input->kind == INPUT_KEY_UP) {
        if (input->key >= KEY_LEFT && input->key <= KEY_DOWN)
            take_arrow(navigator, input);
    } else if (input->kind == INPUT_WHEEL && navigator->steers) {
        steer(navigator, -input->y * BEND_A_NOTCH);
    } else if (input->kind == INPUT_WHEEL && navigator->scene->view.zooms) {
        zoom(navigator, input->y);
    } else if (input->kind == INPUT_PRESS || input->kind == INPUT_RELEASE) {
        navigator->dragging = input->kind == INPUT_PRESS && input->y < navigator->scene_height;
        navigator->pointer = pointer;
    } else if (input->kind == INPUT_MOVE) {
        if (navigator->dragging)
            turn_by_hand(navigator, (navigator->pointer.x - pointer.x) * navigator->radians_a_pixel,
                         (navigator->pointer.y - pointer.y) * navigator->radians_a_pixel);
        navigator->pointer = pointer;
    }
}

void navigator_release(Navigator *navigator) {
    memset(navigator->held, 0, sizeof navigator->held);
    navigator->dragging = false;
    navigator->steering = 0;
}
