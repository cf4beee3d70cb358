#include "scenarios/volume/formats.h"

#include "base/platform/search.h"
#include "base/settings/settings.h"
#include "base/text.h"
#include "scenarios/volume/data_files.h"

#include <math.h>
#include <string.h>

enum {
    LARGEST_SPACE = 8 // dimensions; Teem's own limit
};

// All that the format has. Any other is a slip, which could hide a spacing or a skip.
static const char *const fields[] = {"dimension",
                                     "sizes",
                                     "type",
                                     "block size",
                                     "encoding",
                                     "endian",
                                     "data file",
                                     "line skip",
                                     "byte skip",
                                     "space",
                                     "space dimension",
                                     "space units",
                                     "space origin",
                                     "space directions",
                                     "measurement frame",
                                     "spacings",
                                     "thicknesses",
                                     "axis mins",
                                     "axis maxs",
                                     "centers",
                                     "centerings",
                                     "labels",
                                     "units",
                                     "kinds",
                                     "content",
                                     "min",
                                     "max",
                                     "old min",
                                     "old max",
                                     "number",
                                     "sample units",
                                     NULL};

// In the order of SampleType and of Encoding.
static const char *const types[] = {
    "uint8|uchar|unsigned char|uint8_t",
    "int8|signed char|int8_t",
    "uint16|ushort|unsigned short|unsigned short int|uint16_t",
    "int16|short|short int|signed short|signed short int|int16_t",
    "uint32|uint|unsigned int|uint32_t",
    "int32|int|signed int|int32_t",
    "uint64|ulonglong|unsigned long long|unsigned long long int|uint64_t",
    "int64|longlong|long long|long long int|signed long long|signed long long int|int64_t",
    "float",
    "double",
    NULL};
static const char *const encodings[] = {"raw", "gzip|gz", "bzip2|bz2", "ascii|text|txt",
                                        "hex", NULL};

// Three ways for the axes to point, and the same again with time as a fourth.
static const char *const spaces[] = {
    "LPS|left-posterior-superior|scanner-xyz|3D-right-handed",
    "LAS|left-anterior-superior|3D-left-handed",
    "RAS|right-anterior-superior",
    "LPST|left-posterior-superior-time|scanner-xyz-time|scanner-xyzt|3D-right-handed-time",
    "LAST|left-anterior-superior-time|3D-left-handed-time",
    "RAST|right-anterior-superior-time",
    NULL};
// They all become the first, so that none is seen in a mirror.
static const double to_first_space[3][3] = {{1, 1, 1}, {1, -1, 1}, {-1, -1, 1}};

// A line is a comment, "field: value", or "key:=value", whose key may hold a colon too.
static bool read_line(Header *header, char *line, GError **error) {
    if (*line == '#')
        return true;
    char *colon = strchr(line, ':'), *pair = strstr(line, ":=");
    if (!colon)
        return fail_input(error, header->where,
                          "this line of the header has no \":\". Write each field as name: value, "
                          "and leave an empty line before the samples.");
    *colon = 0;
    if (colon != pair && header_is_among(line, fields))
        return header_add(header, g_strchomp(line), g_strchug(colon + 1), error);
    if (pair)
        return true;
    const char *closest = text_closest(line, fields);
    if (closest)
        return fail_input(error, header->where, "NRRD has no field \"%.40s\". Did you mean \"%s\"?",
                          line, closest);
    return fail_input(error, header->where,
                      "NRRD has no field \"%.40s\". Write one of your own as name:=value.", line);
}

static bool read_fields(Header *header, GError **error) {
    char *line = NULL;
    if (!header_next_line(header, &line, error))
        return false;
    if (!line || !g_regex_match_simple("^NRRD(000[1-5]|00\\.01)$", line, G_REGEX_RAW, 0))
        return fail_input(
            error, header->where,
            "this is not a NRRD file: its first line is not NRRD0001 to NRRD0005. Save it as one.");
    while (!data_files_follow(header_field(header, "data file"))) {
        if (!header_next_line(header, &line, error))
            return false;
        if (!line || !*line)
            break;
        if (!read_line(header, line, error))
            return false;
    }
    return true;
}

// Whether a field that has a word for each axis has one of these for this axis.
static bool axis_is(const Field *field, guint axis, const char *const *choices) {
    g_auto(GStrv) words = field ? field_words(field) : NULL;
    return words && axis < g_strv_length(words) && header_is_among(words[axis], choices);
}

static bool read_size(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *dimension = header_require(header, "dimension", error);
    const Field *sizes = dimension ? header_require(header, "sizes", error) : NULL;
    int64_t dimensions = 0;
    if (!sizes || !field_whole(dimension, 1, &dimensions, error))
        return false;
    if (dimensions != 3)
        return fail_input(
            error, dimension->where,
            "the data have %.20s dimensions. Save one channel and one time as a volume with 3.",
            dimension->value);
    const Field *kinds = header_field(header, "kinds");
    for (int axis = 0; kinds && axis < 3; axis++)
        if (!axis_is(kinds, axis, CHOICES("domain", "space", "time", "none", "???")))
            return fail_input(error, kinds->where,
                              "axis %d holds channels, not places: its kind is not domain, space "
                              "or time. Save a volume with one number for each sample.",
                              axis);
    double size[3];
    return field_numbers(sizes, size, 3, error) &&
           volume_layout_set_size(layout, size, sizes->where, error);
}

