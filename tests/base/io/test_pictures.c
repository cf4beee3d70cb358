// Each format and orientation of picture, and gzipped files.
#include "base/io/gzip.h"
#include "base/io/image.h"
#include "base/io/text_file.h"
#include "tests/support/bytes.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
#include <tiffio.h>

// Three by two blocks of grey, which are called a to f. Blocks of 8 pixels pass through JPEG whole.
enum {
    BLOCK = 8,
    WIDTH = 3 * BLOCK,
    HEIGHT = 2 * BLOCK
};

static const char *const UPRIGHT[] = {"abc/def/",  "cba/fed/",  "fed/cba/",  "def/abc/",
                                      "ad/be/cf/", "da/eb/fc/", "fc/eb/da/", "cf/be/ad/"};

static uint8_t grey_at(int x, int y) {
    return 20 + 40 * (x / BLOCK + 3 * (y / BLOCK));
}

static void assert_blocks(const Image *image, const char *expected) {
    g_assert_nonnull(image);
    g_autoptr(GString) seen = g_string_new(NULL);
    for (size_t y = BLOCK / 2; y < (size_t)image->height; y += BLOCK) {
        for (int x = BLOCK / 2; x < image->width; x += BLOCK)
            g_string_append_c(seen, 'a' + image->pixels[4 * (y * image->width + x)] / 40);
        g_string_append_c(seen, '/');
    }
    g_assert_cmpstr(seen->str, ==, expected);
}

static void assert_shows(const GString *file, const char *expected) {
    const char *path = scratch_bytes("picture", file->str, file->len);
    g_autoptr(GError) error = NULL;
    g_autoptr(Image) image = image_read(path, &error);
    g_assert_no_error(error);
    assert_blocks(image, expected);
    int width = 0, height = 0;
    g_assert_true(image_probe(path, &width, &height, NULL));
    g_assert_true(width == image->width && height == image->height);
}

// All but the last `spare` bytes are needed.
static void assert_cuts_refused(const GString *file, size_t spare) {
    for (size_t kept = 0; kept < file->len - spare; kept += 7)
        g_assert_null(image_decode(file->str, kept, "cut", NULL));
}

static GString *write_jpeg(int orientation, bool progressive) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &bytes, &size);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = 1;
    jpeg.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&jpeg);
    if (progressive)
        jpeg_simple_progression(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    uint8_t exif[2][24] = {"Exif\0\0MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1",
                           "Exif\0\0II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0"},
            marker[32] = {0};
    memcpy(marker, exif[orientation % 2], sizeof *exif);
    marker[25 - orientation % 2] = orientation;
    jpeg_write_marker(&jpeg, JPEG_APP0 + 1, marker, sizeof marker);
    for (int y = 0; y < HEIGHT; y++) {
        uint8_t row[WIDTH];
        for (int x = 0; x < WIDTH; x++)
            row[x] = grey_at(x, y);
        jpeg_write_scanlines(&jpeg, &(JSAMPROW){row}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    GString *file = g_string_new_len((const char *)bytes, (gssize)size);
    free(bytes);
    return file;
}

// With a straight alpha of 0, which must leave the colours alone.
static GString *write_tiff(int orientation) {
    TIFF *tiff = TIFFOpen(scratch_path("a.tif"), orientation % 2 ? "wb" : "wl");
    const int tags[][2] = {{TIFFTAG_IMAGEWIDTH, WIDTH},
                           {TIFFTAG_IMAGELENGTH, HEIGHT},
                           {TIFFTAG_BITSPERSAMPLE, 8},
                           {TIFFTAG_SAMPLESPERPIXEL, 4},
                           {TIFFTAG_ORIENTATION, orientation},
                           {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB},
                           {TIFFTAG_ROWSPERSTRIP, 5},
                           {TIFFTAG_COMPRESSION, COMPRESSION_LZW},
                           {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG}};
    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        TIFFSetField(tiff, tags[i][0], tags[i][1]);
    TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, (uint16_t[]){EXTRASAMPLE_UNASSALPHA});
    for (int y = 0; y < HEIGHT; y++) {
        uint8_t row[WIDTH][4] = {{0}};
        for (int x = 0; x < WIDTH; x++)
            row[x][0] = grey_at(x, y);
        TIFFWriteScanline(tiff, row, y, 0);
    }
    TIFFClose(tiff);
    g_autoptr(GMappedFile) file = g_mapped_file_new(scratch_path("a.tif"), FALSE, NULL);
    return g_string_new_len(g_mapped_file_get_contents(file),
                            (gssize)g_mapped_file_get_length(file));
}

static void orientations_are_applied(void) {
    for (int orientation = 1; orientation <= 8; orientation++) {
        g_autoptr(GString) jpeg = write_jpeg(orientation, false), tiff = write_tiff(orientation);
        assert_shows(jpeg, UPRIGHT[orientation - 1]);
        assert_shows(tiff, UPRIGHT[orientation - 1]);
        g_autoptr(Image) texture = image_decode_texture(jpeg->str, jpeg->len, "texture", NULL);
        assert_blocks(texture, UPRIGHT[0]);
    }
}

static void harmless_quirks_pass(void) {
    g_autoptr(GString) file = write_jpeg(1, false), progressive = write_jpeg(1, true);
    assert_cuts_refused(file, 3);
    assert_cuts_refused(progressive, 2);
    char *scan = memmem(file->str, file->len, "\xff\xda", 2);
    scan[8] = 0; // the last coefficient, which a sequential scan has no use for
    assert_shows(file, UPRIGHT[0]);
    assert_shows(g_string_insert(file, scan - file->str, "stray"), UPRIGHT[0]);
    assert_shows(g_string_truncate(file, file->len - 2), UPRIGHT[0]);
}

static void append_numbers(GString *file, int size, const int *numbers, int count) {
    for (int i = 0; i < count * size; i++)
        g_string_append_c(file, (char)((uint32_t)numbers[i / size] >> 8 * (i % size)));
}

// As blue, green and red; with `runs`, each block's row is a TGA packet.
static void append_rows(GString *file, bool top_first, int pixel_size, bool runs) {
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x += runs ? BLOCK : 1) {
            append_numbers(file, 1, (int[]){0x80 + BLOCK - 1}, runs);
            append_numbers(file, pixel_size,
                           (int[]){grey_at(x, top_first ? y : HEIGHT - 1 - y) << 16}, 1);
        }
}

