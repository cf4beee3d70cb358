// Pictures in memory, and PNG and JPEG files.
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

// PNG or JPEG, told apart by content. `name` is for messages.
Image *image_decode(const void *bytes, size_t size, const char *name, GError **error);
Image *image_read(const char *path, GError **error);
bool image_write_png(const Image *image, const char *path, GError **error);
