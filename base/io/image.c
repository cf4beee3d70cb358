#include "base/io/image.h"

#include "base/io/output.h"

#include <png.h>

Image *image_new(int width, int height) {
    Image *image = g_malloc0(sizeof(Image) + (size_t)width * (size_t)height * 4);
    image->width = width;
    image->height = height;
    return image;
}

void image_free(Image *image) {
    g_free(image);
}

bool image_write_png(const Image *image, const char *path, GError **error) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    g_autofree void *bytes = g_malloc(size);
    if (!png_image_write_to_memory(&png, bytes, &size, 0, image->pixels, 0, NULL))
        return fail_system(error, "cannot encode %s: %s.", path, png.message);
    return output_write_file(path, bytes, size, error);
}
