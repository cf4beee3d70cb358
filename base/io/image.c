#include "base/io/image.h"

#include "base/io/output.h"
#include "base/io/path.h"

#include <jpeglib.h>
#include <png.h>
#include <setjmp.h>
#include <string.h>

Image *image_new(int width, int height) {
    Image *image = g_malloc0(sizeof(Image) + (size_t)width * (size_t)height * 4);
    image->width = width;
    image->height = height;
    return image;
}

void image_free(Image *image) {
    g_free(image);
}

static Image *new_within_limit(unsigned width, unsigned height, const char *name, GError **error) {
    if (width <= IMAGE_LARGEST_SIDE && height <= IMAGE_LARGEST_SIDE)
        return image_new((int)width, (int)height);
    fail_input(error, IN_FILE(name),
               "the picture is %u x %u pixels. Scale it to %d or less a side.", width, height,
               IMAGE_LARGEST_SIDE);
    return NULL;
}

static Image *damaged(const char *name, const char *cause, GError **error) {
    fail_input(error, IN_FILE(name), "the picture is damaged (%s). Save it again.", cause);
    return NULL;
}

static Image *decode_png(const void *bytes, size_t size, const char *name, GError **error) {
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&png, bytes, size))
        return damaged(name, png.message, error);
    png.format = PNG_FORMAT_RGBA;
    // Or libpng would take 16 bits with no stated gamma for linear light, and wash them out.
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    g_autoptr(Image) image = new_within_limit(png.width, png.height, name, error);
    if (image && !png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
        return damaged(name, png.message, error);
    png_image_free(&png);
    return g_steal_pointer(&image);
}

typedef struct {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
} JpegErrors;

static void jpeg_escape(j_common_ptr jpeg) {
    longjmp(((JpegErrors *)jpeg->err)->escape, 1);
}

// libjpeg only warns about a truncated file, and fills the rest with grey.
static void jpeg_warn(j_common_ptr jpeg, int level) {
    if (level < 0)
        jpeg_escape(jpeg);
}

static Image *decode_jpeg(const void *bytes, size_t size, const char *name, GError **error) {
    JpegErrors errors;
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors.manager)};
    errors.manager.error_exit = jpeg_escape;
    errors.manager.emit_message = jpeg_warn;
    Image *volatile image = NULL;
    if (setjmp(errors.escape)) {
        char cause[JMSG_LENGTH_MAX];
        errors.manager.format_message((j_common_ptr)&jpeg, cause);
        jpeg_destroy_decompress(&jpeg);
        image_free(image);
        return damaged(name, cause, error);
    }
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, bytes, size);
    jpeg_read_header(&jpeg, TRUE);
    image = new_within_limit(jpeg.image_width, jpeg.image_height, name, error);
    if (image) {
        jpeg.out_color_space = JCS_EXT_RGBA;
        jpeg_start_decompress(&jpeg);
        while (jpeg.output_scanline < jpeg.output_height) {
            JSAMPROW row = image->pixels + (size_t)jpeg.output_scanline * jpeg.output_width * 4;
            jpeg_read_scanlines(&jpeg, &row, 1);
        }
    }
    jpeg_destroy_decompress(&jpeg);
    return image;
}

Image *image_decode(const void *bytes, size_t size, const char *name, GError **error) {
    if (size > 4 && memcmp(bytes, "\x89PNG", 4) == 0)
        return decode_png(bytes, size, name, error);
    if (size > 2 && memcmp(bytes, "\xff\xd8", 2) == 0)
        return decode_jpeg(bytes, size, name, error);
    fail_input(error, IN_FILE(name), "this is not a PNG or JPEG picture. Save it as one.");
    return NULL;
}

Image *image_read(const char *path, GError **error) {
    g_autoptr(GBytes) bytes = path_contents(path, "the picture", error);
    return bytes ? image_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, error)
                 : NULL;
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
