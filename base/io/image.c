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

GBytes *image_encode_png(const Image *image) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    g_autofree void *bytes = g_malloc(size);
    return png_image_write_to_memory(&png, bytes, &size, 0, image->pixels, 0, NULL)
               ? g_bytes_new_take(g_steal_pointer(&bytes), size)
               : NULL;
}

bool image_write_png(const Image *image, const char *path, GError **error) {
    g_autoptr(GBytes) png = image_encode_png(image);
    return png ? output_write_file(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error)
               : fail_system(error, "cannot encode %s: there is not enough memory.", path);
}
