// VTK files, legacy and XML: the points of a data set, with their data as columns.
#include "base/io/path.h"
#include "scenarios/particles/format.h"
#include "scenarios/vtk/data_set.h"

typedef struct {
    VtkArray array; // its cursor moves on
    int first_column;
} PointArray;

static bool start_layout(const VtkDataSet *data, const VtkPiece *piece, Cloud *cloud,
                         GArray *columns, ColumnLayout *layout, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    // The positions come first, so that no other array is taken for them.
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < piece->arrays->len; i++) {
            PointArray next = {g_array_index(piece->arrays, VtkArray, i), (int)names->len};
            int components = next.array.components;
            if (pass == 0
                    ? next.array.role != VTK_POSITIONS || components != 3 || names->len
                    : next.array.role != VTK_OF_POINTS || names->len + components > MOST_COLUMNS)
                continue;
            g_array_append_val(columns, next);
            for (const char *axis = "xyz"; pass == 0 && *axis; axis++)
                g_ptr_array_add(names, g_strndup(axis, 1));
            if (pass == 1)
                layout_name_components(names, next.array.name, components);
        }
        if (names->len == 0)
            return fail_input(error, data->where,
                              "a piece has no Points with three components. Write the file again.");
    }
    g_ptr_array_add(names, NULL);
    *layout = layout_start(cloud, (char **)g_ptr_array_steal(names, NULL));
    return true;
}

static bool add_piece(const VtkDataSet *data, const VtkPiece *piece, Cloud *cloud, GError **error) {
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(PointArray));
    g_auto(GStrv) earlier = cloud_count(cloud) ? g_strdupv(cloud->columns) : NULL;
    ColumnLayout layout;
    if (!start_layout(data, piece, cloud, columns, &layout, error))
        return false;
    if (earlier && !g_strv_equal((const char *const *)earlier, (const char *const *)cloud->columns))
        return fail_input(error, data->where,
                          "the pieces have different arrays. Save the points as one piece.");
    g_autofree double *numbers = g_new0(double, g_strv_length(cloud->columns));
    PointArray *arrays = (PointArray *)columns->data;
    int used = 0;
    for (guint i = 0; i < columns->len; i++)
        for (int part = 0; part < arrays[i].array.components; part++)
            if (layout_uses(&layout, arrays[i].first_column + part)) {
                arrays[used++] = arrays[i];
                break;
            }
    for (int64_t point = 0; point < piece->points; point++) {
        for (PointArray *at = arrays; at < arrays + used; at++)
            for (int part = 0; part < at->array.components; part++)
                numbers[at->first_column + part] = vtk_value(&at->array.first, at->array.type);
        ParticleRow row = {arrays->array.first.where, .numbers = numbers};
        if (!layout_add_row(&layout, &row, error))
            return false;
    }
    return true;
}

static bool refuse_grid(const char *path, GError **error) {
    return fail_input(error, IN_FILE(path),
                      "this is a grid, and no data set with POINTS. Show it with scenario "
                      "volume, as volume.file.");
}

// From the file's start, so that one past the limit is refused before it is unpacked.
static bool check_head(const char *path, GError **error) {
    return vtk_file_is_grid(path) ? refuse_grid(path, error)
                                  : reader_check_count(vtk_peek_points(path), IN_FILE(path), error);
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    reader->ended = reader->steps_read > 0;
    if (reader->ended || !cloud)
        return true;
    if (!reader->bytes && !check_head(reader->path, error))
        return false;
    g_autoptr(GBytes) bytes =
        reader->bytes ? g_bytes_ref(reader->bytes) : path_contents(reader->path, "the file", error);
    g_autoptr(VtkDataSet) data = bytes ? vtk_read(bytes, reader->path, error) : NULL;
    if (!data)
        return false;
    if (data->grid)
        return refuse_grid(reader->path, error);
    for (guint i = 0; i < data->pieces->len; i++) {
        const VtkPiece *piece = &g_array_index(data->pieces, VtkPiece, i);
        if ((piece->points > 0 || !data->xml) && !add_piece(data, piece, cloud, error))
            return false;
    }
    return true;
}

const ParticleFormat vtk_format = {"legacy VTK", {"vtk"}, "# vtk DataFile", false, read_step};
const ParticleFormat vtk_xml_format = {
    "VTK XML", {"vtp", "vtu", "vts"}, .read = read_step, .secondary = true};
