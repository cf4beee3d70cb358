#include "scenarios/particles/source.h"

#include "scenarios/definition.h"
#include "scenarios/particles/elements.h"
#include "scenarios/particles/generated.h"
#include "scenarios/particles/trajectory.h"

#include <string.h>

// Pure white would clip under the default lights.
static const uint8_t OFF_WHITE = 0xdc;
// Beyond these, squares of lengths leave the range in which floats are useful.
static const double LARGEST_LENGTH = 1e9, SMALLEST_RADIUS = 1e-9;

struct ParticleSource {
    Trajectory *trajectory; // or NULL for a generated set
    Location where;
    bool block;
    int count, side, step_count;
    const char *interior;
    Random random;
    double fixed_radius, radius_factor;
    bool z_up;

    double scale; // 0 until measured
    double centre[3], usual_radius;
};

static bool check_lattice(const ParticleSource *source, const Settings *settings, GError **error) {
    int64_t count = (int64_t)source->side * source->side * source->side;
    if (count * (g_str_equal(source->interior, "packed") ? 2 : 1) <= MOST_PARTICLES)
        return true;
    return fail_input(error, settings_location(settings, "particles.side"),
                      "this lattice passes the limit of %d particles. Lower particles.side.",
                      MOST_PARTICLES);
}

static bool name_columns(ParticleSource *source, const Settings *settings, GError **error) {
    g_auto(GStrv) names = settings_list(settings, "particles.columns");
    if (!*names)
        return true;
    if (g_strv_length(names) != 3 || !source->trajectory ||
        !g_str_equal(trajectory_format(source->trajectory)->name, "CSV"))
        return fail_input(error, settings_location(settings, "particles.columns"),
                          "particles.columns names three columns of a CSV file, such as [PC1, PC2, "
                          "PC3]. Correct it, or remove it.");
    trajectory_name_positions(source->trajectory, g_steal_pointer(&names));
    return true;
}

ParticleSource *particle_source_open(const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "particles.file");
    bool grid = settings_is(settings, "particles.set", "grid");
    g_autoptr(ParticleSource) source = g_new(ParticleSource, 1);
    *source = (ParticleSource){
        .where = *path ? IN_FILE(g_intern_string(path)) : settings_location(settings, "scenario"),
        .block = settings_is(settings, "particles.set", "block"),
        .count = settings_integer(settings, "particles.count"),
        .side = settings_integer(settings, "particles.side"),
        .interior = g_intern_string(grid ? "full" : settings_text(settings, "particles.interior")),
        .random = scenario_random(settings, "block"),
        .fixed_radius = settings_number(settings, "particles.radius"),
        .radius_factor = settings_number(settings, "particles.radius_scale"),
        .z_up = settings_is(settings, "particles.up", "z"),
    };
    source->step_count = source->block ? settings_integer(settings, "particles.frames") : 1;
    if (*path) {
        if (!(source->trajectory = trajectory_open(path, error)))
            return NULL;
        source->step_count = trajectory_step_count(source->trajectory);
    } else if (!source->block && !check_lattice(source, settings, error)) {
        return NULL;
    }
    return name_columns(source, settings, error) ? g_steal_pointer(&source) : NULL;
}

void particle_source_close(ParticleSource *source) {
    g_clear_pointer(&source->trajectory, trajectory_close);
    g_free(source);
}

int particle_source_step_count(const ParticleSource *source) {
    return source->step_count;
}

Cloud *particle_source_read(ParticleSource *source, int step, const WantedColumn *wanted,
                            GError **error) {
    if (source->trajectory)
        return trajectory_read(source->trajectory, step, wanted, error);
    if (source->block)
        return generate_block(source->count, (step + 1.0) / source->step_count, source->random,
                              wanted);
    return generate_lattice(source->side, source->interior, wanted);
}

// In the source's units.
static double radius_of(const ParticleSource *source, const Cloud *cloud, int index) {
    double radius = source->usual_radius;
    if (source->fixed_radius > 0)
        radius = source->fixed_radius;
    else if (cloud->has_radii)
        radius = cloud_sphere(cloud, index).w;
    else if (cloud_is_atoms(cloud))
        radius = element_of(cloud->elements->data[index]).van_der_waals_radius / cloud->angstroms;
    return radius * source->radius_factor;
}

static void measure_cloud(ParticleSource *source, const Cloud *cloud) {
    // Later steps may lack the radii or elements that this one has.
    bool needs_spacing = source->trajectory && source->fixed_radius == 0;
    double spacing = needs_spacing ? cloud_spacing(cloud) : 0;
    source->usual_radius = spacing > 0 ? spacing / 2 : 1;
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < cloud_count(cloud); i++) {
        double radius = radius_of(source, cloud, i);
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = MIN(low[axis], cloud_sphere(cloud, i).raw[axis] - radius);
            high[axis] = MAX(high[axis], cloud_sphere(cloud, i).raw[axis] + radius);
        }
    }
    double longest = 0;
    for (int axis = 0; axis < 3; axis++) {
        source->centre[axis] = cloud->origin[axis] + (low[axis] + high[axis]) / 2;
        longest = MAX(longest, high[axis] - low[axis]);
    }
    source->scale = longest > 0 ? USUAL_SIDE / longest : 1;
}

// `cloud` is the step at hand, which has particles.
static bool measure(ParticleSource *source, const Cloud *cloud, int step, GError **error) {
    for (int earlier = 0; earlier < step && source->scale == 0; earlier++) {
        g_autoptr(Cloud) other = particle_source_read(source, earlier, NULL, error);
        if (!other)
            return false;
        if (cloud_count(other) > 0)
            measure_cloud(source, other);
    }
    if (source->scale == 0)
        measure_cloud(source, cloud);
    return true;
}

Particles *particle_source_place(ParticleSource *source, const Cloud *cloud, int step,
                                 GError **error) {
    int count = cloud_count(cloud);
    if (count > 0 && !measure(source, cloud, step, error))
        return NULL;
    g_autofree vec4s *spheres = g_new(vec4s, count);
    for (int i = 0; i < count; i++) {
        double at[3], radius = radius_of(source, cloud, i) * source->scale;
        bool near = radius < LARGEST_LENGTH;
        for (int axis = 0; axis < 3; axis++) {
            at[axis] =
                cloud->origin[axis] - source->centre[axis] + cloud_sphere(cloud, i).raw[axis];
            at[axis] *= source->scale;
            near &= fabs(at[axis]) < LARGEST_LENGTH;
        }
        if (!near || radius < SMALLEST_RADIUS) {
            fail_input(error, source->where, "particle %d of frame %d %s", i + 1, step,
                       near ? "has no size beside the whole set. Set particles.radius, or remove "
                              "particles that lie far out."
                            : "reaches ten million times beyond the first frame. Remove it.");
            return NULL;
        }
        spheres[i] = source->z_up ? (vec4s){{at[0], at[2], -at[1], radius}}
                                  : (vec4s){{at[0], at[1], at[2], radius}};
    }
    Particles *particles = particles_new(g_steal_pointer(&spheres), count);
    memset(particles->colours, OFF_WHITE, sizeof *particles->colours * count);
    return particles;
}

DataSpace particle_source_space(const ParticleSource *source) {
    const double *centre = source->centre, scale = source->scale;
    return (DataSpace){{centre[0], centre[1], centre[2]}, {scale, scale, scale}, source->z_up};
}
