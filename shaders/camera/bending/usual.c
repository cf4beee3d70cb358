// The default bend: the scenario's advice, or else what the scene's shape suggests.
#include "scenarios/scene/bend.h"
#include "scenarios/scene/floor_plan.h"
#include "shaders/camera/bending/constructor.h"

static const float USUAL_ANGLE = 40; // degrees

// Pieces of one wall follow each other in the plan, and a doorway is the gap between two.
static bool find_doorway(const WallLine *before, const WallLine *after, vec2s *middle) {
    vec2s gap = glms_vec2_sub(after->from, before->to);
    vec2s along = glms_vec2_normalize(glms_vec2_sub(before->to, before->from));
    *middle = glms_vec2_lerp(before->to, after->from, 0.5f);
    return glms_vec2_dot(along, glms_vec2_normalize(gap)) > 0.9999f;
}

// Turns towards the nearest doorway that is in sight at the start, with the middle plane in it.
static void face_doorway(const Scene *scene, Turn *turn) {
    const FloorPlan *plan = scene_floor_plan(scene);
    Heading heading = heading_of(scene->start, true);
    vec2s eye = {{heading.position.x, heading.position.z}}, door;
    float nearest = INFINITY, slope = tanf(scene->optics.field_of_view / 2);
    for (int i = 1; i < plan->wall_count; i++) {
        if (!find_doorway(&plan->walls[i - 1], &plan->walls[i], &door))
            continue;
        vec3s offset = {{door.x - eye.x, 0, door.y - eye.y}};
        float ahead = glms_vec3_dot(offset, heading.forward);
        float aside = glms_vec3_dot(offset, heading.right);
        if (fabsf(aside) >= slope * ahead || ahead >= nearest || floor_plan_blocks(plan, eye, door))
            continue;
        nearest = ahead;
        turn->angle = copysignf(USUAL_ANGLE, aside);
        turn->distance = ahead + fabsf(aside) * tanf(glm_rad(USUAL_ANGLE / 2));
    }
}

Turn usual_turn(const Scene *scene) {
    Turn turn = {.angle = USUAL_ANGLE, .distance = box_radius(scene->bounds) / 4};
    if (scene->navigation == NAVIGATION_ORBIT)
        turn.distance = glms_vec3_distance(scene->centre, scene->start.position) - turn.distance;
    else if (scene_floor_plan(scene))
        face_doorway(scene, &turn);
    BendAdvice advice = scene_bend_advice(scene);
    turn.angle = advice.angle != 0 ? advice.angle : turn.angle;
    turn.distance =
        fmaxf(advice.distance > 0 ? advice.distance : turn.distance, scene->optics.near);
    turn.transition = advice.transition > 0
                          ? advice.transition
                          : fminf(0.6f * turn.distance, box_radius(scene->bounds));
    return turn;
}
