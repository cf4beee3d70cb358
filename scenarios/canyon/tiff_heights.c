#include "scenarios/canyon/tiff_heights.h"

#include "base/io/binary.h"
#include "base/io/pictures/tiff_file.h"

#include <math.h>

enum {
    GDAL_NO_DATA = 42113, // a tag
    LARGEST_BLOCK = 1 << 29
};

// Voids are often marked with the lowest float, whether or not a tag says so.
static const double LARGEST_LEVEL = 1e30;

// How the first picture is stored. A block is a strip or a tile.
typedef struct {
    TIFF *tiff;
    Location where;
    uint32_t width, height, block_width, block_height;
    uint16_t bits, format, channels, planes, photometric, orientation;
    double no_data;
} TiffHeights;

bool tiff_heights_recognise(const void *bytes, size_t size) {
    return size >= 4 && (memcmp(bytes, "II", 2) == 0 || memcmp(bytes, "MM", 2) == 0);
}

bool tiff_heights_peek_size(const void *bytes, size_t size, uint32_t *width, uint32_t *height) {
    g_autoptr(TiffFile) file = tiff_file_open(bytes, size);
    return file->tiff && TIFFGetField(file->tiff, TIFFTAG_IMAGEWIDTH, width) &&
           TIFFGetField(file->tiff, TIFFTAG_IMAGELENGTH, height);
}

static double no_data_level(TIFF *tiff) {
    const TIFFField *field = TIFFFindField(tiff, GDAL_NO_DATA, TIFF_ANY);
    const char *text = NULL;
    uint32_t count = 0;
    if (!field || TIFFFieldDataType(field) != TIFF_ASCII)
        return NAN;
    if (!TIFFFieldPassCount(field))
        count = TIFFGetField(tiff, GDAL_NO_DATA, &text) && text ? strlen(text) : 0;
    else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2)
        TIFFGetField(tiff, GDAL_NO_DATA, &count, &text);
    g_autofree char *copy = text && count ? g_strndup(text, count) : NULL;
    return copy ? g_ascii_strtod(copy, NULL) : NAN;
}

static bool read_form(TiffHeights *form, GError **error) {
    TIFF *tiff = form->tiff;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &form->width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &form->height);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &form->photometric);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &form->bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &form->format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &form->channels);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &form->planes);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_ORIENTATION, &form->orientation);
    form->block_width = form->width;
    if (TIFFIsTiled(tiff)) {
        TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &form->block_width);
        TIFFGetField(tiff, TIFFTAG_TILELENGTH, &form->block_height);
    } else {
        TIFFGetFieldDefaulted(tiff, TIFFTAG_ROWSPERSTRIP, &form->block_height);
        form->block_height = MIN(form->block_height, form->height);
    }
    form->no_data = no_data_level(tiff);
    if (!height_map_check_size(form->width, form->height, form->where, error))
        return false;
    bool real = form->format == SAMPLEFORMAT_IEEEFP,
         separate = form->planes == PLANARCONFIG_SEPARATE;
    if (form->photometric > PHOTOMETRIC_RGB ||
        (form->photometric == PHOTOMETRIC_RGB && (separate || form->channels < 3)))
        return fail_input(error, form->where,
                          "the picture has colours. Save the heights as a grey TIFF.");
    if (form->format > SAMPLEFORMAT_VOID ||
        !(form->bits == 32 || form->bits == 64 || (!real && (form->bits == 8 || form->bits == 16))))
        return fail_input(error, form->where,
                          "these samples of %d bits cannot be read. Save the heights as 16-bit "
                          "integers or 32-bit floats.",
                          form->bits);
    form->channels = separate ? 1 : form->channels;
    double block = (double)form->block_width * form->block_height * form->channels * form->bits / 8;
    return (block > 0 && block <= LARGEST_BLOCK) ||
           fail_input(error, form->where,
                      "a strip or tile is empty or passes the limit of %d MiB. Save smaller ones.",
                      LARGEST_BLOCK >> 20);
}

