// PARTICLES: spheres from a simulation's files, or generated ones.
#include "scenarios/definition.h"
#include "scenarios/particles/colouring.h"
#include "scenarios/particles/describe.h"
#include "scenarios/particles/generated.h"
#include "scenarios/particles/source.h"
#include "scenarios/particles/trajectory.h"

enum {
    MOST_FRAMES = 1000000,
    MOST_PLAYED_PARTICLES = 2 * MOST_PARTICLES
};

static const Setting settings_table[] = {
    {"particles.file", SETTING_PATH,
     .help =
         "A PDB, mmCIF, GRO, XYZ, LAMMPS dump, VTK, PLY or CSV file, or a folder with one for each "
         "frame. It takes the place of particles.set."},
    {"particles.columns", SETTING_LIST,
     .help = "The three columns of a CSV file that hold the positions, if not x, y and z."},
    {"particles.set", SETTING_CHOICE, .initial = "block",
     .choices = CHOICES("block", "lattice", "grid"),
     .help = "A cracked block, a cube with a chosen interior, or a full cube of touching spheres."},
    {"particles.count", SETTING_INTEGER, .minimum = 1, .maximum = MOST_PARTICLES, .initial = "8232",
     .help = "How many particles the block has."},
    {"particles.frames", SETTING_INTEGER, .minimum = 1, .maximum = MOST_FRAMES, .initial = "1",
     .help = "Over how many frames the block's cracks open."},
    {"particles.side", SETTING_INTEGER, .minimum = 1, .maximum = 251, .initial = "4",
     .help = "How many spheres lie along an edge of the lattice or grid."},
    {"particles.interior", SETTING_CHOICE, .initial = "hollow",
     .choices = CHOICES(LATTICE_INTERIORS), .help = "What the lattice has inside its outer layer."},
    {"particles.radius", SETTING_NUMBER, "the file's units", 0, 1e30, "0",
     .help = "The radius of every particle; 0 for the file's radii, else the elements', else half "
             "the usual spacing."},
    {"particles.radius_scale", SETTING_NUMBER, .minimum = 0.01, .maximum = 100, .initial = "1",
     .help = "Multiplies every radius."},
    {"particles.up", SETTING_CHOICE, .initial = "y", .choices = CHOICES("y", "z"),
     .help = "The data's axis that points up."},
    {"particles.colour", SETTING_TEXT, .initial = "auto",
     .help = "The column that colours the particles; none for white; auto for the element or type, "
             "if there is one."},
    {"particles.palette", SETTING_CHOICE, .initial = "sequential",
     .choices = CHOICES("sequential", "diverging", "categories"),
     .help = "How numbers become colours: dark to light, blue to red about 0, or one colour each."},
    {"particles.colour_range", SETTING_LIST,
     .help = "The values at the palette's two ends; empty for the extremes of the frames shown."},
    {"particles.frame", SETTING_INTEGER, .maximum = MOST_FRAMES, .initial = "0",
     .help = "The frame to show or to start from, counted from 0."},
    {"particles.rate", SETTING_NUMBER, "frames a second", 0, 1000, "0",
     .help = "How fast the frames play; 0 for a still."},
    {"particles.played", SETTING_INTEGER, .maximum = MOST_FRAMES, .initial = "0",
     .help = "How many frames play; 0 for all to the end."},
    {"particles.loop", SETTING_BOOLEAN, .initial = "true",
     .help = "Whether playing starts again after the last frame, or stays on it."},
    {0}};

// A setting that would have no effect is a mistake, which must not pass for a condition.
static bool check_settings(const Settings *settings, GError **error) {
    static const struct {
        const char *name, *set, *other_set;
    } uses[] = {{"particles.count", "block"},
                {"particles.frames", "block"},
                {"particles.side", "lattice", "grid"},
                {"particles.interior", "lattice"}};
    bool file = *settings_text(settings, "particles.file");
    const char *set = file ? "a file" : settings_text(settings, "particles.set");
    for (size_t i = 0; i < G_N_ELEMENTS(uses); i++)
        if (settings_changed(settings, uses[i].name) && !g_str_equal(set, uses[i].set) &&
            g_strcmp0(set, uses[i].other_set) != 0)
            return fail_input(error, settings_location(settings, uses[i].name),
                              "%s has no effect on %s%s. Remove it, or use particles.set=%s.",
                              uses[i].name, file ? "" : "the ", set, uses[i].set);
    return true;
}

