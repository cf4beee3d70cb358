#include "scenarios/particles/trajectory.h"

#include "base/io/gzip.h"
#include "base/io/path.h"

#include <string.h>

struct Trajectory {
    const ParticleFormat *format;
    GPtrArray *files;
    int *first_steps; // of each file, and then the count of all
    ParticleReader *reader;
    int reader_file;
    char **position_names; // or NULL
};

// Runs of digits compare as numbers, so that step 9 comes before step 10.
static int compare_naturally(const void *first, const void *second) {
    const char *a = *(char *const *)first, *b = *(char *const *)second;
    while (*a && (*a == *b || (g_ascii_isdigit(*a) && g_ascii_isdigit(*b)))) {
        if (!g_ascii_isdigit(*a)) {
            a++, b++;
            continue;
        }
        guint64 in_a = g_ascii_strtoull(a, (char **)&a, 10);
        guint64 in_b = g_ascii_strtoull(b, (char **)&b, 10);
        if (in_a != in_b)
            return in_a < in_b ? -1 : 1;
    }
    return *a || *b ? strcmp(a, b) : strcmp(*(char *const *)first, *(char *const *)second);
}

// A packed copy, a further assembly or a secondary format may lie beside the frames.
static bool is_secondary(const char *path) {
    g_autoptr(GBytes) bytes = path_contents(path, "the file", NULL);
    return particle_format_of(path)->secondary || pdb_assembly_number(path) > 1 ||
           (bytes && gzip_is_packed(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
}

GPtrArray *trajectory_files(const char *path) {
    GPtrArray *files = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    if (!folder && particle_format_of(path))
        g_ptr_array_add(files, g_strdup(path));
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        if (*name != '.' && g_file_test(file, G_FILE_TEST_IS_REGULAR) && particle_format_of(file))
            g_ptr_array_add(is_secondary(file) ? others : files, g_strdup(file));
    }
    if (files->len == 0)
        g_ptr_array_extend_and_steal(files, g_steal_pointer(&others));
    g_ptr_array_sort(files, compare_naturally);
    return files;
}

static bool count_steps(Trajectory *trajectory, guint file, GError **error) {
    const char *path = trajectory->files->pdata[file];
    if (particle_format_of(path) != trajectory->format)
        return fail_input(error, IN_FILE(path),
                          "the files before it in the folder are %s. Keep one series a folder.",
                          trajectory->format->name);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return fail_input(error, IN_FILE(path),
                          "there is no such file. Check its name and folder.");
    g_autoptr(ParticleReader) reader = particle_reader_open(trajectory->format, path, NULL, error);
    while (reader && particle_reader_next(reader, NULL, error))
        if (reader->ended) {
            trajectory->first_steps[file + 1] = trajectory->first_steps[file] + reader->steps_read;
            return true;
        }
    return false;
}

Trajectory *trajectory_open(const char *path, GError **error) {
    g_autoptr(Trajectory) trajectory = g_new0(Trajectory, 1);
    GPtrArray *files = trajectory->files = trajectory_files(path);
    if (files->len == 0) {
        fail_input(error, IN_FILE(path),
                   "this is neither a file of " PARTICLE_FILE_NAMES " nor a folder of them. "
                   "Convert it.");
        return NULL;
    }
    trajectory->format = particle_format_of(files->pdata[0]);
    trajectory->first_steps = g_new0(int, files->len + 1);
    for (guint i = 0; i < files->len; i++)
        if (!count_steps(trajectory, i, error))
            return NULL;
    return g_steal_pointer(&trajectory);
}

void trajectory_close(Trajectory *trajectory) {
    g_clear_pointer(&trajectory->reader, particle_reader_close);
    g_ptr_array_unref(trajectory->files);
    g_free(trajectory->first_steps);
    g_strfreev(trajectory->position_names);
    g_free(trajectory);
}

const ParticleFormat *trajectory_format(const Trajectory *trajectory) {
    return trajectory->format;
}

void trajectory_name_positions(Trajectory *trajectory, char **names) {
    trajectory->position_names = names;
}

int trajectory_step_count(const Trajectory *trajectory) {
    return trajectory->first_steps[trajectory->files->len];
}

Cloud *trajectory_read(Trajectory *trajectory, int step, const WantedColumn *wanted,
                       GError **error) {
    int file = 0;
    while (trajectory->first_steps[file + 1] <= step)
        file++;
    step -= trajectory->first_steps[file];
    // A reader is only kept after it has succeeded.
    g_autoptr(ParticleReader) reader = g_steal_pointer(&trajectory->reader);
    if (reader && (trajectory->reader_file != file || reader->steps_read > step))
        g_clear_pointer(&reader, particle_reader_close);
    if (!reader)
        reader =
            particle_reader_open(trajectory->format, trajectory->files->pdata[file], NULL, error);
    g_autoptr(Cloud) cloud = cloud_new(wanted);
    cloud->position_names = trajectory->position_names;
    while (reader && reader->steps_read <= step) {
        if (!particle_reader_next(reader, reader->steps_read == step ? cloud : NULL, error))
            return NULL;
        if (reader->ended) {
            reader_cut_short(IN_FILE(reader->path), "it shrank while it was being read", error);
            return NULL;
        }
    }
    trajectory->reader_file = file;
    trajectory->reader = g_steal_pointer(&reader);
    return trajectory->reader ? g_steal_pointer(&cloud) : NULL;
}
