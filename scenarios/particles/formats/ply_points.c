// PLY point clouds: the vertices, with their colours, and their other properties as columns.
#include "base/io/gzip.h"
#include "scenarios/model/formats/ply_file.h"
#include "scenarios/particles/format.h"

static bool read_points(PlyFile *file, Location where, Cloud *cloud, GError **error) {
    const PlyElement *points = ply_element(file, "vertex");
    if (!points || ply_property(points, "x") < 0 || ply_property(points, "y") < 0 ||
        ply_property(points, "z") < 0)
        return fail_input(error, where,
                          "the file has no vertices with x, y and z. Export it again.");
    int width = (int)points->properties->len;
    PlyColours colours;
    if (!reader_check_count((double)points->count, where, error) ||
        !ply_find_colours(file, points, &colours, error) || !ply_seek(file, points, error))
        return false;
    char **names = g_new0(char *, width + 1);
    for (int i = 0; i < width; i++) {
        const PlyProperty *property = &g_array_index(points->properties, PlyProperty, i);
        names[i] = g_utf8_make_valid(property->length_type.size ? "" : property->name, -1);
    }
    ColumnLayout layout = layout_start(cloud, names);
    layout.position[0] = ply_property(points, "x");
    layout.position[1] = ply_property(points, "y");
    layout.position[2] = ply_property(points, "z");
    g_autofree double *numbers = g_new0(double, width);
    for (int64_t point = 0; point < points->count; point++) {
        if (!ply_next_row(file, error))
            return false;
        for (int i = 0; i < width; i++)
            numbers[i] = *names[i] ? ply_number(file, i) : 0;
        if (!layout_add_row(&layout, &(ParticleRow){where, .numbers = numbers}, error))
            return false;
        if (colours.channels[0] >= 0) {
            uint8_t rgb[3];
            ply_colour(file, &colours, rgb);
            g_byte_array_append(cloud->colours, rgb, 3);
        }
    }
    return true;
}

static bool read_step(ParticleReader *reader, Cloud *cloud, GError **error) {
    reader->ended = reader->steps_read > 0;
    if (reader->ended || !cloud)
        return true;
    g_autoptr(PlyFile) head = reader->bytes ? NULL : ply_peek(reader->path);
    const PlyElement *points = head ? ply_element(head, "vertex") : NULL;
    if (points && !reader_check_count((double)points->count, IN_FILE(reader->path), error))
        return false;
    g_autoptr(GBytes) bytes = reader->bytes
                                  ? g_bytes_ref(reader->bytes)
                                  : gzip_contents(reader->path, "the file", G_MAXINT, error);
    g_autoptr(PlyFile) file = bytes ? ply_open(bytes, reader->path, error) : NULL;
    return file && read_points(file, IN_FILE(reader->path), cloud, error);
}

const ParticleFormat ply_points_format = {"PLY", {"ply"}, .read = read_step, .secondary = true};