static bool choose_steps(ParticleSeries *series, const Settings *settings, GError **error) {
    int left = series->step_count - series->first;
    int played = settings_integer(settings, "particles.played");
    series->shown_count = series->rate == 0 ? 1 : played ? played : left;
    if (left < 1 || series->shown_count > left)
        return fail_input(
            error, settings_location(settings, left < 1 ? "particles.frame" : "particles.played"),
            "the last frame is %d, counted from 0. Lower particles.%s.", series->step_count - 1,
            left < 1 ? "frame" : "played");
    return series->rate == 0 || series->shown_count > 1 ||
           fail_input(error, settings_location(settings, "particles.rate"),
                      "there is only one frame to play. Set particles.rate to 0, or add frames.");
}

static bool load_shown(const ParticleSeries *series, const Settings *settings, GPtrArray *shown,
                       GError **error) {
    g_autoptr(Colouring) colouring = colouring_new(settings, error);
    if (!colouring)
        return false;
    int64_t total = 0;
    for (int step = series->first; step < series->first + series->shown_count; step++) {
        g_autoptr(Cloud) cloud =
            particle_source_read(series->source, step, colouring_column(colouring), error);
        if (!cloud)
            return false;
        total += cloud_count(cloud);
        int64_t foreseen = step == series->first ? total * series->shown_count : total;
        if (foreseen > MOST_PLAYED_PARTICLES)
            return fail_input(error, settings_location(settings, "particles.rate"),
                              "the frames to play pass the limit of %d particles in all. Lower "
                              "particles.played.",
                              MOST_PLAYED_PARTICLES);
        Particles *particles = particle_source_place(series->source, cloud, step, error);
        if (!particles)
            return false;
        g_ptr_array_add(shown, particles);
        if (!colouring_add(colouring, cloud, particles, step, error))
            return false;
    }
    colouring_apply(colouring);
    return total > 0 ||
           fail_input(error, settings_location(settings, "particles.file"),
                      "frame %d has no particles. Set particles.frame to another.", series->first);
}

static Particles *load_step(void *source, int step, GError **error) {
    g_autoptr(Cloud) cloud = particle_source_read(source, step, NULL, error);
    return cloud ? particle_source_place(source, cloud, step, error) : NULL;
}

static Scene *create(const Settings *settings, GError **error) {
    g_autoptr(ParticleSource) source =
        check_settings(settings, error) ? particle_source_open(settings, error) : NULL;
    if (!source)
        return NULL;
    ParticleSeries series = {.step_count = particle_source_step_count(source),
                             .first = settings_integer(settings, "particles.frame"),
                             .rate = settings_number(settings, "particles.rate"),
                             .loops = settings_boolean(settings, "particles.loop"),
                             .load = load_step,
                             .source = source,
                             .release = (GDestroyNotify)particle_source_close};
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func((GDestroyNotify)particles_unref);
    if (!choose_steps(&series, settings, error) || !load_shown(&series, settings, shown, error))
        return NULL;
    series.shown = (Particles **)g_ptr_array_steal(shown, NULL);
    DataSpace space = particle_source_space(source);
    series.source = g_steal_pointer(&source);
    Scene *scene = particle_scene_playing(series);
    scene_set_data_space(scene, space);
    return scene;
}

static bool list_files(const Settings *settings, GPtrArray *paths, G_GNUC_UNUSED GError **error) {
    g_ptr_array_extend_and_steal(paths,
                                 trajectory_files(settings_text(settings, "particles.file")));
    return true;
}

const Scenario particles_scenario = {"particles",
                                     settings_table,
                                     create,
                                     list_files,
                                     .capabilities = MAKES_PARTICLES,
                                     .files = &particle_files,
                                     .grey = 84};
