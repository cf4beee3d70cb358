// VOLUME: a block of samples, generated or from a file, to be ray cast.
#include "base/io/gzip.h"
#include "base/io/path.h"
#include "base/text.h"
#include "scenarios/definition.h"
#include "scenarios/volume/formats.h"
#include "scenarios/volume/transfer.h"

#include <string.h>

static const Setting settings_table[] = {
    {"volume.file", SETTING_PATH,
     .help = "A NRRD, MetaImage, NIfTI, VTK or raw file to show instead of the generated engine."},
    {"volume.size", SETTING_INTEGER, "samples", 32, 512, "256",
     .help = "The length and height of the generated engine; 256 gives 256 x 256 x 110."},
    {"volume.transfer", SETTING_LIST,
     .help = "Stops of value:colour:opacity, such as 20%:ffffff:0, 40%:e8d8c0:0.5. A value is in "
             "the file's units, or a share of their range. None to choose from the samples."},
    {"volume.up", SETTING_CHOICE, .initial = "z",
     .choices = CHOICES("x", "y", "z", "-x", "-y", "-z"),
     .help = "The file's axis that points up."},
    {"volume.spacing", SETTING_LIST,
     .help = "The distances between samples along the three axes, in place of the file's."},
    {"volume.raw_size", SETTING_LIST,
     .help = "The numbers of samples along a raw file's three axes, the fastest first."},
    {"volume.raw_type", SETTING_CHOICE, .initial = "uint8", .choices = sample_type_names,
     .help = "The type of a raw file's samples."},
    {"volume.raw_endian", SETTING_CHOICE, .initial = "little", .choices = CHOICES("little", "big"),
     .help = "The order of the bytes in a raw file's samples."},
    {"volume.raw_skip", SETTING_INTEGER, "bytes", 0, G_MAXINT, "0",
     .help = "How much of a raw file comes before the samples."},
    {0}};

enum {
    HEAD_SIZE = (1 << 20) + 1 // more than any header may take
};

typedef enum {
    FILE_NRRD,
    FILE_METAIMAGE,
    FILE_NIFTI,
    FILE_VTK,
    FILE_RAW
} VolumeFormat;

// Without settings, it goes by the name alone.
static VolumeFormat format_of(const char *path, const Settings *settings) {
    g_autofree char *extension = gzip_extension(path);
    int place = text_index(extension, CHOICES(".nrrd", ".nhdr", ".mha", ".mhd", ".nii", ".hdr",
                                              ".vti", ".vtr", ".vtk"));
    // The samples of a NIfTI or VTK file may also be described as raw ones.
    bool described = settings && *settings_text(settings, "volume.raw_size");
    VolumeFormat format = place < 0 ? FILE_RAW : MIN(place / 2, FILE_VTK);
    return described && format >= FILE_NIFTI ? FILE_RAW : format;
}

static bool recognises(const char *path) {
    return format_of(path, NULL) != FILE_RAW;
}

// Raw samples may start like gzipped data by chance, so they go by their name.
static GBytes *load_file(const char *path, VolumeFormat format, GError **error) {
    g_autofree char *lower = g_ascii_strdown(path, -1);
    g_autoptr(GBytes) bytes = path_contents(path, "the volume", error);
    bool packed = bytes && gzip_is_packed(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) &&
                  (format != FILE_RAW || g_str_has_suffix(lower, ".gz"));
    return packed ? gzip_unpack(bytes, path, G_MAXINT, error) : g_steal_pointer(&bytes);
}

// From the file's start alone, so that one past the limits is refused before it is unpacked.
static bool read_header(const char *path, VolumeFormat format, VolumeLayout *layout,
                        GError **error) {
    *layout = volume_layout_start(CHOICES("NRRD", "MetaImage", "NIfTI", "VTK")[format]);
    g_autoptr(GBytes) head = gzip_head(path, HEAD_SIZE);
    if (g_bytes_get_size(head) == 0) { // to learn why
        g_bytes_unref(head);
        if (!(head = load_file(path, format, error)))
            return false;
    }
    if (format == FILE_VTK)
        return vtk_grid_check(head, path, error);
    if (format == FILE_NIFTI)
        return nifti_parse(head, path, layout, error);
    g_autoptr(Header) header = header_open(head, path, error);
    return header && (format == FILE_NRRD ? nrrd_parse : metaimage_parse)(header, layout, error);
}

static Volume *read_samples(const char *path, VolumeFormat format, VolumeLayout *layout,
                            GError **error) {
    g_autoptr(GBytes) bytes = load_file(path, format, error);
    if (!bytes)
        return NULL;
    return format == FILE_VTK ? vtk_grid_read(bytes, path, layout, error)
                              : samples_read(layout, bytes, path, error);
}

static bool three_numbers(const Settings *settings, const char *name, double *numbers,
                          GError **error) {
    g_autofree char *text = g_strdelimit(g_strdup(settings_text(settings, name)), "x", ' ');
    return field_numbers(&(Field){name, text, settings_location(settings, name)}, numbers, 3,
                         error);
}

