#include "scenarios/particles/describe.h"

#include "scenarios/particles/elements.h"
#include "scenarios/particles/trajectory.h"
#include "scenarios/vtk/data_set.h"

static bool recognises(const char *path) {
    g_autoptr(GPtrArray) files = trajectory_files(path);
    return files->len > 0 && !vtk_file_is_grid(path);
}

static void describe_elements(const Cloud *cloud, GString *lines) {
    int counts[256] = {0};
    for (int i = 0; i < cloud_count(cloud); i++)
        counts[cloud->elements->data[i]]++;
    const char *before = "elements: ";
    for (int number = 0; number < (int)G_N_ELEMENTS(counts); number++)
        if (counts[number]) {
            g_string_append_printf(lines, "%s%s %d", before, element_of(number).symbol,
                                   counts[number]);
            before = ", ";
        }
    g_string_append_c(lines, '\n');
}

static void describe_step(const Cloud *cloud, GString *lines) {
    Box bounds = cloud_bounds(cloud);
    vec3s size = box_size(bounds), centre = box_centre(bounds);
    g_string_append_printf(lines, "size: %g x %g x %g\ncentre: %g, %g, %g\n", size.x, size.y,
                           size.z, cloud->origin[0] + centre.x, cloud->origin[1] + centre.y,
                           cloud->origin[2] + centre.z);
    if (cloud_is_atoms(cloud))
        describe_elements(cloud, lines);
    const char *before = "columns: ";
    for (char **name = cloud->columns; *name; name++)
        if (**name) {
            g_string_append_printf(lines, "%s%s", before, word_excerpt(*name).text);
            before = ", ";
        }
    g_string_append_c(lines, '\n');
}

// Reads every step, so that a file which passes here also plays.
static bool describe(const char *path, GString *lines, GError **error) {
    g_autoptr(Trajectory) trajectory = trajectory_open(path, error);
    if (!trajectory)
        return false;
    int steps = trajectory_step_count(trajectory), fewest = MOST_PARTICLES, most = 0;
    for (int step = 0; step < steps; step++) {
        g_autoptr(Cloud) cloud = trajectory_read(trajectory, step, NULL, error);
        if (!cloud)
            return false;
        if (step == 0)
            g_string_append_printf(lines, "format: %s\nparticles: %d\nframes: %d\n",
                                   trajectory_format(trajectory)->name, cloud_count(cloud), steps);
        if (step == 0 && cloud_count(cloud) > 0)
            describe_step(cloud, lines);
        fewest = MIN(fewest, cloud_count(cloud));
        most = MAX(most, cloud_count(cloud));
    }
    if (fewest < most)
        g_string_append_printf(lines, "counts: %d to %d in a frame\n", fewest, most);
    return most > 0 || fail_input(error, IN_FILE(path),
                                  "no frame has a particle. Check what was written to it.");
}

const FileKind particle_files = {PARTICLE_FILE_NAMES, recognises, describe};
