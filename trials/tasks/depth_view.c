#include "trials/tasks/depth_view.h"

#include <math.h>

// Of the picture's shorter side: about 35 pixels of 1024.
static const float SMALLEST_SIZE = 0.035f;

const char *const depth_labels[] = {"A", "B", NULL};

bool depth_well_in_view(const Scene *scene, Viewpoint viewpoint, vec3s point) {
    vec3s eye = glms_mat4_mulv3(viewpoint_matrix(viewpoint), point, 1);
    float limit = -eye.z * 0.85f * tanf(scene->optics.field_of_view / 2);
    return fabsf(eye.x) < limit && fabsf(eye.y) < limit;
}

// By the middle one of its three sides, which no view makes much of a sliver.
bool depth_large_enough(const Scene *scene, Viewpoint viewpoint, const SceneObject *object) {
    vec3s size =
        glms_vec3_mul(box_size(object->mesh->bounds), glms_decompose_scalev(object->transform));
    float middle = glms_vec3_hadd(size) - glms_vec3_min(size) - glms_vec3_max(size);
    float distance = glms_vec3_distance(scene_object_centre(object), viewpoint.position);
    return middle > SMALLEST_SIZE * 2 * tanf(scene->optics.field_of_view / 2) * distance;
}

bool depth_turn_view(Trial *trial, Viewpoint *viewpoint) {
    const Scene *scene = trial->scene;
    if (scene->navigation == NAVIGATION_RIDE || settings_given(trial->settings, "view.azimuth"))
        return false;
    viewpoint->yaw = (float)random_between(&trial->random, -G_PI, G_PI);
    if (scene->navigation == NAVIGATION_ORBIT)
        *viewpoint = viewpoint_orbiting(scene->centre,
                                        glms_vec3_distance(scene->centre, scene->start.position),
                                        viewpoint->yaw, viewpoint->pitch);
    return true;
}