static void bitmaps_load(void) {
    for (int kind = 0; kind < 8; kind++) {
        bool top_first = kind & 1, runs = kind & 2;
        int pixel_size = kind & 4 ? 4 : 3;
        g_autoptr(GString) tga = g_string_new(NULL), bmp = g_string_new("BM");
        append_numbers(
            tga, 2,
            (int[]){0, runs ? 10 : 2, 0, 0, 0, 0, WIDTH, HEIGHT, 8 * pixel_size | top_first << 13},
            9);
        append_rows(tga, top_first, pixel_size, runs);
        append_numbers(
            bmp, 4,
            (int[13]){0, 0, 54, 40, WIDTH, top_first ? -HEIGHT : HEIGHT, 1 | pixel_size << 19}, 13);
        append_rows(bmp, top_first, pixel_size, false);
        for (const GString *const *file = (const GString *[]){tga, bmp, NULL}; *file; file++) {
            assert_shows(*file, UPRIGHT[0]);
            assert_cuts_refused(*file, 0);
            g_autoptr(Image) image = image_decode((*file)->str, (*file)->len, "a", NULL);
            g_assert_cmpint(image->pixels[3], ==, 255);
        }
    }
}

static void gzip_is_unpacked(void) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 30000; i++)
        g_string_append_printf(text, "%d\n", i);
    scratch_file("a.TXT", text->str);
    must_run("sh", "-c", "(head -n 9 a.TXT | gzip; tail -n +10 a.TXT | gzip) >a.TXT.gz");
    const char *path = scratch_path("a.TXT.gz");
    g_autofree char *streamed = text_file_read(path, text->len, NULL),
                    *extension = gzip_extension(path);
    g_assert_cmpstr(streamed, ==, text->str);
    g_assert_cmpstr(extension, ==, ".txt");
    g_autoptr(GBytes) whole = gzip_contents(path, "it", text->len, NULL), head = gzip_head(path, 4);
    g_assert_cmpmem(g_bytes_get_data(whole, NULL), g_bytes_get_size(whole), text->str, text->len);
    g_assert_cmpmem(g_bytes_get_data(head, NULL), g_bytes_get_size(head), "0\n1\n", 4);
    g_assert_null(gzip_contents(path, "it", text->len - 1, NULL));
    g_assert_null(text_file_read(path, text->len - 1, NULL));
    must_run("truncate", "-s", "-3", path);
    g_autoptr(GError) error = NULL;
    g_assert_null(gzip_contents(path, "it", G_MAXINT, &error));
    assert_contains(error->message, "truncated");
    g_assert_null(text_file_read(path, G_MAXINT, NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pictures/orientation", orientations_are_applied);
    g_test_add_func("/pictures/quirks", harmless_quirks_pass);
    g_test_add_func("/pictures/bitmaps", bitmaps_load);
    g_test_add_func("/pictures/gzip", gzip_is_unpacked);
    return g_test_run();
}
