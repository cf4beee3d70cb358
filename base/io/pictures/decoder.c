#include "base/io/pictures/decoder.h"

#include "base/io/binary.h"

bool decoder_take_size(ImageFile *file, int64_t width, int64_t height, GError **error) {
    if (width < 1 || height < 1)
        return decoder_damaged(file, "it has no pixels", error);
    file->width = (int)MIN(width, G_MAXINT);
    file->height = (int)MIN(height, G_MAXINT);
    return (width <= IMAGE_LARGEST_SIDE && height <= IMAGE_LARGEST_SIDE) ||
           fail_input(error, IN_FILE(file->name),
                      "the picture is %lld x %lld pixels. Scale it to %d or less a side.",
                      (long long)width, (long long)height, IMAGE_LARGEST_SIDE);
}

Image *decoder_damaged(const ImageFile *file, const char *cause, GError **error) {
    fail_input(error, IN_FILE(file->name), "the picture is damaged (%s). Save it again.", cause);
    return NULL;
}

void decoder_read_exif(ImageFile *file, const uint8_t *exif, size_t size) {
    enum {
        ENTRY_SIZE = 12,
        ORIENTATION_TAG = 274,
        LONG_TYPE = 4
    };
    if (file->texture || file->orientation || size < 8)
        return;
    bool big = *exif == 'M';
    uint64_t at = binary_bits(exif + 4, 4, big) + 2;
    for (uint64_t left = at <= size ? binary_bits(exif + at - 2, 2, big) : 0;
         left > 0 && at + ENTRY_SIZE <= size; left--, at += ENTRY_SIZE)
        if (binary_bits(exif + at, 2, big) == ORIENTATION_TAG) {
            int value_size = binary_bits(exif + at + 2, 2, big) == LONG_TYPE ? 4 : 2;
            uint64_t value = binary_bits(exif + at + 8, value_size, big);
            file->orientation = value <= 8 ? (int)value : 0;
        }
}
