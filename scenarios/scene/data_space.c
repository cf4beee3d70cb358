#include "scenarios/scene/data_space.h"

static const char ATTACHMENT[] = "data space";

vec3s data_to_world(const DataSpace *space, const double point[3]) {
    vec3s scaled = ORIGIN;
    for (int k = 0; k < 3; k++)
        scaled.raw[k] = (float)((point[k] - space->centre[k]) * space->scale[k]);
    if (space->turned)
        return glms_mat3_mulv(space->turn, scaled);
    return space->z_up ? XYZ(scaled.x, scaled.z, -scaled.y) : scaled;
}

void data_from_world(const DataSpace *space, vec3s world, double point[3]) {
    vec3s scaled = space->z_up ? XYZ(world.x, -world.z, world.y) : world;
    if (space->turned)
        scaled = glms_mat3_mulv(glms_mat3_transpose(space->turn), world);
    for (int k = 0; k < 3; k++)
        point[k] = space->centre[k] + scaled.raw[k] / space->scale[k];
}

void scene_set_data_space(Scene *scene, DataSpace space) {
    scene_attach(scene, ATTACHMENT, g_memdup2(&space, sizeof space), g_free);
}

DataSpace scene_lab_space(const Scene *scene) {
    const DataSpace *space = scene_attachment(scene, ATTACHMENT);
    return space ? *space : (DataSpace){.scale = {1, 1, 1}};
}

vec3s scene_from_file(const Scene *scene, vec3s point) {
    DataSpace space = scene_lab_space(scene);
    return data_to_world(&space, (const double[]){point.x, point.y, point.z});
}

vec3s scene_to_file(const Scene *scene, vec3s point) {
    DataSpace space = scene_lab_space(scene);
    double place[3];
    data_from_world(&space, point, place);
    return XYZ(place[0], place[1], place[2]);
}
