#include "scenarios/canyon/height_map.h"

#include "base/io/binary.h"
#include "base/io/gzip.h"
#include "scenarios/canyon/tiff_heights.h"

#include <png.h>
#include <setjmp.h>
#include <string.h>

enum {
    LARGEST_FILE = 1 << 30,
    HEAD_SIZE = 1 << 20
};

typedef struct {
    const uint8_t *bytes;
    size_t size;
    Location where;
    GError **error;
    HeightMap *map;
    uint8_t *rows;
} PngReading;

static void feed(png_structp png, png_bytep to, size_t count) {
    PngReading *reading = png_get_io_ptr(png);
    if (count > reading->size)
        png_error(png, "it is cut short");
    memcpy(to, reading->bytes, count);
    reading->bytes += count;
    reading->size -= count;
}

static void escape(png_structp png, png_const_charp cause) {
    const PngReading *reading = png_get_error_ptr(png);
    fail_input(reading->error, reading->where,
               "the height map is damaged (%s). Copy or save it again.", cause);
    png_longjmp(png, 1);
}

static void ignore(G_GNUC_UNUSED png_structp png, G_GNUC_UNUSED png_const_charp warning) {
}

// A pixel is grey, or red, green and blue, either of which may have an opacity after it; or else it
// is a place in a palette. One of under eight bits has been given a byte.
static bool take_row(png_structp png, png_infop info, const PngReading *reading, const uint8_t *row,
                     int y) {
    HeightMap *map = reading->map;
    size_t width = map->bits == 16 ? 2 : 1, channels = png_get_channels(png, info);
    png_colorp palette = NULL;
    int colours = 0;
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE)
        png_get_PLTE(png, info, &palette, &colours);
    for (int x = 0; x < map->width; x++, row += channels * width) {
        if (palette && *row >= colours)
            png_error(png, "a pixel is not in its palette");
        const uint8_t *pixel = palette ? (const uint8_t *)&palette[*row] : row;
        if ((palette || channels >= 3) && memcmp(pixel, pixel + width, 2 * width) != 0)
            return fail_input(
                reading->error, reading->where,
                "the pixel at %d, %d has a colour. Save the heights as a 16-bit grey PNG.", x, y);
        float level = (float)(width == 2 ? pixel[0] << 8 | pixel[1] : pixel[0]);
        map->levels[(size_t)y * map->width + x] = level;
        map->low = MIN(map->low, level);
        map->high = MAX(map->high, level);
    }
    return true;
}

static bool read_png(png_structp png, png_infop info, PngReading *reading) {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    // Only the pixels matter, and compressed text could take gigabytes.
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    png_uint_32 width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    if (!height_map_check_size(width, height, reading->where, reading->error))
        return false;
    int bits =
        png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE ? 8 : png_get_bit_depth(png, info);
    png_set_packing(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    reading->map = g_malloc(sizeof(HeightMap) + sizeof(float) * width * height);
    *reading->map = (HeightMap){(int)width, (int)height, bits, UINT16_MAX, 0, "PNG"};
    // Only an interlaced picture needs all of its rows at once.
    size_t length = png_get_rowbytes(png, info), stride = passes > 1 ? length : 0;
    reading->rows = g_malloc0(length + stride * height);
    for (int pass = 1; pass <= passes; pass++)
        for (png_uint_32 y = 0; y < height; y++) {
            png_read_row(png, reading->rows + y * stride, NULL);
            if (pass == passes && !take_row(png, info, reading, reading->rows + y * stride, (int)y))
                return false;
        }
    png_read_end(png, NULL);
    return true;
}

static bool read_guarded(png_structp png, png_infop info, PngReading *reading) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    return read_png(png, info, reading);
}

HeightMap *height_map_decode(const void *bytes, size_t size, const char *name, GError **error) {
    if (tiff_heights_recognise(bytes, size))
        return tiff_heights_decode(bytes, size, name, error);
    if (size < 8 || png_sig_cmp(bytes, 0, 8) != 0) {
        fail_input(error, IN_FILE(name),
                   "this is not a PNG or TIFF picture. Save the heights as a 16-bit grey PNG.");
        return NULL;
    }
    PngReading reading = {bytes, size, IN_FILE(name), error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reading, escape, ignore);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &reading, feed);
    if (!read_guarded(png, info, &reading))
        g_clear_pointer(&reading.map, g_free);
    png_destroy_read_struct(&png, &info, NULL);
    g_free(reading.rows);
    return reading.map;
}

// A header may tell that the map is too large, long before all of it has been unpacked. A TIFF
// file may keep its size at the end instead.
static bool check_head(const char *path, GError **error) {
    g_autoptr(GBytes) head = gzip_head(path, HEAD_SIZE);
    if (g_bytes_get_size(head) < HEAD_SIZE)
        return true;
    const uint8_t *bytes = g_bytes_get_data(head, NULL);
    // Where a PNG file has them.
    uint32_t width = binary_bits(bytes + 16, 4, true), height = binary_bits(bytes + 20, 4, true);
    bool told =
        png_sig_cmp(bytes, 0, 8) == 0 || tiff_heights_peek_size(bytes, HEAD_SIZE, &width, &height);
    return !told || height_map_check_size(width, height, IN_FILE(path), error);
}

HeightMap *height_map_read(const char *path, GError **error) {
    g_autoptr(GBytes) bytes =
        check_head(path, error) ? gzip_contents(path, "the height map", LARGEST_FILE, error) : NULL;
    return bytes ? height_map_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path,
                                     error)
                 : NULL;
}

float height_map_level(const HeightMap *map, float x, float y) {
    int left = CLAMP((int)x, 0, map->width - 2), top = CLAMP((int)y, 0, map->height - 2);
    const float *upper = map->levels + (size_t)top * map->width + left, *lower = upper + map->width;
    float above = upper[0] + (upper[1] - upper[0]) * (x - left);
    float below = lower[0] + (lower[1] - lower[0]) * (x - left);
    return above + (below - above) * (y - top);
}
