#include "shaders/camera/bending/line_of_sight.h"

#include "shaders/camera/sight.h"
#include "shaders/sorting/relation.h"

enum {
    RING = 8,                   // sight lines in each of the two rings about the middle one
    MOST_TRIANGLES_TRIED = 5000 // a larger object is judged by its box
};

static Bounds seen_bounds(const LineOfSight *line_of_sight, int id) {
    Bounds bounds = warp_bounds(&line_of_sight->warp, &line_of_sight->pieces[id].bounds);
    return bounds_moved(&bounds, line_of_sight->to_eye);
}

void line_of_sight_begin(LineOfSight *line_of_sight, const MeshRange *pieces, const Frame *frame,
                         int target) {
    line_of_sight->pieces = pieces;
    line_of_sight->target = target;
    line_of_sight->to_eye = viewpoint_matrix(frame->viewpoint);
    line_of_sight->blocker_count = 0;
    view_begin(&line_of_sight->view, frame, line_of_sight->scene->optics);
    warp_clear(&line_of_sight->warp);
    Bounds sought = seen_bounds(line_of_sight, target);
    float depth = fmaxf(-sought.centre.z, line_of_sight->view.optics.near);
    float slope = sought.centre.y / depth, slant = 1 + fabsf(slope);
    float clear = (line_of_sight->margin + 2) / line_of_sight->view.focal.y +
                  2 * slant * sought.radius / depth;
    for (int id = 0; id < line_of_sight->scene->object_count; id++) {
        const SceneObject *object = &line_of_sight->scene->objects[id];
        float radius = pieces[id].bounds.radius;
        vec3s centre = glms_mat4_mulv3(line_of_sight->to_eye, pieces[id].bounds.centre, 1);
        float off_line = fabsf(centre.y + slope * centre.z) - slant * radius;
        if (id == target || object->backdrop || object->opacity < 1 || -centre.z - radius > depth ||
            off_line > clear * (radius - centre.z))
            continue;
        Bounds own = seen_bounds(line_of_sight, id);
        line_of_sight->blockers[line_of_sight->blocker_count++] =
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
static bool ray_meets(const LineOfSight *line_of_sight, const SceneObject *object, vec2s pixel,
                      float near, float far) {
    const View *view = &line_of_sight->view;
    const WorldTurn *world_turn = &line_of_sight->warp.bends[0].world_turn;
    vec3s eye = view->frame.viewpoint.position;
    vec3s direction = {{(pixel.x - view->frame.width / 2.0f) / view->focal.x,
                        (pixel.y - view->frame.height / 2.0f) / view->focal.y, -1}};
    direction = glms_mat3_mulv(glms_mat4_pick3t(line_of_sight->to_eye), direction);
    float corner = glms_vec3_distance(world_turn->corner, eye);
    const float stops[] = {corner - world_turn->reach, corner, corner + world_turn->reach, far};
    vec3s from = warp_bend(&line_of_sight->warp, glms_vec3_muladds(direction, near, eye));
    for (size_t i = 0; i < G_N_ELEMENTS(stops); i++) {
        if (stops[i] <= near || stops[i] > far)
            continue;
        vec3s to = warp_bend(&line_of_sight->warp, glms_vec3_muladds(direction, stops[i], eye));
        vec3s chord = glms_vec3_sub(to, from);
        if (scene_object_hit(object, from, direction_of(chord)) <= glms_vec3_norm(chord))
            return true;
        from = to;
    }
    return false;
}

// What touches the target is beside it under every bend, so it only counts before the middle.
static bool hides(const LineOfSight *line_of_sight, Blocker blocker, const Bounds *target,
                  PixelRect wanted, Demand demand) {
    const SceneObject *object = &line_of_sight->scene->objects[blocker.id];
    Bounds own = seen_bounds(line_of_sight, blocker.id);
    PixelRect area = view_area(&line_of_sight->view, &own);
    if (!rects_overlap(area, wanted) ||
        (!blocker.touches && boxes_relate(&own, target).first_behind))
        return false;
    if (!line_of_sight->confirms || object->mesh->triangle_count > MOST_TRIANGLES_TRIED)
        return !blocker.touches;
    float near = fmaxf(-own.centre.z - own.radius, line_of_sight->view.optics.near);
    float far = fminf(-own.centre.z + own.radius, -target->centre.z - target->radius / 2);
    for (int line = 0; line <= (blocker.touches ? 0 : RING * (DEMAND_MIDDLE - (int)demand));
         line++) {
        vec2s pixel = sight_line(wanted, line);
        if (pixel.x >= area.left && pixel.x <= area.right && pixel.y >= area.bottom &&
            pixel.y <= area.top && ray_meets(line_of_sight, object, pixel, near, far))
            return true;
    }
    return false;
}

bool line_of_sight_clear(LineOfSight *line_of_sight, WorldTurn world_turn, Demand demand) {
    warp_clear(&line_of_sight->warp);
    warp_add(&line_of_sight->warp, world_turn);
    Bounds target = seen_bounds(line_of_sight, line_of_sight->target);
    PixelRect area = view_area(&line_of_sight->view, &target);
    if (rect_empty(area) || area.left == 0 || area.right == line_of_sight->view.area.right)
        return false;
    area = rect_grown(area, demand == DEMAND_ALL ? line_of_sight->margin : 0);
    for (int i = 0; i < line_of_sight->blocker_count; i++) {
        Blocker blocker = line_of_sight->blockers[i];
        if (!hides(line_of_sight, blocker, &target, area, demand))
            continue;
        // It will most likely hide the target at the next step too.
        line_of_sight->blockers[i] = line_of_sight->blockers[i / 4];
        line_of_sight->blockers[i / 4] = blocker;
        return false;
    }
    return true;
}
