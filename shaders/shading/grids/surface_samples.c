#include "shaders/shading/grids/surface_samples.h"

enum {
    LEAST_CELLS = 6, // that the smallest object counts for
};

// In cells. A sliver, such as a spoke, crosses many more than its area would fill.
static double triangle_measure(const SceneObject *object, int triangle, float cell) {
    vec3s corners[3];
    object_corners(object, triangle, corners);
    vec3s first = glms_vec3_sub(corners[1], corners[0]);
    vec3s second = glms_vec3_sub(corners[2], corners[0]);
    double area = glms_vec3_norm(glms_vec3_cross(first, second)) / 2 / cell / cell;
    double length = fmaxf(glms_vec3_norm(first), glms_vec3_norm(second)) / cell;
    return area > 0 ? fmax(area, 0.1 * length * fmin(length, 1)) : 0;
}

// Steps of the plastic number's inverse powers fill a square evenly, from any start and for any
// count. Folding the square along its diagonal gives the triangle.
static SurfaceSample sample_on(const SceneObject *object, int triangle, int number) {
    float u = fmod(0.5 + number * 0.7548776662466927, 1);
    float v = fmod(0.5 + number * 0.5698402909980532, 1);
    vec3s weights = u + v > 1 ? XYZ(u + v - 1, 1 - u, 1 - v) : XYZ(1 - u - v, u, v);
    vec3s corners[3];
    object_corners(object, triangle, corners);
    SurfaceSample sample = {
        .facing = direction_of(glms_vec3_cross(glms_vec3_sub(corners[1], corners[0]),
                                               glms_vec3_sub(corners[2], corners[0])))};
    for (int k = 0; k < 3; k++) {
        const Vertex *vertex = &object->mesh->vertices[object->mesh->indices[3 * triangle + k]];
        sample.position = glms_vec3_muladds(corners[k], weights.raw[k], sample.position);
        sample.normal = glms_vec3_muladds(vertex->normal, weights.raw[k], sample.normal);
    }
    sample.normal = place_normal(object->transform, sample.normal);
    return sample;
}

// Lays the triangles end to end and takes even steps along them.
static void scatter(GArray *samples, const Scene *scene, int id, float cell, double step) {
    const SceneObject *object = &scene->objects[id];
    double end = 0;
    for (int triangle = 0, number = 0; triangle < object->mesh->triangle_count; triangle++)
        for (end += triangle_measure(object, triangle, cell); (number + 0.5) * step < end;) {
            SurfaceSample sample = sample_on(object, triangle, number++);
            sample.object = id;
            g_array_append_val(samples, sample);
            sample.facing = glms_vec3_negate(sample.facing);
            sample.normal = glms_vec3_negate(sample.normal);
            if (object->mesh->two_sided)
                g_array_append_val(samples, sample);
        }
}

SurfaceSamples surface_samples_scatter(Arena *arena, const Scene *scene, const Grids *grids,
                                       int cells, double density) {
    g_autofree double *measures = g_new0(double, grids->count);
    double total = 0;
    for (int id = 0; id < grids->count; id++) {
        const SceneObject *object = &scene->objects[id];
        for (int i = 0; grids->included[id] && i < object->mesh->triangle_count; i++)
            measures[id] += triangle_measure(object, i, grids->grids[id].cell);
        total += measures[id] * (object->mesh->two_sided ? 2 : 1);
    }
    // A scene of slivers may cost twice as much as another, and no more.
    double step = fmax(total / (2.0 * cells), 1);
    GArray *samples = arena_list(arena, sizeof(SurfaceSample));
    int *starts = arena_array(arena, int, grids->count);
    for (int id = 0; id < grids->count; id++) {
        if (measures[id] > 0)
            scatter(samples, scene, id, grids->grids[id].cell,
                    fmin(step, measures[id] / LEAST_CELLS) / density);
        starts[id + 1] = (int)samples->len;
    }
    return (SurfaceSamples){(SurfaceSample *)(void *)samples->data, starts};
}