// Nothing else would show that a size or type is wrong, so the length must match to the byte.
static bool describe_raw(const Settings *settings, VolumeLayout *layout, GError **error) {
    Location file = IN_FILE(settings_text(settings, "volume.file"));
    *layout = volume_layout_start("raw");
    if (!*settings_text(settings, "volume.raw_size"))
        return fail_input(
            error, file,
            "this is no NRRD, MetaImage, NIfTI or VTK file. Name its header instead, or "
            "describe its raw samples with volume.raw_size and volume.raw_type.");
    double size[3];
    if (!three_numbers(settings, "volume.raw_size", size, error) ||
        !volume_layout_set_size(layout, size, settings_location(settings, "volume.raw_size"),
                                error))
        return false;
    layout->type = (SampleType)settings_choice(settings, "volume.raw_type");
    layout->big_endian = settings_is(settings, "volume.raw_endian", "big");
    layout->byte_skip = settings_integer(settings, "volume.raw_skip");
    g_autoptr(GBytes) bytes = load_file(file.file, FILE_RAW, error);
    if (!bytes)
        return false;
    size_t wanted =
        layout->byte_skip + (size_t)(size[0] * size[1] * size[2]) * sample_bytes(layout->type);
    return g_bytes_get_size(bytes) == wanted ||
           fail_input(
               error, file,
               "the file has %zu bytes, and the settings describe %zu. Copy it again if it "
               "is cut short, or correct volume.raw_size, volume.raw_type or volume.raw_skip.",
               g_bytes_get_size(bytes), wanted);
}

static bool replace_spacing(const Settings *settings, VolumeLayout *layout, GError **error) {
    double spacing[3];
    return !*settings_text(settings, "volume.spacing") ||
           (three_numbers(settings, "volume.spacing", spacing, error) &&
            volume_layout_set_spacing(layout, spacing,
                                      settings_location(settings, "volume.spacing"), error));
}

static bool describe_file(const Settings *settings, VolumeLayout *layout, GError **error) {
    const char *path = settings_text(settings, "volume.file");
    VolumeFormat format = format_of(path, settings);
    return (format == FILE_RAW ? describe_raw(settings, layout, error)
                               : read_header(path, format, layout, error)) &&
           replace_spacing(settings, layout, error);
}

// Only turns, so nothing is mirrored.
static void stand_up(Volume *volume, int up) {
    static const double turns[] = {0.25, 0, -0.25, -0.25, 0.5, 0.25};
    mat4s turn = placement_at(ORIGIN, up % 3 ? X_AXIS : Z_AXIS, turns[up], 1);
    for (int axis = 0; axis < 3; axis++)
        volume->axes[axis] = place_point(turn, volume->axes[axis]);
}

static Volume *read_volume(const Settings *settings, GError **error) {
    const char *path = settings_text(settings, "volume.file");
    g_auto(VolumeLayout) layout = {0};
    if (!describe_file(settings, &layout, error))
        return NULL;
    VolumeFormat format = format_of(path, settings);
    g_autoptr(Volume) volume = read_samples(path, format, &layout, error);
    if (!volume || (format == FILE_VTK && !replace_spacing(settings, &layout, error)))
        return NULL;
    memcpy(volume->axes, layout.axes, sizeof volume->axes);
    if (volume->low == volume->high) {
        fail_input(error, IN_FILE(path),
                   "every sample is %g, so there is nothing to see. Choose another file.",
                   volume->low);
        return NULL;
    }
    stand_up(volume, settings_choice(settings, "volume.up"));
    return g_steal_pointer(&volume);
}

static Scene *create(const Settings *settings, GError **error) {
    Random random = scenario_random(settings, "engine");
    g_autoptr(Volume) volume =
        *settings_text(settings, "volume.file")
            ? read_volume(settings, error)
            : engine_generate(settings_integer(settings, "volume.size"), random_unit(&random));
    if (!volume)
        return NULL;
    g_auto(GStrv) stops = settings_list(settings, "volume.transfer");
    if (!*stops)
        transfer_choose(volume);
    else if (!transfer_parse(volume, stops, settings_location(settings, "volume.transfer"), error))
        return NULL;
    return scene_of_volume(g_steal_pointer(&volume));
}

static bool list_files(const Settings *settings, GPtrArray *paths, GError **error) {
    const char *path = settings_text(settings, "volume.file");
    if (!*path)
        return true;
    g_auto(VolumeLayout) layout = {0};
    if (!describe_file(settings, &layout, error))
        return false;
    g_ptr_array_add(paths, g_strdup(path));
    for (guint i = 0; i < layout.files->len; i++)
        g_ptr_array_add(paths, g_strdup(layout.files->pdata[i]));
    return true;
}

static bool describe(const char *path, GString *lines, GError **error) {
    g_auto(VolumeLayout) layout = {0};
    if (!read_header(path, format_of(path, NULL), &layout, error))
        return false;
    g_autoptr(Volume) volume = read_samples(path, format_of(path, NULL), &layout, error);
    if (!volume)
        return false;
    double sum = 0;
    for (size_t i = 0; i < volume_sample_count(volume); i++)
        sum += volume->samples[i];
    g_string_append_printf(lines, "format: %s\nsize: %d x %d x %d\ntype: %s\n", layout.format,
                           layout.size[0], layout.size[1], layout.size[2],
                           sample_type_names[layout.type]);
    g_string_append_printf(lines, "spacing: %g x %g x %g\nrange: %g to %g\nmean: %g\n",
                           glms_vec3_norm(layout.axes[0]), glms_vec3_norm(layout.axes[1]),
                           glms_vec3_norm(layout.axes[2]), volume->low, volume->high,
                           sum / (double)volume_sample_count(volume));
    for (guint i = 0; i < layout.files->len; i++)
        g_string_append_printf(lines, "needs: %s\n", (const char *)layout.files->pdata[i]);
    return true;
}

const Scenario volume_scenario = {
    "volume",
    settings_table,
    create,
    list_files,
    .capabilities = MAKES_VOLUME,
    .files = &(const FileKind){"volumes (.nrrd, .nhdr, .mha, .mhd, .nii, .vti, .vtk)", recognises,
                               describe}};
