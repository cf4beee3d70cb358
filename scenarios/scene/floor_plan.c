#include "scenarios/scene/floor_plan.h"

#include <math.h>

static float side_of(vec2s from, vec2s to, vec2s point) {
    return glms_vec2_cross(glms_vec2_sub(to, from), glms_vec2_sub(point, from));
}

bool floor_plan_blocks(const FloorPlan *plan, vec2s from, vec2s to) {
    for (const WallLine *wall = plan->walls; wall < plan->walls + plan->wall_count; wall++)
        if (side_of(wall->from, wall->to, from) * side_of(wall->from, wall->to, to) < 0 &&
            side_of(from, to, wall->from) * side_of(from, to, wall->to) <= 0)
            return true;
    return false;
}

static vec2s pushed_clear(WallLine wall, vec2s point, float clearance) {
    vec2s along = glms_vec2_sub(wall.to, wall.from);
    float share = glms_vec2_dot(glms_vec2_sub(point, wall.from), along) / glms_vec2_norm2(along);
    vec2s nearest = glms_vec2_lerp(wall.from, wall.to, glm_clamp_zo(share));
    float gap = glms_vec2_distance(point, nearest);
    if (gap == 0 || gap >= clearance)
        return point;
    return glms_vec2_add(nearest, glms_vec2_scale(glms_vec2_sub(point, nearest), clearance / gap));
}

// Steps much shorter than the clearance cannot jump a wall, and give nearly the same way at any
// frame rate.
vec2s floor_plan_slide(const FloorPlan *plan, vec2s from, vec2s to, float clearance) {
    int steps = 1 + (int)(8 * glms_vec2_distance(from, to) / clearance);
    vec2s step = glms_vec2_divs(glms_vec2_sub(to, from), (float)steps);
    for (int i = 0; i < steps; i++) {
        from = glms_vec2_add(from, step);
        for (int wall = 0; wall < plan->wall_count; wall++)
            from = pushed_clear(plan->walls[wall], from, clearance);
    }
    return from;
}

static void free_plan(void *data) {
    FloorPlan *plan = data;
    g_free(plan->walls);
    g_free(plan->rooms);
    g_free(plan);
}

void scene_set_floor_plan(Scene *scene, FloorPlan *plan) {
    scene_attach(scene, "floor plan", plan, free_plan);
}

const FloorPlan *scene_floor_plan(const Scene *scene) {
    return scene_attachment(scene, "floor plan");
}