// Orientations 1 to 4 mirror the picture, and 5 to 8 transpose it too.
static size_t upright_place(const TiffHeights *form, const HeightMap *map, uint32_t x, uint32_t y) {
    int corner = (form->orientation + 3) % 4; // clockwise from the top left
    size_t across = form->orientation > 4 ? y : x, down = form->orientation > 4 ? x : y;
    across = corner == 1 || corner == 2 ? map->width - 1 - across : across;
    return (corner >= 2 ? map->height - 1 - down : down) * map->width + across;
}

static bool take_block(const TiffHeights *form, const uint8_t *block, uint32_t left, uint32_t top,
                       HeightMap *map, GError **error) {
    BinaryKind kind = form->format == SAMPLEFORMAT_IEEEFP ? BINARY_REAL
                      : form->format == SAMPLEFORMAT_INT  ? BINARY_SIGNED
                                                          : BINARY_UNSIGNED;
    size_t size = form->bits / 8;
    for (uint32_t y = 0; y < MIN(form->block_height, form->height - top); y++)
        for (uint32_t x = 0; x < MIN(form->block_width, form->width - left); x++) {
            const uint8_t *pixel =
                block + ((size_t)y * form->block_width + x) * form->channels * size;
            if (form->photometric == PHOTOMETRIC_RGB && memcmp(pixel, pixel + size, 2 * size) != 0)
                return fail_input(
                    error, form->where,
                    "the pixel at %u, %u has a colour. Save the heights as a grey TIFF.", left + x,
                    top + y);
            double level = binary_number(pixel, kind, (int)size, G_BYTE_ORDER == G_BIG_ENDIAN);
            bool known = fabs(level) < LARGEST_LEVEL && !(fabs(form->no_data) < LARGEST_LEVEL &&
                                                          (float)level == (float)form->no_data);
            map->levels[upright_place(form, map, left + x, top + y)] = known ? (float)level : NAN;
        }
    return true;
}

static bool refuse_damage(const TiffFile *file, Location where, GError **error) {
    return fail_input(error, where, "the height map is damaged (%s). Copy or save it again.",
                      *file->cause ? file->cause : "it is cut short");
}

static bool read_blocks(const TiffFile *file, const TiffHeights *form, HeightMap *map,
                        GError **error) {
    tmsize_t row = (tmsize_t)form->block_width * form->channels * (form->bits / 8);
    g_autofree uint8_t *block = g_malloc0(row * form->block_height);
    TIFF *tiff = form->tiff;
    bool tiled = TIFFIsTiled(tiff);
    for (uint32_t top = 0; top < form->height; top += form->block_height)
        for (uint32_t left = 0; left < form->width; left += form->block_width) {
            tmsize_t size =
                row * (tiled ? form->block_height : MIN(form->block_height, form->height - top));
            tmsize_t read =
                tiled
                    ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, left, top, 0, 0), block, size)
                    : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, 0), block, size);
            if (read != size)
                return refuse_damage(file, form->where, error);
            if (!take_block(form, block, left, top, map, error))
                return false;
        }
    return true;
}

static bool fill_voids(HeightMap *map, Location where, GError **error) {
    float *end = map->levels + (size_t)map->width * map->height;
    for (const float *level = map->levels; level < end; level++) {
        map->low = fminf(map->low, *level);
        map->high = fmaxf(map->high, *level);
    }
    for (float *level = map->levels; level < end; level++)
        if (isnan(*level)) {
            *level = map->low;
            map->voids++;
        }
    return map->low <= map->high ||
           fail_input(error, where, "no pixel has a height. Export another area.");
}

HeightMap *tiff_heights_decode(const void *bytes, size_t size, const char *name, GError **error) {
    g_autoptr(TiffFile) file = tiff_file_open(bytes, size);
    TiffHeights form = {file->tiff, IN_FILE(name)};
    if (!(file->tiff ? read_form(&form, error) : refuse_damage(file, form.where, error)))
        return NULL;
    bool transposed = form.orientation > 4;
    g_autofree HeightMap *map = g_malloc0(sizeof *map + sizeof(float) * form.width * form.height);
    *map = (HeightMap){(int)(transposed ? form.height : form.width),
                       (int)(transposed ? form.width : form.height),
                       form.bits,
                       INFINITY,
                       -INFINITY,
                       "TIFF"};
    return read_blocks(file, &form, map, error) && fill_voids(map, form.where, error)
               ? g_steal_pointer(&map)
               : NULL;
}
