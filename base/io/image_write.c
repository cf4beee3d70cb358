#include "base/io/image_write.h"

#include "base/io/output.h"

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <string.h>

typedef struct {
    const char *ending, *type; // gdk-pixbuf's name; NULL for our own PNG
    bool transparent;
    const char *option, *value;
} PictureFormat;

static const PictureFormat formats[] = {
    {"", NULL, true},
    {".png", NULL, true},
    {".tif", "tiff", true, "compression", "5"}, // LZW
    {".tiff", "tiff", true, "compression", "5"},
    {".jpg", "jpeg", false, "quality", "95"},
    {".jpeg", "jpeg", false, "quality", "95"},
    {".bmp", "bmp"},
};

static const PictureFormat *format_of(const char *path, GError **error) {
    g_autofree char *name = g_path_get_basename(path);
    const char *ending = strrchr(name, '.');
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(ending ? ending : "", formats[i].ending) == 0)
            return &formats[i];
    fail_input(error, IN_FILE(path),
               "pictures cannot be written as %s. End the name with .png, .tif, .jpg or .bmp.",
               ending);
    return NULL;
}

bool image_check_ending(const char *path, bool transparent, GError **error) {
    const PictureFormat *format = format_of(path, error);
    return format && (format->transparent || !transparent ||
                      fail_input(error, IN_FILE(path),
                                 "%s files have no transparency. End the name with .png or .tif.",
                                 format->ending));
}

// Without alpha if it is opaque.
static GdkPixbuf *pixbuf_of(const Image *image) {
    size_t count = (size_t)image->width * image->height, channels = 3;
    for (size_t i = 0; i < count; i++)
        channels = image->pixels[4 * i + 3] < 255 ? 4 : channels;
    uint8_t *pixels = g_malloc_n(count, channels);
    for (size_t i = 0; i < count; i++)
        memcpy(pixels + channels * i, image->pixels + 4 * i, channels);
    g_autoptr(GBytes) bytes = g_bytes_new_take(pixels, count * channels);
    return gdk_pixbuf_new_from_bytes(bytes, GDK_COLORSPACE_RGB, channels == 4, 8, image->width,
                                     image->height, image->width * (int)channels);
}

bool image_write(const Image *image, const char *path, GError **error) {
    const PictureFormat *format = format_of(path, error);
    if (!format || !format->type)
        return format && image_write_png(image, path, error);
    g_autoptr(GdkPixbuf) pixbuf = pixbuf_of(image);
    g_autoptr(GError) cause = NULL;
    g_autofree char *bytes = NULL;
    gsize size = 0;
    if (!gdk_pixbuf_save_to_buffer(pixbuf, &bytes, &size, format->type, &cause, format->option,
                                   format->value, NULL))
        return fail_system(error, "cannot encode %s: %s. Try .png.", path, cause->message);
    return output_write_file(path, bytes, size, error);
}
