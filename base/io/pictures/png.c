#include "base/io/binary.h"
#include "base/io/pictures/decoder.h"

#include <png.h>

enum {
    SIGNATURE_SIZE = 8,
    CHUNK_FRAME = 12 // its length, type and checksum
};

// The chunk with its frame, or NULL.
static const uint8_t *find_chunk(const ImageFile *file, const char *type, size_t *size) {
    for (size_t at = SIGNATURE_SIZE; at + CHUNK_FRAME <= file->size; at += *size) {
        *size = CHUNK_FRAME + binary_bits(file->bytes + at, 4, true);
        if (at + *size <= file->size && memcmp(file->bytes + at + 4, type, 4) == 0)
            return file->bytes + at;
    }
    return NULL;
}

static Image *decode(ImageFile *file, const void *bytes, size_t size, GError **error) {
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&png, bytes, size))
        return decoder_damaged(file, png.message, error);
    png.format = PNG_FORMAT_RGBA;
    // Or libpng would take 16 bits with no stated gamma for linear light, and wash them out.
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    bool skim = file->probe && find_chunk(file, "IEND", &(size_t){0});
    g_autoptr(Image) image = NULL;
    if (decoder_take_size(file, png.width, png.height, error))
        image = skim ? image_new(1, 1) : image_new(file->width, file->height);
    if (image && !skim && !png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
        return decoder_damaged(file, png.message, error);
    png_image_free(&png);
    return g_steal_pointer(&image);
}

Image *decoder_png(ImageFile *file, GError **error) {
    size_t size = 0;
    const uint8_t *exif = find_chunk(file, "eXIf", &size);
    if (exif)
        decoder_read_exif(file, exif + 8, size - CHUNK_FRAME);
    const uint8_t *gamma = file->texture ? find_chunk(file, "gAMA", &size) : NULL;
    if (!gamma)
        return decode(file, file->bytes, file->size, error);
    g_autoptr(GString) rest = g_string_new_len((const char *)file->bytes, (gssize)file->size);
    g_string_erase(rest, gamma - file->bytes, (gssize)size);
    return decode(file, rest->str, rest->len, error);
}
