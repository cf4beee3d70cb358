#include "scenarios/volume/layout.h"

#include <math.h>

static const double SMALLEST_STEP = 1e-9, LARGEST_STEP = 1e9, MOST_UNEQUAL = 1000;

const char *const sample_type_names[] = {"uint8",  "int8",  "uint16",  "int16",   "uint32", "int32",
                                         "uint64", "int64", "float32", "float64", NULL};

int sample_bytes(SampleType type) {
    static const int bytes[SAMPLE_TYPES] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return bytes[type];
}

BinaryKind sample_kind(SampleType type) {
    return type >= SAMPLE_FLOAT32 ? BINARY_REAL : type % 2 ? BINARY_SIGNED : BINARY_UNSIGNED;
}

VolumeLayout volume_layout_start(const char *format) {
    return (VolumeLayout){format, .axes = {X_AXIS, Y_AXIS, Z_AXIS},
                          .files = g_ptr_array_new_with_free_func(g_free)};
}

void volume_layout_clear(VolumeLayout *layout) {
    g_clear_pointer(&layout->files, g_ptr_array_unref);
}

bool volume_layout_set_size(VolumeLayout *layout, const double *size, Location where,
                            GError **error) {
    for (int axis = 0; axis < 3; axis++)
        if (!(size[axis] >= 1) || size[axis] != floor(size[axis]))
            return fail_input(error, where,
                              "%g is no number of samples. Give three whole numbers above 0.",
                              size[axis]);
    if (MAX(size[0], MAX(size[1], size[2])) > VOLUME_LONGEST_SIDE ||
        size[0] * size[1] * size[2] > VOLUME_MOST_SAMPLES)
        return fail_input(
            error, where,
            "the volume is %.15g x %.15g x %.15g samples, and the limit is %d a side and "
            "512 x 512 x 512 in all. Crop or resample it.",
            size[0], size[1], size[2], VOLUME_LONGEST_SIDE);
    for (int axis = 0; axis < 3; axis++)
        layout->size[axis] = (int)size[axis];
    return true;
}

bool volume_layout_set_axes(VolumeLayout *layout, const double *axes, Location where,
                            GError **error) {
    double shortest = INFINITY, longest = 0;
    vec3s steps[3];
    for (int axis = 0; axis < 3; axis++, axes += 3) {
        double length = sqrt(axes[0] * axes[0] + axes[1] * axes[1] + axes[2] * axes[2]);
        if (!(length >= SMALLEST_STEP && length <= LARGEST_STEP))
            return fail_input(error, where,
                              "samples cannot lie %g apart. Give a spacing from %g to %g.", length,
                              SMALLEST_STEP, LARGEST_STEP);
        steps[axis] = XYZ(axes[0], axes[1], axes[2]);
        shortest = MIN(shortest, length);
        longest = MAX(longest, length);
    }
    if (longest > MOST_UNEQUAL * shortest)
        return fail_input(error, where,
                          "one spacing is over %g times another. Give all three in one unit.",
                          MOST_UNEQUAL);
    vec3s normal = glms_vec3_cross(direction_of(steps[0]), direction_of(steps[1]));
    if (fabsf(glms_vec3_dot(normal, direction_of(steps[2]))) < 0.1f)
        return fail_input(error, where,
                          "the three axes lie almost in one plane. Correct their directions.");
    for (int axis = 0; axis < 3; axis++)
        layout->axes[axis] = steps[axis];
    return true;
}

bool volume_layout_set_spacing(VolumeLayout *layout, const double *spacing, Location where,
                               GError **error) {
    double axes[9];
    for (int i = 0; i < 9; i++)
        axes[i] = direction_of(layout->axes[i / 3]).raw[i % 3] * spacing[i / 3];
    return volume_layout_set_axes(layout, axes, where, error);
}