static bool read_form(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *type = header_require(header, "type", error);
    const Field *encoding = type ? header_require(header, "encoding", error) : NULL;
    int type_index = encoding ? field_choice(type, types, error) : -1;
    int encoding_index = type_index >= 0 ? field_choice(encoding, encodings, error) : -1;
    if (encoding_index < 0)
        return false;
    layout->type = (SampleType)type_index;
    layout->encoding = (Encoding)encoding_index;
    if (sample_bytes(layout->type) > 1 && layout->encoding != ENCODING_TEXT) {
        const Field *endian = header_require(header, "endian", error);
        int order = endian ? field_choice(endian, CHOICES("little", "big"), error) : -1;
        if (order < 0)
            return false;
        layout->big_endian = order == 1;
    }
    const Field *skip = header_field(header, "byte skip");
    if (!field_whole(header_field(header, "line skip"), 0, &layout->line_skip, error) ||
        !field_whole(skip, SKIP_TO_TAIL, &layout->byte_skip, error))
        return false;
    return layout->byte_skip != SKIP_TO_TAIL || layout->encoding == ENCODING_RAW ||
           fail_input(error, skip->where,
                      "a byte skip of -1 needs the raw encoding. Give the number of bytes.");
}

// Lengths in several units would give the volume another shape.
static bool check_units(const Field *units, GError **error) {
    if (!units)
        return true;
    g_auto(GStrv) parts = g_strsplit(units->value, "\"", -1);
    const char *first = "";
    // Every second part lay between quotes.
    for (guint i = 1; i < MIN(g_strv_length(parts), 6); i += 2) {
        if (*first && *parts[i] && strcmp(first, parts[i]) != 0)
            return fail_input(error, units->where,
                              "the axes are in both \"%.20s\" and \"%.20s\". Give all three in "
                              "one unit.",
                              first, parts[i]);
        first = *first ? first : parts[i];
    }
    return true;
}

static bool read_directions(const Header *header, const Field *directions, VolumeLayout *layout,
                            GError **error) {
    const Field *named = header_field(header, "space");
    int space = named ? field_choice(named, spaces, error) : 0;
    int64_t dimensions = space < 3 ? 3 : 4;
    if (space < 0 ||
        (!named && !field_whole(header_field(header, "space dimension"), 1, &dimensions, error)))
        return false;
    bool spatial = dimensions >= 3 && dimensions <= LARGEST_SPACE &&
                   !search_ignoring_case(directions->value, "none");
    double given[3 * LARGEST_SPACE], axes[9];
    if (spatial && !field_numbers(directions, given, 3 * (int)dimensions, error))
        return false;
    for (int axis = 0; spatial && axis < 3; axis++)
        for (int part = 0; part < dimensions; part++)
            if (part < 3)
                axes[3 * axis + part] =
                    given[dimensions * axis + part] * to_first_space[space % 3][part];
            else
                spatial &= given[dimensions * axis + part] == 0;
    if (!spatial)
        return fail_input(error, directions->where,
                          "an axis runs through channels or time, or the space does not have three "
                          "dimensions. Save a volume whose three axes all lie in space.");
    return check_units(header_field(header, "space units"), error) &&
           volume_layout_set_axes(layout, axes, directions->where, error);
}

// Where a spacing is unknown, the axis's range may give it. Samples stand in the middles of the
// range's cells, unless they are said to be its nodes.
static bool read_spacings(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *spacings = header_field(header, "spacings");
    const Field *mins = header_field(header, "axis mins"),
                *maxs = header_field(header, "axis maxs");
    const Field *centres = header_first_field(header, CHOICES("centers", "centerings"));
    bool has_ranges = mins && maxs;
    if (!spacings && !has_ranges)
        return true;
    double spacing[3] = {NAN, NAN, NAN}, low[3] = {0}, high[3] = {0};
    if ((spacings && !field_numbers(spacings, spacing, 3, error)) ||
        (has_ranges &&
         !(field_numbers(mins, low, 3, error) && field_numbers(maxs, high, 3, error))))
        return false;
    for (int axis = 0; axis < 3; axis++) {
        int steps = layout->size[axis] - axis_is(centres, axis, CHOICES("node"));
        double range = high[axis] - low[axis];
        if (isnan(spacing[axis]))
            spacing[axis] = steps > 0 && fabs(range) > 0 ? range / steps : 1;
    }
    return check_units(header_field(header, "units"), error) &&
           volume_layout_set_spacing(layout, spacing, (spacings ? spacings : maxs)->where, error);
}

static bool read_axes(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *directions = header_field(header, "space directions");
    // Every axis may have "none".
    bool oriented = directions && strpbrk(directions->value, "0123456789(");
    return oriented ? read_directions(header, directions, layout, error)
                    : read_spacings(header, layout, error);
}

bool nrrd_parse(Header *header, VolumeLayout *layout, GError **error) {
    return read_fields(header, error) && read_size(header, layout, error) &&
           read_form(header, layout, error) && read_axes(header, layout, error) &&
           data_files_locate(header, header_field(header, "data file"), layout, error);
}
