#include "shaders/camera/bending/line_of_sight.h"

#include "shaders/camera/sight.h"
#include "shaders/sorting/relation.h"

enum {
    RING = 8,                   // sight lines in each of the two rings about the middle one
    MOST_TRIANGLES_TRIED = 5000 // a larger object is judged by its box
};

static Bounds seen_bounds(const LineOfSight *sight, int id) {
    Bounds bounds = warp_bounds(&sight->warp, &sight->pieces[id].bounds);
    return bounds_moved(&bounds, sight->to_eye);
}

void line_of_sight_begin(LineOfSight *sight, const MeshRange *pieces, const Frame *frame,
                         int target) {
    sight->pieces = pieces;
    sight->target = target;
    sight->to_eye = viewpoint_matrix(frame->viewpoint);
    sight->blocker_count = 0;
    view_begin(&sight->view, frame, sight->scene->optics);
    warp_clear(&sight->warp);
    Bounds sought = seen_bounds(sight, target);
    float depth = fmaxf(-sought.centre.z, sight->view.optics.near);
    float slope = sought.centre.y / depth, slant = 1 + fabsf(slope);
    float clear = (sight->margin + 2) / sight->view.focal.y + 2 * slant * sought.radius / depth;
    for (int id = 0; id < sight->scene->object_count; id++) {
        const SceneObject *object = &sight->scene->objects[id];
        float radius = pieces[id].bounds.radius;
        vec3s centre = glms_mat4_mulv3(sight->to_eye, pieces[id].bounds.centre, 1);
        float off_line = fabsf(centre.y + slope * centre.z) - slant * radius;
        if (id == target || object->backdrop || object->opacity < 1 || -centre.z - radius > depth ||
            off_line > clear * (radius - centre.z))
            continue;
        Bounds own = seen_bounds(sight, id);
        sight->blockers[sight->blocker_count++] =
            (Blocker){id, !boxes_relate(&own, &sought).separate};
    }
}

// The middle, then a ring halfway out and one that touches the rectangle's sides.
static vec2s sight_line(PixelRect area, int index) {
    vec2s low = {{area.left, area.bottom}}, high = {{area.right, area.top}};
    float share = index == 0 ? 0 : index <= RING ? 0.25f : 0.5f;
    vec2s offset = glms_vec2_mul(glms_vec2_sub(high, low), circle_point((double)index / RING));
    return glms_vec2_muladds(offset, share, glms_vec2_lerp(low, high, 0.5f));
}

// Follows a pixel's ray between two depths, by two chords where it is curved.
static bool ray_meets(const LineOfSight *sight, const SceneObject *object, vec2s pixel, float near,
                      float far) {
    const View *view = &sight->view;
    const WorldTurn *world_turn = &sight->warp.bends[0].world_turn;
    vec3s eye = view->frame.viewpoint.position;
    vec3s direction = {{(pixel.x - view->frame.width / 2.0f) / view->focal.x,
                        (pixel.y - view->frame.height / 2.0f) / view->focal.y, -1}};
    direction = glms_mat3_mulv(glms_mat4_pick3t(sight->to_eye), direction);
    float corner = glms_vec3_distance(world_turn->corner, eye);
    const float stops[] = {corner - world_turn->reach, corner, corner + world_turn->reach, far};
    vec3s from = warp_bend(&sight->warp, glms_vec3_muladds(direction, near, eye));
    for (size_t i = 0; i < G_N_ELEMENTS(stops); i++) {
        if (stops[i] <= near || stops[i] > far)
            continue;
        vec3s to = warp_bend(&sight->warp, glms_vec3_muladds(direction, stops[i], eye));
        vec3s chord = glms_vec3_sub(to, from);
        if (scene_object_hit(object, from, direction_of(chord)) <= glms_vec3_norm(chord))
            return true;
        from = to;
    }
    return false;
}

// What touches the target is beside it under every bend, so it only counts before the middle.
static bool hides(const LineOfSight *sight, Blocker blocker, const Bounds *target, PixelRect wanted,
                  Demand demand) {
    const SceneObject *object = &sight->scene->objects[blocker.id];
    Bounds own = seen_bounds(sight, blocker.id);
    PixelRect area = view_area(&sight->view, &own);
    if (!rects_overlap(area, wanted) ||
        (!blocker.touches && boxes_relate(&own, target).first_behind))
        return false;
    if (!sight->confirms || object->mesh->triangle_count > MOST_TRIANGLES_TRIED)
        return !blocker.touches;
    float near = fmaxf(-own.centre.z - own.radius, sight->view.optics.near);
    float far = fminf(-own.centre.z + own.radius, -target->centre.z - target->radius / 2);
    for (int line = 0; line <= (blocker.touches ? 0 : RING * (DEMAND_MIDDLE - (int)demand));
         line++) {
        vec2s pixel = sight_line(wanted, line);
        if (pixel.x >= area.left && pixel.x <= area.right && pixel.y >= area.bottom &&
            pixel.y <= area.top && ray_meets(sight, object, pixel, near, far))
            return true;
    }
    return false;
}

bool line_of_sight_clear(LineOfSight *sight, WorldTurn world_turn, Demand demand) {
    warp_clear(&sight->warp);
    warp_add(&sight->warp, world_turn);
    Bounds target = seen_bounds(sight, sight->target);
    PixelRect area = view_area(&sight->view, &target);
    if (rect_empty(area) || area.left == 0 || area.right == sight->view.area.right)
        return false;
    area = rect_grown(area, demand == DEMAND_ALL ? sight->margin : 0);
    for (int i = 0; i < sight->blocker_count; i++) {
        Blocker blocker = sight->blockers[i];
        if (!hides(sight, blocker, &target, area, demand))
            continue;
        // It will most likely hide the target at the next step too.
        sight->blockers[i] = sight->blockers[i / 4];
        sight->blockers[i / 4] = blocker;
        return false;
    }
    return true;
}
