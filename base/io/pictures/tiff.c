#include "base/io/pictures/decoder.h"
#include "base/io/pictures/tiff_file.h"

#include <string.h>

// libtiff would multiply the colours by a straight alpha, unless it believes that they have been.
// Gives whether they really have.
static bool keep_alpha_as_stored(TIFF *tiff) {
    uint16_t count = 0, *kinds = NULL;
    if (!TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds) || count == 0)
        return false;
    bool premultiplied = kinds[0] == EXTRASAMPLE_ASSOCALPHA;
    g_autofree uint16_t *told = g_memdup2(kinds, count * sizeof *kinds);
    told[0] = EXTRASAMPLE_ASSOCALPHA;
    if (kinds[0] == EXTRASAMPLE_UNASSALPHA)
        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, count, told);
    return premultiplied;
}

static void unpack_words(Image *image, bool premultiplied) {
    const uint8_t *end = image->pixels + 4 * (size_t)image->width * image->height;
    for (uint8_t *pixel = image->pixels; pixel < end; pixel += 4) {
        uint32_t word = 0;
        memcpy(&word, pixel, sizeof word);
        unsigned alpha = TIFFGetA(word), divisor = premultiplied && alpha ? alpha : 255;
        for (int k = 0; k < 3; k++)
            pixel[k] = MIN(((word >> 8 * k & 0xff) * 255 + divisor / 2) / divisor, 255);
        pixel[3] = alpha;
    }
}

Image *decoder_tiff(ImageFile *file, GError **error) {
    g_autoptr(TiffFile) open = tiff_file_open(file->bytes, file->size);
    if (!open->tiff)
        return decoder_damaged(file, open->cause, error);
    bool premultiplied = keep_alpha_as_stored(open->tiff);
    char cause[1024] = "";
    TIFFRGBAImage reader;
    if (!TIFFRGBAImageBegin(&reader, open->tiff, true, cause)) {
        fail_input(error, IN_FILE(file->name),
                   "this kind of TIFF picture cannot be shown (%s). Save it with 8 or 16 bits for "
                   "each colour.",
                   cause);
        return NULL;
    }
    // libtiff can flip a picture but not turn it, so it is asked for neither.
    file->orientation = reader.req_orientation = reader.orientation;
    g_autoptr(Image) image = decoder_take_size(file, reader.width, reader.height, error)
                                 ? image_new((int)reader.width, (int)reader.height)
                                 : NULL;
    *open->cause = '\0';
    bool read =
        image && TIFFRGBAImageGet(&reader, (void *)image->pixels, reader.width, reader.height);
    TIFFRGBAImageEnd(&reader);
    if (!read)
        return image ? decoder_damaged(file, open->cause, error) : NULL;
    unpack_words(image, premultiplied);
    return g_steal_pointer(&image);
}
