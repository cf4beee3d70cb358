// The decoders behind image_decode. Each gives the pixels in the order in which they are stored.
#pragma once

#include "base/io/image.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
    const char *name;
    bool texture; // its stated gamma and its EXIF data do not count
    bool probe;   // only its size is wanted, so the decoder may give a smaller picture
    // Set by the decoder.
    int width, height;
    int orientation; // from 1 to 8 as in TIFF and EXIF; 0 for none
} ImageFile;

Image *decoder_png(ImageFile *file, GError **error);
Image *decoder_jpeg(ImageFile *file, GError **error);
Image *decoder_tiff(ImageFile *file, GError **error);
Image *decoder_bmp(ImageFile *file, GError **error);
Image *decoder_tga(ImageFile *file, GError **error);

// TGA has no signature, so this judges whether the header makes sense.
bool decoder_is_tga(const ImageFile *file);

// What they share. The second gives NULL.
bool decoder_take_size(ImageFile *file, int64_t width, int64_t height, GError **error);
Image *decoder_damaged(const ImageFile *file, const char *cause, GError **error);
// Takes the orientation from EXIF data, which start with a TIFF header.
void decoder_read_exif(ImageFile *file, const uint8_t *exif, size_t size);
