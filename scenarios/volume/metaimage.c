#include "scenarios/volume/formats.h"

#include "base/settings/settings.h"
#include "scenarios/volume/data_files.h"

#include <string.h>

// In the order of SampleType. MetaIO's long has four bytes on every machine.
static const char *const types[] = {"MET_UCHAR",
                                    "MET_CHAR",
                                    "MET_USHORT",
                                    "MET_SHORT",
                                    "MET_UINT|MET_ULONG",
                                    "MET_INT|MET_LONG",
                                    "MET_ULONG_LONG",
                                    "MET_LONG_LONG",
                                    "MET_FLOAT",
                                    "MET_DOUBLE",
                                    NULL};

// The fields that matter here. A file may have any others, and as often as it likes.
static const char *const fields[] = {"ObjectType",
                                     "NDims",
                                     "DimSize",
                                     "ElementNumberOfChannels",
                                     "ElementType",
                                     "BinaryData",
                                     "CompressedData",
                                     "BinaryDataByteOrderMSB",
                                     "ElementByteOrderMSB",
                                     "HeaderSize",
                                     "TransformMatrix",
                                     "Rotation",
                                     "Orientation",
                                     "ElementSpacing",
                                     "ElementSize",
                                     "ElementDataFile",
                                     NULL};

// Leaves the flag as it is if there is no field.
static bool read_flag(const Field *field, bool *flag, GError **error) {
    int choice = field ? field_choice(field, CHOICES("False|F|0", "True|T|1"), error) : *flag;
    *flag = choice == 1;
    return choice >= 0;
}

static bool read_line(Header *header, char *line, GError **error) {
    if (!*line || *line == '#' || g_str_has_prefix(line, "//"))
        return true;
    char *separator = strpbrk(line, "=:");
    if (!separator)
        return fail_input(
            error, header->where,
            "this line of the header has no \"=\". Write each field as name = value.");
    const char *value = separator + strspn(separator, "=: \t");
    *separator = 0;
    const char *name = g_strchomp(line);
    if (header_is_among(name, CHOICES("ObjectType")) && !header_is_among(value, CHOICES("Image")))
        return fail_input(error, header->where,
                          "the file holds a \"%.20s\", not an Image. Save the image by itself.",
                          value);
    return !header_is_among(name, fields) || header_add(header, name, value, error);
}

// The samples, or the names of their files, start on the line after ElementDataFile.
static bool read_fields(Header *header, GError **error) {
    while (!header_field(header, "ElementDataFile")) {
        char *line = NULL;
        if (!header_next_line(header, &line, error))
            return false;
        if (!line)
            break;
        if (!read_line(header, line, error))
            return false;
    }
    return header_require(header, "ElementDataFile", error);
}

static bool read_size(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *dimensions = header_require(header, "NDims", error);
    const Field *sizes = dimensions ? header_require(header, "DimSize", error) : NULL;
    const Field *channels = header_field(header, "ElementNumberOfChannels");
    int64_t dimension_count = 0, channel_count = 1;
    if (!sizes || !field_whole(dimensions, 1, &dimension_count, error) ||
        !field_whole(channels, 1, &channel_count, error))
        return false;
    if (dimension_count != 3)
        return fail_input(error, dimensions->where,
                          "the image has %.20s dimensions. Save one time as a volume with 3.",
                          dimensions->value);
    if (channels && channel_count != 1)
        return fail_input(error, channels->where, "the image has %.20s channels. Save one of them.",
                          channels->value);
    double size[3];
    return field_numbers(sizes, size, 3, error) &&
           volume_layout_set_size(layout, size, sizes->where, error);
}

static bool read_form(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *type = header_require(header, "ElementType", error),
                *skip = header_field(header, "HeaderSize");
    int index = type ? field_choice(type, types, error) : -1;
    bool binary = true, compressed = false;
    int64_t header_size = 0;
    if (index < 0 || !read_flag(header_field(header, "BinaryData"), &binary, error) ||
        !read_flag(header_field(header, "CompressedData"), &compressed, error) ||
        !read_flag(
            header_first_field(header, CHOICES("BinaryDataByteOrderMSB", "ElementByteOrderMSB")),
            &layout->big_endian, error) ||
        !field_whole(skip, SKIP_TO_TAIL, &header_size, error))
        return false;
    layout->type = (SampleType)index;
    layout->encoding = !binary ? ENCODING_TEXT : compressed ? ENCODING_DEFLATED : ENCODING_RAW;
    *(header_size == SKIP_TO_TAIL ? &layout->byte_skip : &layout->stored_skip) = header_size;
    return header_size != SKIP_TO_TAIL || layout->encoding == ENCODING_RAW ||
           fail_input(error, skip->where,
                      "a HeaderSize of -1 needs plain binary samples. Give the number of bytes.");
}

static bool read_axes(const Header *header, VolumeLayout *layout, GError **error) {
    const Field *matrix =
        header_first_field(header, CHOICES("TransformMatrix", "Rotation", "Orientation"));
    const Field *spacing = header_first_field(header, CHOICES("ElementSpacing", "ElementSize"));
    double numbers[9];
    if (matrix && !(field_numbers(matrix, numbers, 9, error) &&
                    volume_layout_set_axes(layout, numbers, matrix->where, error)))
        return false;
    return !spacing || (field_numbers(spacing, numbers, 3, error) &&
                        volume_layout_set_spacing(layout, numbers, spacing->where, error));
}

bool metaimage_parse(Header *header, VolumeLayout *layout, GError **error) {
    if (!read_fields(header, error) || !read_size(header, layout, error) ||
        !read_form(header, layout, error) || !read_axes(header, layout, error))
        return false;
    const Field *file = header_field(header, "ElementDataFile");
    bool local = g_ascii_strcasecmp(file->value, "LOCAL") == 0;
    if (!data_files_locate(header, local ? NULL : file, layout, error))
        return false;
    if (!local || layout->stored_skip == 0)
        return true;
    // HeaderSize counts from the start of the file, even one that has the header.
    layout->stored_skip -= (int64_t)layout->header_length;
    return layout->stored_skip >= 0 ||
           fail_input(error, header_field(header, "HeaderSize")->where,
                      "HeaderSize counts from the start of this file, whose header takes %zu "
                      "bytes. Remove it, or give at least that.",
                      layout->header_length);
}
