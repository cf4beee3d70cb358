// BMP and TGA, through GdkPixbuf. It takes a file that is cut short for one that is still arriving,
// so their lengths are checked here.
#include "base/io/binary.h"
#include "base/io/pictures/decoder.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

enum {
    TGA_HEADER = 18,
    TGA_RUN_LENGTHS = 8,
    BMP_LONGEST_NEEDED = 38, // of the header's bytes
};

static uint64_t field(const ImageFile *file, size_t offset, int size) {
    return binary_bits(file->bytes + offset, size, false);
}

// Many programs leave a fourth byte at 0, and nobody saves an invisible picture.
static Image *from_pixbuf(const GdkPixbuf *pixbuf) {
    Image *image = image_new(gdk_pixbuf_get_width(pixbuf), gdk_pixbuf_get_height(pixbuf));
    int channels = gdk_pixbuf_get_n_channels(pixbuf);
    uint8_t *to = image->pixels, any_alpha = 0;
    for (size_t y = 0; y < (size_t)image->height; y++) {
        const uint8_t *from = gdk_pixbuf_read_pixels(pixbuf) + y * gdk_pixbuf_get_rowstride(pixbuf);
        for (int x = 0; x < image->width; x++, to += 4, from += channels) {
            memcpy(to, from, channels);
            any_alpha |= to[3];
        }
    }
    for (uint8_t *pixel = image->pixels; !any_alpha && pixel < to; pixel += 4)
        pixel[3] = 0xff;
    return image;
}

static Image *decode(const ImageFile *file, const char *type, GError **error) {
    g_autoptr(GError) cause = NULL;
    g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type(type, &cause);
    if (!loader) {
        fail_system(error, "this system cannot read %s (%s). Save it as PNG.", file->name,
                    cause->message);
        return NULL;
    }
    bool read = gdk_pixbuf_loader_write(loader, file->bytes, file->size, &cause) &&
                gdk_pixbuf_loader_close(loader, &cause);
    const GdkPixbuf *pixbuf = read ? gdk_pixbuf_loader_get_pixbuf(loader) : NULL;
    return pixbuf ? from_pixbuf(pixbuf)
                  : decoder_damaged(file, cause ? cause->message : "it has no pixels", error);
}

Image *decoder_bmp(ImageFile *file, GError **error) {
    bool old = file->size > 14 && file->bytes[14] == 12; // OS/2's header has shorter fields
    if (file->size < (old ? 26 : BMP_LONGEST_NEEDED))
        return decoder_damaged(file, "it is truncated", error);
    int side_size = old ? 2 : 4;
    int64_t width = (int32_t)field(file, 18, side_size);
    int64_t height = llabs((int32_t)field(file, 18 + side_size, side_size));
    if (!decoder_take_size(file, width, height, error))
        return NULL;
    uint64_t bits = field(file, old ? 24 : 28, 2), compression = old ? 0 : field(file, 30, 4);
    bool run_lengths = compression == 1 || compression == 2;
    uint64_t size = run_lengths ? field(file, 34, 4) : (width * bits + 31) / 32 * 4 * height;
    if (MAX(field(file, 10, 4) + size, field(file, 14, 4)) > file->size)
        return decoder_damaged(file, "it is truncated", error);
    return decode(file, "bmp", error);
}

bool decoder_is_tga(const ImageFile *file) {
    if (file->size < TGA_HEADER)
        return false;
    int has_palette = file->bytes[1], type = file->bytes[2] & ~TGA_RUN_LENGTHS;
    int bits = file->bytes[16];
    return has_palette <= 1 && type >= 1 && type <= 3 && (type > 1 || has_palette) &&
           (bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32);
}

Image *decoder_tga(ImageFile *file, GError **error) {
    int64_t width = (int64_t)field(file, 12, 2), height = (int64_t)field(file, 14, 2);
    if (!decoder_take_size(file, width, height, error))
        return NULL;
    uint64_t palette = file->bytes[1] * field(file, 5, 2) * ((file->bytes[7] + 7) / 8);
    uint64_t end = TGA_HEADER + file->bytes[0] + palette, pixel_size = (file->bytes[16] + 7) / 8;
    int64_t left = width * height;
    if (!(file->bytes[2] & TGA_RUN_LENGTHS)) {
        end += left * pixel_size;
        left = 0;
    }
    while (left > 0 && end < file->size) {
        int count = (file->bytes[end] & 0x7f) + 1;
        end += 1 + (file->bytes[end] & 0x80 ? 1 : count) * pixel_size;
        left -= count;
    }
    return left > 0 || end > file->size ? decoder_damaged(file, "it is truncated", error)
                                        : decode(file, "tga", error);
}
