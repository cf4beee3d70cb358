#include "scenarios/particles/cloud.h"

#include "base/numbers.h"

#include <string.h>

Cloud *cloud_new(const WantedColumn *wanted) {
    Cloud *cloud = g_new(Cloud, 1);
    *cloud = (Cloud){wanted,
                     .spheres = g_array_new(FALSE, FALSE, sizeof(vec4s)),
                     .elements = g_byte_array_new(),
                     .angstroms = 1,
                     .colours = g_byte_array_new(),
                     .columns = g_new0(char *, 1),
                     .values = g_array_new(FALSE, FALSE, sizeof(float))};
    return cloud;
}

void cloud_free(Cloud *cloud) {
    g_array_unref(cloud->spheres);
    g_byte_array_unref(cloud->elements);
    g_byte_array_unref(cloud->colours);
    g_strfreev(cloud->columns);
    g_array_unref(cloud->values);
    g_free(cloud);
}

void cloud_add(Cloud *cloud, const double position[3], double radius, int element) {
    if (cloud_count(cloud) == 0)
        memcpy(cloud->origin, position, sizeof cloud->origin);
    vec4s sphere = {.w = (float)radius};
    for (int axis = 0; axis < 3; axis++)
        sphere.raw[axis] = (float)(position[axis] - cloud->origin[axis]);
    g_array_append_val(cloud->spheres, sphere);
    g_byte_array_append(cloud->elements, &(uint8_t){element}, 1);
    cloud->known_elements += element > 0;
}

bool cloud_is_atoms(const Cloud *cloud) {
    return 2 * cloud->known_elements > cloud_count(cloud);
}

Box cloud_bounds(const Cloud *cloud) {
    Box bounds = box_empty();
    for (int i = 0; i < cloud_count(cloud); i++)
        bounds = box_include(bounds, glms_vec3(cloud_sphere(cloud, i)));
    return bounds;
}

static double nearest_distance(const Cloud *cloud, vec4s from) {
    double nearest = INFINITY;
    for (int i = 0; i < cloud_count(cloud); i++) {
        vec4s to = cloud_sphere(cloud, i);
        double x = to.x - from.x, y = to.y - from.y, z = to.z - from.z;
        double squared = x * x + y * y + z * z;
        if (squared < nearest && squared > 0)
            nearest = squared;
    }
    return isfinite(nearest) ? sqrt(nearest) : 0;
}

double cloud_spacing(const Cloud *cloud) {
    double distances[51];
    Random random = random_stream(0, "spacing");
    for (size_t i = 0; i < G_N_ELEMENTS(distances); i++)
        distances[i] =
            nearest_distance(cloud, cloud_sphere(cloud, random_below(&random, cloud_count(cloud))));
    return numbers_quantile(distances, G_N_ELEMENTS(distances), 0.5);
}
