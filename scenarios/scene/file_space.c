#include "scenarios/scene/file_space.h"

#include <string.h>

#define ATTACHMENT "file space"

void scene_set_file_space(Scene *scene, mat4s file_to_world) {
    scene_attach(scene, ATTACHMENT, g_memdup2(&file_to_world, sizeof file_to_world), g_free);
}

static mat4s file_to_world(const Scene *scene) {
    mat4s transform = glms_mat4_identity();
    if (scene_attachment(scene, ATTACHMENT))
        memcpy(&transform, scene_attachment(scene, ATTACHMENT), sizeof transform);
    return transform;
}

vec3s scene_from_file(const Scene *scene, vec3s point) {
    return glms_mat4_mulv3(file_to_world(scene), point, 1);
}

vec3s scene_to_file(const Scene *scene, vec3s point) {
    return glms_mat4_mulv3(glms_mat4_inv(file_to_world(scene)), point, 1);
}
