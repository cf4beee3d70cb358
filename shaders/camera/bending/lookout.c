#include "shaders/camera/bending/lookout.h"

#include "shaders/camera/sight.h"
#include "shaders/sorting/relation.h"

enum {
    RING = 8,                   // sight lines in each of the two rings about the middle one
    MOST_TRIANGLES_TRIED = 5000 // a larger object is judged by its box
};

static Bounds seen_bounds(const Lookout *lookout, int id) {
    Bounds bounds = warp_bounds(&lookout->warp, &lookout->pieces[id].bounds);
    return bounds_moved(&bounds, lookout->to_eye);
}

void lookout_begin(Lookout *lookout, const MeshRange *pieces, const Frame *frame, int target) {
    lookout->pieces = pieces;
    lookout->target = target;
    lookout->to_eye = viewpoint_matrix(frame->viewpoint);
    lookout->suspect_count = 0;
    view_begin(&lookout->view, frame, lookout->scene->optics);
    warp_clear(&lookout->warp);
    Bounds sought = seen_bounds(lookout, target);
    float depth = fmaxf(-sought.centre.z, lookout->view.optics.near);
    float slope = sought.centre.y / depth, slant = 1 + fabsf(slope);
    float clear = (lookout->margin + 2) / lookout->view.focal.y + 2 * slant * sought.radius / depth;
    for (int id = 0; id < lookout->scene->object_count; id++) {
        const SceneObject *object = &lookout->scene->objects[id];
        float radius = pieces[id].bounds.radius;
        vec3s centre = glms_mat4_mulv3(lookout->to_eye, pieces[id].bounds.centre, 1);
        float off_line = fabsf(centre.y + slope * centre.z) - slant * radius;
        if (id == target || object->backdrop || object->opacity < 1 || -centre.z - radius > depth ||
            off_line > clear * (radius - centre.z))
            continue;
        Bounds own = seen_bounds(lookout, id);
        lookout->suspects[lookout->suspect_count++] =
            (Suspect){id, !boxes_relate(&own, &sought).separate};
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
static bool ray_meets(const Lookout *lookout, const SceneObject *object, vec2s pixel, float near,
                      float far) {
    const View *view = &lookout->view;
    const Elbow *elbow = &lookout->warp.bends[0].elbow;
    vec3s eye = view->frame.viewpoint.position;
    vec3s direction = {{(pixel.x - view->frame.width / 2.0f) / view->focal.x,
                        (pixel.y - view->frame.height / 2.0f) / view->focal.y, -1}};
    direction = glms_mat3_mulv(glms_mat4_pick3t(lookout->to_eye), direction);
    float corner = glms_vec3_distance(elbow->corner, eye);
    const float stops[] = {corner - elbow->reach, corner, corner + elbow->reach, far};
    vec3s from = warp_bend(&lookout->warp, glms_vec3_muladds(direction, near, eye));
    for (size_t i = 0; i < G_N_ELEMENTS(stops); i++) {
        if (stops[i] <= near || stops[i] > far)
            continue;
        vec3s to = warp_bend(&lookout->warp, glms_vec3_muladds(direction, stops[i], eye));
        vec3s chord = glms_vec3_sub(to, from);
        if (scene_object_hit(object, from, direction_of(chord)) <= glms_vec3_norm(chord))
            return true;
        from = to;
    }
    return false;
}

// What touches the target is beside it under every bend, so it only counts before the middle.
static bool hides(const Lookout *lookout, Suspect suspect, const Bounds *target, PixelRect wanted,
                  Demand demand) {
    const SceneObject *object = &lookout->scene->objects[suspect.id];
    Bounds own = seen_bounds(lookout, suspect.id);
    PixelRect area = view_area(&lookout->view, &own);
    if (!rects_overlap(area, wanted) ||
        (!suspect.touches && boxes_relate(&own, target).first_behind))
        return false;
    if (!lookout->confirms || object->mesh->triangle_count > MOST_TRIANGLES_TRIED)
        return !suspect.touches;
    float near = fmaxf(-own.centre.z - own.radius, lookout->view.optics.near);
    float far = fminf(-own.centre.z + own.radius, -target->centre.z - target->radius / 2);
    for (int line = 0; line <= (suspect.touches ? 0 : RING * (DEMAND_MIDDLE - (int)demand));
         line++) {
        vec2s pixel = sight_line(wanted, line);
        if (pixel.x >= area.left && pixel.x <= area.right && pixel.y >= area.bottom &&
            pixel.y <= area.top && ray_meets(lookout, object, pixel, near, far))
            return true;
    }
    return false;
}

bool lookout_sees(Lookout *lookout, Elbow elbow, Demand demand) {
    warp_clear(&lookout->warp);
    warp_add(&lookout->warp, elbow);
    Bounds target = seen_bounds(lookout, lookout->target);
    PixelRect area = view_area(&lookout->view, &target);
    if (rect_empty(area) || area.left == 0 || area.right == lookout->view.area.right)
        return false;
    area = rect_grown(area, demand == DEMAND_ALL ? lookout->margin : 0);
    for (int i = 0; i < lookout->suspect_count; i++) {
        Suspect suspect = lookout->suspects[i];
        if (!hides(lookout, suspect, &target, area, demand))
            continue;
        // It will most likely hide the target at the next step too.
        lookout->suspects[i] = lookout->suspects[i / 4];
        lookout->suspects[i / 4] = suspect;
        return false;
    }
    return true;
}
