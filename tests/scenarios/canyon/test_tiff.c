#include "scenarios/canyon/height_map.h"
#include "tests/support/support.h"

#include <tiffio.h>

enum {
    WIDTH = 20,
    HEIGHT = 18,
    TILE = 16
};

static void reads_signed_tiles(void) {
    TIFF *tiff = TIFFOpen(scratch_path("tiles.tif"), "wb");
    static const int tags[][2] = {{TIFFTAG_IMAGEWIDTH, WIDTH},
                                  {TIFFTAG_IMAGELENGTH, HEIGHT},
                                  {TIFFTAG_TILEWIDTH, TILE},
                                  {TIFFTAG_TILELENGTH, TILE},
                                  {TIFFTAG_BITSPERSAMPLE, 16},
                                  {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_INT},
                                  {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK},
                                  {TIFFTAG_COMPRESSION, COMPRESSION_LZW},
                                  {TIFFTAG_ORIENTATION, ORIENTATION_BOTLEFT}};
    for (size_t i = 0; i < G_N_ELEMENTS(tags); i++)
        TIFFSetField(tiff, tags[i][0], tags[i][1]);
    for (int number = 0; number < 4; number++) {
        int16_t tile[TILE * TILE];
        for (int i = 0; i < TILE * TILE; i++)
            tile[i] =
                (int16_t)(number % 2 * TILE + i % TILE - 100 * (number / 2 * TILE + i / TILE));
        TIFFWriteEncodedTile(tiff, number, tile, sizeof tile);
    }
    TIFFClose(tiff);
    must_run("gzip", "tiles.tif");
    g_autofree HeightMap *map = height_map_read(scratch_path("tiles.tif.gz"), NULL);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            g_assert_cmpfloat(map->levels[y * WIDTH + x], ==, x - 100 * (HEIGHT - 1 - y));
}

static void fills_voids(void) {
    g_autofree HeightMap *map =
        height_map_read(source_path("tests/fuzz/height_map/voids.tif"), NULL);
    const float levels[] = {-2.5f, -2.5f, 0.25f, 7};
    g_assert_cmpmem(map->levels, sizeof levels, levels, sizeof levels);
    g_assert_cmpint(map->voids, ==, 1);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tiff-heights/tiles", reads_signed_tiles);
    g_test_add_func("/tiff-heights/voids", fills_voids);
    return g_test_run();
}
