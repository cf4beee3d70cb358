// VTK's images, and its rectilinear grids where they are evenly spaced.
#include "scenarios/volume/formats.h"
#include "scenarios/vtk/data_set.h"

#include <math.h>

static const double MOST_UNEVEN = 0.01; // of a step

// The active scalars, or else the first array of single numbers. Points come before cells.
static const VtkArray *choose_array(const VtkPiece *piece) {
    const VtkArray *best = NULL;
    int best_rank = 0;
    for (guint i = 0; i < piece->arrays->len; i++) {
        const VtkArray *array = &g_array_index(piece->arrays, VtkArray, i);
        int rank = 1 + (array->role == VTK_OF_POINTS) + 2 * array->active;
        if (array->role <= VTK_OF_CELLS && array->components == 1 && rank > best_rank &&
            !g_str_equal(array->name, "vtkGhostType")) {
            best = array;
            best_rank = rank;
        }
    }
    return best;
}

static bool read_spacing(const VtkDataSet *data, const VtkPiece *piece, double spacing[3],
                         GError **error) {
    memcpy(spacing, data->spacing, sizeof data->spacing);
    for (guint i = 0, axis = 0; i < piece->arrays->len && axis < 3; i++) {
        VtkArray array = g_array_index(piece->arrays, VtkArray, i);
        if (array.role != VTK_COORDINATES)
            continue;
        double last = array.tuples ? vtk_value(&array.first, array.type) : 0;
        for (int64_t k = 1; k < array.tuples; k++) {
            double next = vtk_value(&array.first, array.type);
            spacing[axis] = k == 1 ? next - last : spacing[axis];
            if (!(fabs(next - last - spacing[axis]) <= MOST_UNEVEN * fabs(spacing[axis])))
                return fail_input(error, data->where,
                                  "the grid is unevenly spaced. Resample it to an image.");
            last = next;
        }
        axis++;
    }
    return true;
}

static bool read_layout(const VtkDataSet *data, const VtkArray *array, VolumeLayout *layout,
                        GError **error) {
    double size[3], spacing[3], axes[9];
    for (size_t axis = 0; axis < 3; axis++) {
        double steps = data->extent[2 * axis + 1] - data->extent[2 * axis];
        size[axis] = array->role == VTK_OF_CELLS && steps > 0 ? steps : steps + 1;
    }
    if (!volume_layout_set_size(layout, size, data->where, error) ||
        !read_spacing(data, &g_array_index(data->pieces, VtkPiece, 0), spacing, error))
        return false;
    for (int i = 0; i < 9; i++)
        axes[i] = data->direction[3 * (i % 3) + i / 3] * spacing[i / 3];
    layout->format = data->xml ? "VTK XML" : "legacy VTK";
    for (int type = 0; type < SAMPLE_TYPES; type++)
        if (sample_bytes(type) == array->type->size &&
            (int)sample_kind(type) == (int)array->type->kind)
            layout->type = (SampleType)type;
    return volume_layout_set_axes(layout, axes, data->where, error);
}

// `filled` marks the samples that some piece has given.
static bool copy_piece(const VtkDataSet *data, const VtkPiece *piece, VtkArray array,
                       Volume *volume, bool *filled) {
    int first[3], size[3];
    for (size_t axis = 0; axis < 3; axis++) {
        double start = piece->extent[2 * axis] - data->extent[2 * axis];
        double steps = piece->extent[2 * axis + 1] - piece->extent[2 * axis];
        double count = array.role == VTK_OF_CELLS && steps > 0 ? steps : steps + 1;
        if (!(start >= 0 && count >= 1 && start + count <= volume->size[axis]))
            return false;
        first[axis] = (int)start;
        size[axis] = (int)count;
    }
    if (array.tuples != (int64_t)size[0] * size[1] * size[2])
        return false;
    for (int z = first[2]; z < first[2] + size[2]; z++)
        for (int y = first[1]; y < first[1] + size[1]; y++)
            for (int x = first[0]; x < first[0] + size[0]; x++) {
                size_t place = ((size_t)z * volume->size[1] + y) * volume->size[0] + x;
                volume->samples[place] = sample_from(vtk_value(&array.first, array.type));
                filled[place] = true;
            }
    return true;
}

static Volume *join_pieces(const VtkDataSet *data, const VtkArray *chosen, const int size[3]) {
    double given = 0;
    for (guint i = 0; i < data->pieces->len; i++)
        given += (double)g_array_index(data->pieces, VtkPiece, i).points;
    if (given < (double)size[0] * size[1] * size[2]) // so no memory is taken for what is not there
        return NULL;
    g_autoptr(Volume) volume = volume_new(size);
    g_autofree bool *filled = g_new0(bool, volume_sample_count(volume));
    for (guint i = 0; i < data->pieces->len; i++) {
        const VtkPiece *piece = &g_array_index(data->pieces, VtkPiece, i);
        const VtkArray *array = choose_array(piece);
        if (piece->points > 0 &&
            !(array && array->role == chosen->role && g_str_equal(array->name, chosen->name) &&
              copy_piece(data, piece, *array, volume, filled)))
            return NULL;
    }
    return memchr(filled, false, volume_sample_count(volume)) ? NULL : g_steal_pointer(&volume);
}

bool vtk_grid_check(GBytes *head, const char *path, GError **error) {
    double size[3] = {1, 1, 1};
    if (!vtk_peek_grid(head, size))
        return true;
    // Samples on cells are one fewer along each axis, so just past the limit the arrays must tell.
    g_auto(VolumeLayout) layout = volume_layout_start("");
    double cells[3] = {MAX(size[0] - 1, 1), MAX(size[1] - 1, 1), MAX(size[2] - 1, 1)};
    return volume_layout_set_size(&layout, cells, IN_FILE(path), NULL) ||
           volume_layout_set_size(&layout, size, IN_FILE(path), error);
}

Volume *vtk_grid_read(GBytes *bytes, const char *path, VolumeLayout *layout, GError **error) {
    g_autoptr(VtkDataSet) data = vtk_read(bytes, path, error);
    if (!data)
        return NULL;
    const VtkArray *array = data->grid && data->pieces->len
                                ? choose_array(&g_array_index(data->pieces, VtkPiece, 0))
                                : NULL;
    if (!array) {
        fail_input(error, data->where, "%s",
                   data->grid ? "the grid has no array with a single number for each point or "
                                "cell. Save one component, or the magnitude."
                              : "this data set is no regular grid. Resample it to an image, or "
                                "show its points with scenario particles.");
        return NULL;
    }
    if (!read_layout(data, array, layout, error))
        return NULL;
    Volume *volume = join_pieces(data, array, layout->size);
    if (!volume) {
        fail_input(error, data->where,
                   "the samples do not fill the grid's stated size. Write the file again.");
        return NULL;
    }
    memcpy(volume->axes, layout->axes, sizeof volume->axes);
    volume_measure(volume);
    return volume;
}
