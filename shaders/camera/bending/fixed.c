// The constructor that bends as the settings say, and as the participant steers.
#include "scenarios/scene/bend.h"
#include "scenarios/scene/floor_plan.h"
#include "shaders/camera/bending/constructor.h"

static const float FULL_STEERING = 90, USUAL_ANGLE = 40; // degrees

typedef struct {
    const Scene *scene;
    Turns turns;
    int parts; // into which a single turn is split
    float (*distance_from)(const Scene *scene, Viewpoint viewpoint);
} Fixed;

void fixed_turns(const void *state, const Frame *frame, Turns *turns) {
    const Fixed *fixed = state;
    *turns = fixed->turns;
    Turn *first = &turns->turns[0];
    if (fixed->distance_from)
        first->distance =
            fmaxf(fixed->distance_from(fixed->scene, frame->viewpoint), fixed->scene->optics.near);
    turn_steer(first, frame->viewpoint.bend);
    if (fixed->parts > 1)
        turn_split(*first, fixed->parts, turns);
}

void fixed_set_turns(void *state, const Turns *turns) {
    Fixed *fixed = state;
    g_assert(turns->count == MAX(fixed->turns.count, fixed->parts));
    *fixed = (Fixed){fixed->scene, *turns};
}

static int lay_out(const void *state, const Frame *frame, WorldTurn *world_turns) {
    const Scene *scene = ((const Fixed *)state)->scene;
    Turns turns;
    fixed_turns(state, frame, &turns);
    turns_lay_out(&turns, heading_of(frame->viewpoint, scene->navigation != NAVIGATION_ORBIT),
                  scene->optics, world_turns);
    return turns.count;
}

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

// The default bend: the scenario's advice, or else what the scene's shape suggests.
static Turn usual_turn(const Scene *scene) {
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

static void fill_in(Fixed *fixed, bool steering) {
    Turn usual = usual_turn(fixed->scene);
    for (Turn *turn = fixed->turns.turns; turn < fixed->turns.turns + fixed->turns.count; turn++) {
        if (isnan(turn->distance)) {
            turn->distance = usual.distance;
            fixed->distance_from = scene_bend_advice(fixed->scene).distance_from;
        }
        if (isnan(turn->angle))
            turn->angle = steering ? 0 : usual.angle;
        if (isnan(turn->transition))
            turn->transition = usual.transition;
    }
}

// With steering, triangles are cut for the sharpest turn that the participant can make.
static void look_ahead(const Fixed *fixed, const Settings *settings, TurnLimits *limits) {
    const Scene *scene = fixed->scene;
    Turns turns = fixed->turns;
    *limits = (TurnLimits){
        .level = scene->navigation != NAVIGATION_ORBIT, .still = true, .longest = INFINITY};
    if (settings_boolean(settings, "bend.steering"))
        turns.turns[0].angle = fminf(fabsf(turns.turns[0].angle) + FULL_STEERING, SHARPEST_TURN);
    if (fixed->parts > 1)
        turn_split(turns.turns[0], fixed->parts, &turns);
    limits->most_turns = turns.count;
    WorldTurn world_turns[MOST_TURNS];
    turns_lay_out(&turns, heading_of(scene->start, limits->level), scene->optics, world_turns);
    for (int i = 0; i < turns.count; i++) {
        limits->fanned |= turns.turns[i].fan > 0;
        limits->level &= fmodf(turns.turns[i].direction, 180) == 0;
        turn_limits_expect(limits, &world_turns[i], turns.turns[i].distance, scene, settings);
    }
}

static void *create(const Scene *scene, const Settings *settings, TurnLimits *limits,
                    GError **error) {
    Fixed fixed = {scene};
    if (!turns_read(settings, &fixed.turns, error))
        return NULL;
    if (fixed.turns.count == 1)
        fixed.parts = settings_integer(settings, "bend.viewpoints") - 1;
    fill_in(&fixed, settings_boolean(settings, "bend.steering"));
    look_ahead(&fixed, settings, limits);
    return g_memdup2(&fixed, sizeof fixed);
}

const ConstructorKind fixed_constructor = {create, g_free, lay_out};
