// Tells a picture's format, and turns it upright.
#include "base/io/gzip.h"
#include "base/io/path.h"
#include "base/io/pictures/decoder.h"
#include "base/text.h"

#include <string.h>

static const size_t LARGEST_FILE = (size_t)1 << 31, HEAD_SIZE = 1 << 20;

static const struct {
    const char *signature;
    size_t size;
    Image *(*decode)(ImageFile *file, GError **error);
} formats[] = {{"\x89PNG", 4, decoder_png}, {"\xff\xd8", 2, decoder_jpeg},
               {"BM", 2, decoder_bmp},      {"II*\0", 4, decoder_tiff},
               {"MM\0*", 4, decoder_tiff},  {"II+\0", 4, decoder_tiff},
               {"MM\0+", 4, decoder_tiff}};

bool image_has_extension(const char *path) {
    static const char *const known[] = {".png",  ".jpg", ".jpeg", ".tif",
                                        ".tiff", ".bmp", ".tga",  NULL};
    g_autofree char *extension = gzip_extension(path);
    return text_index(extension, known) >= 0;
}

// From 5 on, the stored rows are the picture's columns.
static Image *upright(const Image *stored, int orientation) {
    bool transposed = orientation >= 5;
    bool from_right = orientation == 2 || orientation == 3 || orientation >= 7;
    bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Image *image = transposed ? image_new(stored->height, stored->width)
                              : image_new(stored->width, stored->height);
    uint8_t *to = image->pixels;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++, to += 4) {
            size_t column = transposed ? y : x, row = transposed ? x : y;
            column = from_right ? stored->width - 1 - column : column;
            row = from_bottom ? stored->height - 1 - row : row;
            memcpy(to, stored->pixels + 4 * (row * stored->width + column), 4);
        }
    return image;
}

static Image *decode_stored(ImageFile *file, GError **error) {
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (file->size > formats[i].size &&
            memcmp(file->bytes, formats[i].signature, formats[i].size) == 0)
            return formats[i].decode(file, error);
    if (decoder_is_tga(file))
        return decoder_tga(file, error);
    fail_input(error, IN_FILE(file->name),
               "this is not a PNG or JPEG picture, nor a TIFF, BMP or TGA. Save it as one.");
    return NULL;
}

static Image *decode(ImageFile file, GError **error) {
    g_autoptr(Image) stored = decode_stored(&file, error);
    return stored && file.orientation > 1 ? upright(stored, file.orientation)
                                          : g_steal_pointer(&stored);
}

Image *image_decode(const void *bytes, size_t size, const char *name, GError **error) {
    return decode((ImageFile){bytes, size, name}, error);
}

Image *image_decode_texture(const void *bytes, size_t size, const char *name, GError **error) {
    return decode((ImageFile){bytes, size, name, .texture = true}, error);
}

// A header may tell that the picture is too large, long before all of it has been unpacked.
static bool check_head(const char *path, GError **error) {
    g_autoptr(GBytes) head = gzip_head(path, HEAD_SIZE);
    ImageFile file = {g_bytes_get_data(head, NULL), g_bytes_get_size(head), path, .probe = true};
    if (file.size == HEAD_SIZE)
        image_free(decode_stored(&file, NULL));
    return MAX(file.width, file.height) <= IMAGE_LARGEST_SIDE ||
           decoder_take_size(&file, file.width, file.height, error);
}

static GBytes *read_file(const char *path, GError **error) {
    g_autoptr(GBytes) bytes = path_contents(path, "the picture", error);
    if (!bytes || (gzip_is_packed(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) &&
                   !check_head(path, error)))
        return NULL;
    return gzip_unpack(bytes, path, LARGEST_FILE, error);
}

Image *image_read(const char *path, GError **error) {
    g_autoptr(GBytes) bytes = read_file(path, error);
    return bytes ? image_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, error)
                 : NULL;
}

bool image_probe(const char *path, int *width, int *height, GError **error) {
    g_autoptr(GBytes) bytes = read_file(path, error);
    if (!bytes)
        return false;
    ImageFile file = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, .probe = true};
    g_autoptr(Image) image = decode_stored(&file, error);
    *width = file.orientation >= 5 ? file.height : file.width;
    *height = file.orientation >= 5 ? file.width : file.height;
    return image != NULL;
}
