#include "scenarios/scene/data_space.h"

static const char ATTACHMENT[] = "data space";

vec3s data_direction(const DataSpace *space, vec3s vector) {
    return space->z_up ? XYZ(vector.x, vector.z, -vector.y) : vector;
}

vec3s data_to_world(const DataSpace *space, const double point[3]) {
    vec3s scaled = ORIGIN;
    for (int k = 0; k < 3; k++)
        scaled.raw[k] = (float)((point[k] - space->centre[k]) * space->scale[k]);
    return data_direction(space, scaled);
}

void data_from_world(const DataSpace *space, vec3s world, double point[3]) {
    vec3s scaled = space->z_up ? XYZ(world.x, -world.z, world.y) : world;
    for (int k = 0; k < 3; k++)
        point[k] = space->centre[k] + scaled.raw[k] / space->scale[k];
}

void scene_set_data_space(Scene *scene, DataSpace space) {
    scene_attach(scene, ATTACHMENT, g_memdup2(&space, sizeof space), g_free);
}

const DataSpace *scene_data_space(const Scene *scene) {
    return scene_attachment(scene, ATTACHMENT);
}
