// Pictures in memory, and their files.
#pragma once

#include "base/error.h"

#include <stdint.h>

enum {
    IMAGE_LARGEST_SIDE = 16384
};

typedef struct {
    int width, height;
    uint8_t pixels[]; // sRGB red, green, blue and straight alpha; the top row first
} Image;

Image *image_new(int width, int height); // transparent black
void image_free(Image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Image, image_free)

// Whether its extension is that of a picture that can be read.
bool image_has_extension(const char *path);

// PNG, JPEG, TIFF, BMP or TGA, told apart by content, and turned upright as its EXIF data say.
// `name` is for messages. A file may be gzipped.
Image *image_decode(const void *bytes, size_t size, const char *name, GError **error);
Image *image_read(const char *path, GError **error);
// The size that image_read would give, sooner. It finds a cut file, but not all damage within one.
bool image_probe(const char *path, int *width, int *height, GError **error);
// As modelling programs read it: without regard to EXIF data or a stated gamma.
Image *image_decode_texture(const void *bytes, size_t size, const char *name, GError **error);

GBytes *image_encode_png(const Image *image); // NULL without memory
bool image_write_png(const Image *image, const char *path, GError **error);
