#include "tests/shaders/camera/casting.h"

#include "shaders/camera/bending/bending.h"
#include "shaders/scene_renderer.h"
#include "tests/shaders/rig.h"

void casting_trace(Compositor *compositor, const Frame *frame, int x, int y, PaperRay *ray) {
    paper_trace(bending_warp(compositor_bending(compositor), frame), MODEL_MODIFIED,
                frame->viewpoint.position, rig_ray(rig_context(compositor)->scene, frame, x, y),
                rig_context(compositor)->scene->optics.far, ray);
}

float casting_meeting(const Compositor *compositor, const PaperRay *ray, int id) {
    const Bounds *bounds = &rig_context(compositor)->geometry->pieces[id].bounds;
    for (int i = 0; i + 1 < ray->count; i++) {
        vec3s chord = glms_vec3_sub(ray->points[i + 1], ray->points[i]);
        vec3s offset = glms_vec3_sub(bounds->centre, ray->points[i]);
        float length = glms_vec3_norm(chord),
              along = glm_clamp(glms_vec3_dot(offset, chord) / (length * length), 0, 1);
        if (glms_vec3_distance(offset, glms_vec3_scale(chord, along)) > bounds->radius)
            continue;
        float distance = scene_object_hit(&rig_context(compositor)->scene->objects[id],
                                          ray->points[i], direction_of(chord));
        if (distance <= length)
            return i + distance / length;
    }
    return INFINITY;
}
